/** Which tests hit which lines: the tests are sets, and the lines are items. */

import { enforceSize, SIZE_LIMITS } from "../../check/sizes.js";
import { type Draft, type Entry, listOf } from "../draft.js";

interface SourceFile {
  readonly path: string;
  /** By line: its item's id. All tests share these strings. */
  readonly ids: string[];
}

export class Hits {
  private readonly tests = new Map<string, string[]>();
  private readonly files = new Map<string, SourceFile>();
  private readonly items: Entry[] = [];
  private pairs = 0;

  constructor(private readonly name: string) {}

  get testCount(): number {
    return this.tests.size;
  }

  /** The test's list of items. A test that is named again goes on with the same list. */
  test(id: string): string[] {
    const items = this.tests.get(id) ?? [];
    this.tests.set(id, items);
    return items;
  }

  file(path: string): SourceFile {
    const file = this.files.get(path) ?? { path, ids: [] };
    this.files.set(path, file);
    return file;
  }

  add(test: string[], file: SourceFile, line: number): void {
    if (file.ids[line] === undefined) {
      file.ids[line] = `${file.path}:${line}`;
      enforceSize("items", this.items.push({ id: file.ids[line] }), this.name);
    }
    test.push(file.ids[line]);
    if (++this.pairs > SIZE_LIMITS["set–item pairs"]) enforceSize("set–item pairs", this.pairs, this.name);
  }

  /** Removes a test that hits every line. Returns whether it did. */
  dropIfItHitsAll(id: string): boolean {
    return new Set(this.tests.get(id)).size === this.items.length && this.tests.delete(id);
  }

  /** `label` says where the tests' ids came from. */
  draft(kind: string, label: string): Draft {
    const sets = Array.from(this.tests, ([id, items]) => ({ id, items }));
    return {
      kind,
      items: listOf(this.items, this.name, "the lines that a test hits"),
      sets: listOf(sets, this.name, label),
      names: { sets: "tests", items: "lines" },
      remark: "It chooses among the tests, to cover the lines.",
    };
  }
}
