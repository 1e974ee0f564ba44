/** Excel workbooks (ECMA-376): sheets that are named like the CSV tables are that folder, and any other is a lone table. */

import { abridge, refuse, show } from "../../base/errors.js";
import { isMisspelling } from "../../base/spelling.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import type { InputFile } from "../input-file.js";
import { shellWord } from "../options/spelling.js";
import { type Layout, NAMED_PAIR_TABLES, PAIR_TABLES, type Side } from "../options/types.js";
import { whyUnread } from "../other-tables.js";
import { decode } from "../syntax/text.js";
import { XmlScanner } from "../syntax/xml.js";
import { type Sheet, type Sheets, SURE_TABLE_NAMES, TABLE_NAMES, type TableName } from "../tables/sheet.js";
import { isSet, type Lookups, readStrings, readWorksheet, type Worksheet } from "./cells.js";
import { readFormats } from "./number-formats.js";
import { tableOn } from "./table.js";
import { ENCRYPTED, Zip } from "./zip.js";

const startsWith = ({ content }: InputFile, ...signature: number[]): boolean =>
  typeof content !== "string" && ArrayBuffer.isView(content) && signature.every((byte, at) => content[at] === byte);

/** The container of old workbooks, which also wraps a new one that has a password. */
const isCompoundFile = (file: InputFile): boolean => startsWith(file, 0xd0, 0xcf, 0x11, 0xe0);

export function isWorkbook(file: InputFile): boolean {
  return startsWith(file, 0x50, 0x4b, 0x03, 0x04) || isCompoundFile(file);
}

function openZip(file: InputFile, { options: { inflate } }: Context): Zip {
  const { name } = file;
  if (!isWorkbook(file)) refuse(name, "is not an xlsx workbook");
  const bytes = file.content as Uint8Array;
  enforceSize("bytes", bytes.length, name);
  if (isCompoundFile(file)) {
    const isEncrypted = new TextDecoder("utf-16le").decode(bytes.subarray(0, 2e7)).includes("EncryptedPackage");
    refuse(
      name,
      isEncrypted ? ENCRYPTED : "this is an old Excel workbook: save it as xlsx or CSV and use that",
      "unsupported-format",
    );
  }
  if (!inflate)
    refuse(name, "this is a workbook: give the option inflate, or save each sheet as CSV", "missing-option", "inflate");
  return new Zip(bytes, name, inflate);
}

const NO_WORKBOOK = "is a zip archive, but no xlsx workbook: unpack it, or save it as xlsx or CSV";

const relationsPart = (part: string): string => part.replace(/[^/]*$/, (file) => `_rels/${file}.rels`);

interface Tab {
  readonly title: string;
  readonly part: string;
  readonly isHidden: boolean;
}

class Workbook {
  readonly tabs: Tab[] = [];
  private readonly zip: Zip;
  private readonly lookups: Lookups;
  private readonly opened = new Map<Tab, Worksheet>();
  /** The file's name, and the sheet that follows it after a "#". */
  readonly name: string;
  readonly namedSheet: string | undefined;

