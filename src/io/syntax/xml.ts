/**
 * Walks over XML, one tag or run of text at a time. Names lose their namespace prefix. Only the five built-in entities
 * and character numbers are expanded: a document type is passed over, and an entity that it defines is refused.
 */

import { refuse, show } from "../../base/errors.js";
import { placeAt } from "./text.js";

const BUILT_IN: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const TAG = /<(\/?)(?:[\w.-]+:)?([^\s/>:]+)/y;
const ATTRIBUTE = /([^\s=:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** What is passed over: how it opens, and how it closes. */
const SKIPPED = [
  ["<!--", "-->"],
  ["<?", "?>"],
] as const;

export class XmlScanner {
  /** A tag that closes itself is an `open` and then a `close`. */
  kind: "open" | "close" | "text" = "text";
  name = "";
  /** Where the present tag or text starts. */
  private from = 0;
  private at = 0;
  private raw = "";
  private isLiteral = false;
  private closesItself = false;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly file: string,
  ) {}

  /** Where the present tag or text starts. */
  get offset(): number {
    return this.from;
  }

  get place(): string {
    return placeAt(this.file, this.source, this.from);
  }

  /** How many end tags of this name the whole text has. It is quick, for checking a size before anything is read. */
  countEnds(name: string): number {
    const tag = `</${name}>`;
    let count = 0;
    for (let at = this.source.indexOf(tag); at >= 0; at = this.source.indexOf(tag, at + 1)) count++;
    return count;
  }

  /** Moves on. Returns false at the end. */
  next(): boolean {
    const { source } = this;
    if (this.closesItself) {
      this.closesItself = false;
      this.kind = "close";
      return true;
    }
    while (this.at < source.length) {
      this.from = this.at;
      if (source[this.at] !== "<") return this.#text(this.at, source.indexOf("<", this.at), false);
      if (source[this.at + 1] !== "!" && source[this.at + 1] !== "?") return this.#tag();
      if (source.startsWith("<![CDATA[", this.at)) return this.#text(this.at + 9, this.#find("]]>"), true);
      const [, closing] = SKIPPED.find(([opening]) => source.startsWith(opening, this.at)) ?? [
        "",
        this.#endOfDoctype(),
      ];
      this.at = this.#find(closing) + closing.length;
    }
    if (this.depth !== 0) refuse(this.file, "ends inside an XML element, so it may be cut short", "bad-syntax");
    return false;
  }

  #endOfDoctype(): string {
    const [subset, end] = [this.source.indexOf("[", this.at), this.#find(">")];
    if (subset >= 0 && subset < end) this.at = this.#find("]");
    return ">";
  }

  #find(closing: string): number {
    const found = this.source.indexOf(closing, this.at);
    return found >= 0
      ? found
      : refuse(this.place, "this XML tag is never closed, so the file may be cut short", "bad-syntax");
  }

  #text(from: number, to: number, isLiteral: boolean): true {
    const end = to < 0 ? this.source.length : to;
    this.kind = "text";
    this.raw = this.source.slice(from, end);
    this.isLiteral = isLiteral;
    this.at = end + (isLiteral ? 3 : 0);
    return true;
  }

  #tag(): true {
    const { source } = this;
    TAG.lastIndex = this.at;
    const [opening, slash, name] = TAG.exec(source) ?? refuse(this.place, "this is not valid XML", "bad-syntax");
    const attributes = this.at + opening.length;
    // A quoted value may hold a ">".
    for (this.at = attributes; source[this.at] !== ">"; this.at++) {
      const mark =
        source[this.at] ??
        refuse(this.place, "this XML tag is never closed, so the file may be cut short", "bad-syntax");
      if (mark !== '"' && mark !== "'") continue;
      this.at++;
      this.at = this.#find(mark);
    }
    this.name = name;
    this.raw = source.slice(attributes, this.at++);
    this.kind = slash ? "close" : "open";
    this.closesItself = this.raw.endsWith("/");
    this.depth += slash ? -1 : this.closesItself ? 0 : 1;
    return true;
  }

  opens(name: string): boolean {
    return this.kind === "open" && this.name === name;
  }

  closes(name: string): boolean {
    return this.kind === "close" && this.name === name;
  }

  get text(): string {
    return this.isLiteral ? this.raw : this.#expand(this.raw);
  }

  /** Of the tag that has just opened. */
  attribute(name: string): string | undefined {
    ATTRIBUTE.lastIndex = 0;
    for (let found = ATTRIBUTE.exec(this.raw); found; found = ATTRIBUTE.exec(this.raw))
      if (found[1] === name) return this.#expand(found[2] ?? found[3]);
    return undefined;
  }

  #expand(text: string): string {
    if (!text.includes("&")) return text;
    return text.replace(/&(#x[\da-f]+|#\d+|[\w.:-]+);/gi, (entity, name: string) => {
      const code = name[0] === "#" ? Number(name.replace(/^#x/i, "0x").replace("#", "")) : Number.NaN;
      if (code <= 0x10ffff) return String.fromCodePoint(code);
      return Object.hasOwn(BUILT_IN, name)
        ? BUILT_IN[name]
        : refuse(
            this.place,
            `${show(entity)} is not one of XML's built-in entities, and no other is expanded`,
            "bad-syntax",
          );
    });
  }
}
