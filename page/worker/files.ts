/** The files of a dataset in memory, and the calls of the readers on them. */

import type { Instance } from "coverpack";
import { type Inspection, inspect, type ReadOptions, readInstance, readTables, type SideFile } from "coverpack/io";
import { inflateSync } from "fflate";
import type { Dataset, FileRole } from "../protocol.js";
import { refuse } from "./options.js";

/** The readers refuse a larger file too, but only once it is in memory. */
const MAX_BYTES = 500_000_000;

/** The inflater fills a buffer of its own choice unless it is given one, so the extra byte shows an entry that is too long. */
function inflate(packed: Uint8Array, { maxOutputLength }: { maxOutputLength: number }): Uint8Array {
  const bytes = inflateSync(packed, { out: new Uint8Array(maxOutputLength + 1) });
  if (bytes.length > maxOutputLength) throw new RangeError("the entry is longer than it says");
  return bytes;
}

export class OpenFiles {
  readonly name: string;
  private readonly inputs: readonly SideFile[];
  private readonly common: ReadOptions;
  private readonly inspections = new Map<boolean, Inspection | null>();

  static async open(dataset: Dataset): Promise<OpenFiles> {
    const used = dataset.files.filter(({ role }) => role !== "unused");
    if (used.reduce((size, { content }) => size + content.size, 0) > MAX_BYTES)
      refuse("", "These files are over the limit of 500 MB.");
    const files = used.map(async ({ path, content, role }) => ({
      role,
      name: path,
      content: new Uint8Array(await content.arrayBuffer()),
    }));
    return new OpenFiles(dataset, await Promise.all(files));
  }

  private constructor(
    readonly dataset: Dataset,
    files: readonly (SideFile & { role: FileRole })[],
  ) {
    const withRole = (wanted: FileRole): SideFile[] => files.filter(({ role }) => role === wanted);
    this.inputs = withRole("input");
    const [[items, secondItems], sites, [existing, secondExisting]] = (["items", "sites", "existing"] as const).map(
      withRole,
    );
    if (dataset.folder === null && this.inputs.length !== 1) refuse("", "Exactly one of the files must be the input.");
    const second = secondItems ?? secondExisting;
    if (second) refuse(second.name, "another file has the same role");
    this.name = dataset.folder ?? this.inputs[0].name;
    this.common = { name: this.name, inflate, items, existing, sites: sites.length > 0 ? sites : undefined };
  }

  get isBallot(): boolean {
    return /\.pb$/i.test(this.name);
  }

  /** It is `null` unless the input is one table. With a radius, a table of distances or points may be clear that is not without. */
  inspection(hasRadius: boolean): Inspection | null {
    if (!this.inspections.has(hasRadius)) {
      const isTable = this.dataset.folder === null && !/\.(pb|lcov|info)$/i.test(this.name);
      const found = isTable ? this.#inspect(hasRadius) : null;
      this.inspections.set(hasRadius, found?.columns.length ? found : null);
    }
    return this.inspections.get(hasRadius) ?? null;
  }

  #inspect(hasRadius: boolean): Inspection | null {
    try {
      return inspect(this.inputs[0].content, { ...this.common, radius: hasRadius ? 1 : undefined });
    } catch {
      // The input may be one for another goal. If it is faulty, reading it gives the same message.
      return null;
    }
  }

  read(options: ReadOptions): Instance {
    const all = { ...options, ...this.common };
    if (this.dataset.folder === null) return readInstance(this.inputs[0].content, all);
    return readTables(Object.fromEntries(this.inputs.map(({ name, content }) => [name, content])), all);
  }
}
