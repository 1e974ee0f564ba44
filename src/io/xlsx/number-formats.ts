/** The number formats that change what a stored number means (ECMA-376, part 1, §18.8.30 and §18.17.4). */

import type { XmlScanner } from "../syntax/xml.js";

/** A date or a time of day, a duration, or a whole number padded to this many digits. */
export type NumberFormat = "date" | "elapsed" | number;

/** The ranges of built-in formats that are dates or times. Those from 27 on, but for 45 to 47, are East Asian and Thai. */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
const BUILT_IN_ELAPSED = 46;

function formatOf(id: number, code: string | undefined): NumberFormat | undefined {
  if (code === undefined)
    return id === BUILT_IN_ELAPSED
      ? "elapsed"
      : BUILT_IN_DATES.some(([from, to]) => id >= from && id <= to)
        ? "date"
        : undefined;
  // A format with other characters, such as "S-"000, shows more than padding. Its cell is read as it is stored.
  if (/^00+(;@)?$/.test(code)) return code.lastIndexOf("0") + 1;
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  return /\[[hms]+\]/i.test(symbols) ? "elapsed" : /[ymdhs]/i.test(symbols) ? "date" : undefined;
}

/** By style: its number format, if that matters. */
export function readFormats(xml: XmlScanner): (NumberFormat | undefined)[] {
  const codes = new Map<number, string>();
  const formats: (NumberFormat | undefined)[] = [];
  for (let isInCells = false; xml.next(); ) {
    if (xml.kind !== "text" && xml.name === "cellXfs") isInCells = xml.kind === "open";
    const id = xml.opens("numFmt") || xml.opens("xf") ? Number(xml.attribute("numFmtId")) : -1;
    if (xml.opens("numFmt")) codes.set(id, xml.attribute("formatCode") ?? "");
    if (xml.opens("xf") && isInCells) formats.push(formatOf(id, codes.get(id)));
  }
  return formats;
}

/** Day 0 of each date system, in days before 1970. */
const EPOCH_1900 = 25_569;
const EPOCH_1904 = 24_107;
/** The 1900 system counts a 29 February 1900 that never was, so the days before this one are shifted by one. */
const FALSE_LEAP_DAY = 60;
const DAY_SECONDS = 86_400;

function elapsedText(days: number): string {
  const seconds = Math.round(Math.abs(days) * DAY_SECONDS);
  const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, "0");
  return `${days < 0 ? "-" : ""}${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}

/** A date or a time is stored in days. As text, it is refused where a number is needed, and not taken for minutes. */
export function numberCell(value: number, format: NumberFormat | undefined, countsFrom1904: boolean): string | number {
  if (format === "elapsed") return elapsedText(value);
  if (format === "date" && Math.abs(value) < 3e6) {
    const epoch = countsFrom1904 ? EPOCH_1904 : EPOCH_1900 - Number(value < FALSE_LEAP_DAY);
    const moment = new Date(Math.round((value - epoch) * DAY_SECONDS * 1000)).toISOString();
    return value < 1 ? moment.slice(11, 19) : moment.slice(0, Number.isInteger(value) ? 10 : 19);
  }
  if (typeof format === "number" && Number.isInteger(value) && value >= 0) return String(value).padStart(format, "0");
  // A spreadsheet keeps 17 digits and means 15.
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}
