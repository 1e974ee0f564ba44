/** A file as readers see it. Its text and its JSON are worked out once, and only if a reader asks. */

import { isRow } from "../base/values.js";
import { parseJson } from "./syntax/json.js";
import { type Content, decode } from "./syntax/text.js";

export class InputFile {
  private decoded: string | undefined;
  private parsed: { readonly value: unknown } | undefined;

  constructor(
    readonly name: string,
    readonly content: Content,
    private readonly note: (sentence: string) => void,
  ) {}

  /** Whether it is anything but a zip archive, as a workbook is. */
  get isText(): boolean {
    return (
      typeof this.content === "string" ||
      !(this.content[0] === 0x50 && this.content[1] === 0x4b && this.content[2] === 3)
    );
  }

  get text(): string {
    this.decoded ??= decode(this.content, this.name, this.note);
    return this.decoded;
  }

  /** The beginning of the text, from its first visible character. */
  get top(): string {
    const from = Math.max(0, this.text.search(/\S/));
    return this.text.slice(from, from + 2000).trimStart();
  }

  get json(): unknown {
    this.parsed ??= { value: parseJson(this.text, this.name) };
    return this.parsed.value;
  }

  /** Whether it is a JSON object with these keys, and without the lists of an instance. */
  isJsonWith(...keys: string[]): boolean {
    const json = this.top[0] === "{" ? this.json : null;
    return isRow(json) && keys.every((key) => key in json) && !("items" in json || "sets" in json);
  }
}