  constructor(
    file: InputFile,
    private readonly context: Context,
    private readonly layout: Layout = context.layoutOf("input"),
  ) {
    const [, name = file.name, sheet] = /^(.*?\.xls[xm])#(.+)$/is.exec(file.name) ?? [];
    this.name = name;
    this.namedSheet = sheet;
    this.zip = openZip(file, context);
    const main = this.zip.has("_rels/.rels")
      ? this.#relationsOf("").find(({ type }) => type === "officeDocument")?.part
      : undefined;
    if (!main || /\.bin$/i.test(main) || !this.zip.has(relationsPart(main)))
      refuse(name, NO_WORKBOOK, "unsupported-format");
    let [hasSheets, countsFrom1904, isStale] = [false, false, false];
    const relations = this.#relationsOf(main);
    for (const xml = this.#open(main); xml.next(); ) {
      hasSheets ||= xml.opens("workbook");
      if (xml.opens("workbookPr")) countsFrom1904 ||= isSet(xml.attribute("date1904"));
      if (xml.opens("calcPr")) isStale = isSet(xml.attribute("fullCalcOnLoad"));
      const relation = xml.opens("sheet") ? relations.find(({ id }) => id === xml.attribute("id")) : undefined;
      if (relation?.type !== "worksheet") continue;
      this.tabs.push({
        title: xml.attribute("name") ?? "",
        part: relation.part,
        isHidden: /hidden/i.test(xml.attribute("state") ?? ""),
      });
    }
    if (!hasSheets) refuse(name, NO_WORKBOOK, "unsupported-format");
    const [strings, styles] = ["sharedStrings", "styles"].map((kind) =>
      relations.find(({ type, part }) => type === kind && this.zip.has(part)),
    );
    this.lookups = {
      countsFrom1904,
      isStale,
      strings: strings ? readStrings(this.#open(strings.part)) : [],
      formats: styles ? readFormats(this.#open(styles.part)) : [],
    };
  }

  #open(part: string): XmlScanner {
    const name = `${this.name} (${part})`;
    return new XmlScanner(decode(this.zip.read(part), name), name);
  }

  /** The parts that a part refers to. The whole package is the part "". */
  #relationsOf(part: string): { id: string | undefined; type: string; part: string }[] {
    const folder = part.slice(0, part.lastIndexOf("/") + 1);
    const relations = [];
    for (const xml = this.#open(relationsPart(part)); xml.next(); ) {
      if (!xml.opens("Relationship")) continue;
      const target = xml.attribute("Target") ?? "";
      const path = target.startsWith("/") ? target.slice(1) : folder + target;
      const type = (xml.attribute("Type") ?? "").split("/").pop() as string;
      relations.push({ id: xml.attribute("Id"), type, part: path.replace(/[^/]+\/\.\.\/|(?<!\.)\.\//g, "") });
    }
    return relations;
  }

  nameOf({ title }: Tab): string {
    return `${this.name}, sheet ${show(title)}`;
  }

  #rowsOf(tab: Tab): Worksheet {
    if (!this.opened.has(tab)) {
      const xml = this.#open(tab.part);
      // The first row is the header.
      enforceSize("items", xml.countEnds("row") - 1, this.nameOf(tab));
      this.opened.set(tab, readWorksheet(xml, this.lookups, this.nameOf(tab)));
    }
    return this.opened.get(tab) as Worksheet;
  }

  tabNamed(wanted: string): Tab {
    const tab =
      this.tabs.find(({ title }) => title === wanted) ??
      this.tabs.find(({ title }) => plainTitle(title) === plainTitle(wanted));
    return tab ?? refuse(this.name, `has no sheet ${show(wanted)}, only ${titlesOf(this.tabs)}`, "bad-option", "sheet");
  }

  /** Whether its sheets are named like the tables of a folder. */
  get isFolder(): boolean {
    return (
      this.tabs.length > 1 && this.tabs.some((tab) => ["items", "sets", "covers"].includes(tableOf(tab) as string))
    );
  }

  /** The visible sheets that hold something. */
  get filled(): Tab[] {
    return this.tabs.filter((tab) => !tab.isHidden && this.#rowsOf(tab).rows.length > 0);
  }

  sheetOf(tab: Tab, layout = this.layout): Sheet {
    if (tab.isHidden) this.context.note(`${this.nameOf(tab)} is hidden, but is read`);
    return tableOn(this.#rowsOf(tab), this.nameOf(tab), this.context, layout);
  }

  onlySheet(advice: string): Sheet {
    const { filled } = this;
    if (filled.length === 1) return this.sheetOf(filled[0]);
    if (filled.length === 0) refuse(this.name, "is empty");
    return refuse(this.name, `has the sheets ${titlesOf(filled)}: ${advice}`, "missing-option", "sheet");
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

const tableOf = ({ title }: Tab): TableName | undefined => TABLE_NAMES.find((name) => name === plainTitle(title));

/** The sheet of a workbook that stands beside the input. */
export function sideSheetOf(file: InputFile, context: Context, side?: Side): Sheet {
  const book = new Workbook(file, context, side ?? {});
  const wanted = side?.sheet ?? book.namedSheet;
  if (wanted !== undefined) return book.sheetOf(book.tabNamed(wanted));
  const names: unknown[] = side?.role === "sites" ? ["sites", "sets"] : [side?.role];
  const { sheet: mainSheet } = context.options;
  const others =
    book.name === context.name && mainSheet !== undefined
      ? book.filled.filter((tab) => tab !== book.tabNamed(mainSheet))
      : [];
  const tab =
    book.tabs.find(({ title }) => names.includes(plainTitle(title))) ?? (others.length === 1 ? others[0] : undefined);
  return tab
    ? book.sheetOf(tab)
    : book.onlySheet(`name one, as in ${shellWord(`${book.name}#${book.filled[0]?.title}`)}`);
}

export function loneSheetsOf(file: InputFile, context: Context): string[] {
  const book = new Workbook(file, context);
  return (context.options.sheet ?? book.namedSheet) !== undefined || book.isFolder
    ? []
    : book.filled.map(({ title }) => title);
}

/** Opens the sheets `charges` and `costs`, unless an option gives another table in their place. Returns the sheets that are read as a table by item and knapsack. */
function openPairTables(book: Workbook, context: Context): Tab[] {
  const { options, sideSheets, tables } = context;
  for (const name of NAMED_PAIR_TABLES.filter((own) => !options[own])) {
    const [tab, second] = book.tabs.filter(({ title }) => plainTitle(title) === name);
    if (second) refuse(book.nameOf(second), `a second sheet holds the ${name}: keep one`);
    if (tab && (tab.isHidden || book.filled.includes(tab)))
      sideSheets[name] = tables.add(name, book.sheetOf(tab, context.layoutOf(name)));
  }
  return book.tabs.filter((tab) => PAIR_TABLES.some((name) => sideSheets[name]?.name === book.nameOf(tab)));
}

export function readWorkbook(file: InputFile, context: Context): { sheets: Sheets } {
  const book = new Workbook(file, context);
  const wanted = context.options.sheet ?? book.namedSheet;
  if (wanted !== undefined) {
    context.apply("sheet");
    return { sheets: { items: context.tables.add("input", book.sheetOf(book.tabNamed(wanted))) } };
  }
  const tables = book.tabs.filter((tab) => (tableOf(tab) === "constraints" ? book.filled.includes(tab) : tableOf(tab)));
  if (!book.isFolder) {
    const advice = `choose one with ${context.spell("sheet", book.filled[0]?.title)}; inspect lists the readings of each`;
    return { sheets: { items: context.tables.add("input", book.onlySheet(advice)) } };
  }
  const pairTabs = context.isAssign ? openPairTables(book, context) : [];
  for (const { title } of book.filled.filter((tab) => !tableOf(tab) && !pairTabs.includes(tab))) {
    const meant = SURE_TABLE_NAMES.find(
      (name) => !tables.map(tableOf).includes(name) && isMisspelling(plainTitle(title), name),
    );
    if (meant) refuse(`${file.name}, sheet ${show(title)}`, `did you mean ${meant}?`);
    context.note(`${file.name}: the sheet ${show(title)} is not read, since ${whyUnread(plainTitle(title), context)}`);
  }
  const isLone = tables.filter((tab) => tableOf(tab) !== "constraints").length === 1;
  const named = tables.map((tab) => {
    const own = tableOf(tab) as TableName;
    const table = isLone && own !== "constraints" ? "items" : own;
    return [table, context.tables.add(table, book.sheetOf(tab, context.layoutOf(table)))];
  });
  return { sheets: Object.fromEntries(named) };
}
