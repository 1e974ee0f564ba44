/** Excel workbooks (ECMA-376): sheets that are named like the CSV tables are that folder, and any other is a lone table. */

import { abridge, refuse, show } from "../../base/errors.js";
import { isMisspelling } from "../../base/spelling.js";
import { enforceSize } from "../../check/sizes.js";
import type { Draft } from "../draft.js";
import type { InputFile } from "../input-file.js";
import { counted } from "../output/wording.js";
import type { Reading } from "../reading.js";
import { decode } from "../syntax/text.js";
import { XmlScanner } from "../syntax/xml.js";
import { findHeader, HEADER_DEPTH } from "../tables/find-header.js";
import type { TableName } from "../tables/instance.js";
import { readLoneSheet, readSheets, TABLE_NAMES } from "../tables/instance.js";
import type { Sheet } from "../tables/sheet.js";
import { typedSheet } from "../tables/typed-sheet.js";
import type { Lookups } from "./cells.js";
import { readFormats, readRows, readStrings } from "./cells.js";
import { ENCRYPTED, Zip } from "./zip.js";

const startsWith = ({ content }: InputFile, ...signature: number[]): boolean =>
  typeof content !== "string" && ArrayBuffer.isView(content) && signature.every((byte, at) => content[at] === byte);

/** The container of old workbooks, which also wraps a new one that has a password. */
const isCompoundFile = (file: InputFile): boolean => startsWith(file, 0xd0, 0xcf, 0x11, 0xe0);

export function isWorkbook(file: InputFile): boolean {
  return startsWith(file, 0x50, 0x4b, 0x03, 0x04) || isCompoundFile(file);
}

function openZip(file: InputFile, { options: { inflate } }: Reading): Zip {
  const { name } = file;
  if (!isWorkbook(file)) refuse(name, "is not an xlsx workbook");
  const bytes = file.content as Uint8Array;
  enforceSize("bytes", bytes.length, name);
  if (isCompoundFile(file)) {
    const isEncrypted = new TextDecoder("utf-16le").decode(bytes.subarray(0, 2e7)).includes("EncryptedPackage");
    refuse(name, isEncrypted ? ENCRYPTED : "this is an old Excel workbook: save it as xlsx or CSV and pass that");
  }
  if (!inflate) refuse(name, "this is a workbook: give the option inflate, or save each sheet as CSV");
  return new Zip(bytes, name, inflate);
}

interface Tab {
  readonly title: string;
  readonly part: string;
  readonly isHidden: boolean;
}

class Workbook {
  readonly tabs: Tab[] = [];
  private readonly zip: Zip;
  private readonly lookups: Lookups;
  private readonly opened = new Map<Tab, ReturnType<typeof readRows>>();

