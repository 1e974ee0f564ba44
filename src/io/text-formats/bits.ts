/** Rows of 0s and 1s with no header: a row for each item and a column for each set, both numbered from 1. */

import { refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import { type Draft, listOf } from "../draft.js";
import type { InputFile } from "../input-file.js";

export function readBits({ text, name }: InputFile, context: Context): Draft {
  const isTransposed = Boolean(context.options.transpose);
  context.apply("transpose");
  const lists: string[][] = [];
  const columnIds: string[] = [];
  let [rowCount, pairs] = [0, 0];
  for (let [from, line] = [0, 1]; from < text.length; line++) {
    const end = text.indexOf("\n", from) + 1 || text.length;
    const stray = text.slice(from, end).search(/[^01\s,;|]/);
    if (stray >= 0)
      refuse(
        `${name}, line ${line}, column ${stray + 1}`,
        `expected 0 or 1, found ${show(text[from + stray])}`,
        "bad-syntax",
      );
    const bits = text.slice(from, end).replace(/[^01]/g, "");
    from = end;
    if (bits === "") continue;
    while (rowCount === 0 && columnIds.length < bits.length) columnIds.push(String(columnIds.length + 1));
    if (bits.length !== columnIds.length)
      refuse(
        `${name}, line ${line}`,
        `has ${bits.length} columns, but the first row has ${columnIds.length}`,
        "bad-syntax",
      );
    const rowId = String(++rowCount);
    while (lists.length < (isTransposed ? rowCount : bits.length)) lists.push([]);
    for (let column = bits.indexOf("1"); column >= 0; column = bits.indexOf("1", column + 1), pairs++)
      lists[isTransposed ? rowCount - 1 : column].push(isTransposed ? columnIds[column] : rowId);
    enforceSize("set–item pairs", pairs, name);
    enforceSize(isTransposed ? "sets" : "items", rowCount, name);
  }
  if (rowCount === 0) refuse(name, "is empty", "bad-syntax");
  const [chosen, covered] = isTransposed ? ["rows", "columns"] : ["columns", "rows"];
  const items = Array.from({ length: isTransposed ? columnIds.length : rowCount }, (_, at) => ({ id: String(at + 1) }));
  return {
    kind: "bits",
    items: listOf(items, name, covered),
    sets: listOf(
      lists.map((members, at) => ({ id: String(at + 1), items: members })),
      name,
      chosen,
    ),
    remark: `It chooses among the ${chosen}, to cover the ${covered}; ${isTransposed ? "without" : "with"} ${context.spell("transpose")} it chooses among the ${covered}.`,
  };
}
