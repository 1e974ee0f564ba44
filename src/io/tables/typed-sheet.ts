/** A sheet from a format that tells numbers from text, such as a workbook or GeoJSON. */

import { enforceSize } from "../../check/sizes.js";
import { CellBounds, type Origin, Sheet } from "./sheet.js";

/** `error` begins with "#". */
export type TypedCell = string | number | undefined | { readonly error: string };

export interface TypedRow {
  /** Its number in the file. */
  readonly line: number;
  readonly cells: readonly TypedCell[];
}

export function typedSheet(
  origin: Omit<Origin, "delimiter">,
  headers: readonly string[],
  rows: Iterable<TypedRow>,
): Sheet {
  const bounds = new CellBounds();
  const lines: string[] = [];
  let size = 0;
  for (const { line, cells } of rows) {
    const texts = Array.from(cells, (cell) =>
      typeof cell === "string"
        ? `"${cell.replaceAll('"', '""')}"`
        : typeof cell === "object"
          ? cell.error
          : String(cell ?? ""),
    );
    for (const text of texts) {
      bounds.add(size);
      size += text.length + 1;
    }
    bounds.add(size);
    bounds.keepRow(line);
    enforceSize("bytes", size, origin.name);
    if (texts.length > 0) lines.push(texts.join(","));
  }
  return new Sheet({ ...origin, delimiter: null }, headers, lines.join("\n"), bounds);
}