  constructor(
    private readonly file: InputFile,
    private readonly reading: Reading,
  ) {
    this.zip = openZip(file, reading);
    const main = this.zip.has("_rels/.rels")
      ? this.#relationsOf("").find(({ type }) => type === "officeDocument")?.part
      : undefined;
    if (!main || !/(^|\/)workbook[^/]*\.xml$/i.test(main))
      refuse(file.name, "is a zip archive, but no xlsx workbook: unpack it, or save it as xlsx or CSV");
    const relations = this.#relationsOf(main);
    for (const xml = this.#open(main); xml.next(); ) {
      const relation = xml.opens("sheet") ? relations.find(({ id }) => id === xml.attribute("id")) : undefined;
      if (relation?.type !== "worksheet") continue;
      this.tabs.push({
        title: xml.attribute("name") ?? "",
        part: relation.part,
        isHidden: /hidden/i.test(xml.attribute("state") ?? ""),
      });
    }
    const [strings, styles] = ["sharedStrings", "styles"].map((kind) =>
      relations.find(({ type, part }) => type === kind && this.zip.has(part)),
    );
    this.lookups = {
      strings: strings ? readStrings(this.#open(strings.part)) : [],
      formats: styles ? readFormats(this.#open(styles.part)) : [],
    };
  }

  #open(part: string): XmlScanner {
    const name = `${this.file.name} (${part})`;
    return new XmlScanner(decode(this.zip.read(part), name), name);
  }

  /** The parts that a part refers to. The whole package is the part "". */
  #relationsOf(part: string): { id: string | undefined; type: string; part: string }[] {
    const folder = part.slice(0, part.lastIndexOf("/") + 1);
    const relations = [];
    for (const xml = this.#open(`${folder}_rels/${part.slice(folder.length)}.rels`); xml.next(); ) {
      if (!xml.opens("Relationship")) continue;
      const target = xml.attribute("Target") ?? "";
      const path = target.startsWith("/") ? target.slice(1) : folder + target;
      const type = (xml.attribute("Type") ?? "").split("/").pop() as string;
      relations.push({ id: xml.attribute("Id"), type, part: path.replace(/[^/]+\/\.\.\/|(?<!\.)\.\//g, "") });
    }
    return relations;
  }

  #nameOf({ title }: Tab): string {
    return `${this.file.name}, sheet ${show(title)}`;
  }

  #rowsOf(tab: Tab): ReturnType<typeof readRows> {
    const found = this.opened.get(tab) ?? readRows(this.#open(tab.part), this.lookups, this.#nameOf(tab));
    this.opened.set(tab, found);
    return found;
  }

  /** The visible sheets that hold something. */
  get filled(): Tab[] {
    return this.tabs.filter((tab) => !tab.isHidden && this.#rowsOf(tab).rows.length > 0);
  }

  sheetOf(tab: Tab): Sheet {
    const [name, { rows, hidden }] = [this.#nameOf(tab), this.#rowsOf(tab)];
    const top = rows
      .slice(0, HEADER_DEPTH)
      .map(({ line, cells }) => ({ line, cells: Array.from(cells, (cell) => String(cell ?? "")) }));
    const { header } = findHeader(top, this.reading.namedHeaders);
    if (!header) refuse(name, "is empty");
    if (hidden > 0)
      this.reading.note(`${name} has ${counted(hidden, "hidden row")}, which ${hidden === 1 ? "is" : "are"} read too`);
    const body = rows.filter(({ line }) => line > header.line);
    const width = body.reduce((max, { cells }) => Math.max(max, cells.length), header.cells.length);
    // A table need not start in the first column.
    const margin = body.reduce(
      (min, { cells }) =>
        Math.min(
          min,
          cells.findIndex((cell) => cell !== undefined),
        ),
      header.cells.findIndex(Boolean),
    );
    const headers = Array.from({ length: width - margin }, (_, at) => header.cells[margin + at] ?? "");
    const origin = { name, rowWord: "row", headerLine: header.line, firstColumn: margin + 1 };
    return typedSheet(
      origin,
      headers,
      margin > 0 ? body.map(({ line, cells }) => ({ line, cells: cells.slice(margin) })) : body,
    );
  }

  onlySheet(advice: string): Sheet {
    const { filled } = this;
    if (filled.length === 1) return this.sheetOf(filled[0]);
    return refuse(this.file.name, filled.length === 0 ? "is empty" : `has the sheets ${titlesOf(filled)}: ${advice}`);
  }
}

const titlesOf = (tabs: readonly Tab[]): string =>
  abridge(
    tabs.map(({ title }) => show(title)),
    12,
  );
const plainTitle = (title: string): string =>
  title
    .trim()
    .toLowerCase()
    .replace(/\.csv$/, "");

export function sideSheetOf(file: InputFile, reading: Reading): Sheet {
  const book = new Workbook(file, reading);
  const names = file.name === reading.options.items?.name ? ["items"] : ["sites", "sets"];
  const tab = book.tabs.find(({ title }) => names.includes(plainTitle(title)));
  return tab ? book.sheetOf(tab) : book.onlySheet(`keep one, or name one ${names[0]}`);
}

export function readWorkbook(file: InputFile, reading: Reading): Draft {
  const book = new Workbook(file, reading);
  const { sheet: wanted } = reading.options;
  if (wanted !== undefined) {
    const tab =
      book.tabs.find(({ title }) => title === wanted) ??
      book.tabs.find(({ title }) => plainTitle(title) === plainTitle(wanted));
    reading.applied.add("--sheet");
    return readLoneSheet(
      book.sheetOf(tab ?? refuse(file.name, `has no sheet ${show(wanted)}, only ${titlesOf(book.tabs)}`)),
      reading,
    );
  }
  const tableOf = ({ title }: Tab): TableName | undefined => TABLE_NAMES.find((name) => name === plainTitle(title));
  const tables = book.tabs.filter(tableOf);
  const isFolder =
    book.tabs.length > 1 && tables.some((tab) => ["items", "sets", "covers"].includes(tableOf(tab) as string));
  if (!isFolder) return readLoneSheet(book.onlySheet("choose one with --sheet NAME"), reading);
  for (const { title } of book.filled.filter((tab) => !tableOf(tab))) {
    const meant = TABLE_NAMES.find(
      (name) => !tables.map(tableOf).includes(name) && isMisspelling(plainTitle(title), name),
    );
    if (meant) refuse(`${file.name}, sheet ${show(title)}`, `did you mean ${meant}?`);
    reading.note(
      `${file.name}: the sheet ${show(title)} is not read, since it is none of the tables ${TABLE_NAMES.join(", ")}`,
    );
  }
  if (tables.length === 1) return readLoneSheet(book.sheetOf(tables[0]), reading);
  return readSheets(Object.fromEntries(tables.map((tab) => [tableOf(tab), book.sheetOf(tab)])), reading);
}
