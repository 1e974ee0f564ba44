/** From bytes to text: the one place that knows about encodings, byte-order marks and files that are not text. */
import { refuse } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";

/** A file's content. */
export type Content = string | Uint8Array;

const bytesOf = (text: string): number[] => Array.from(text, (mark) => mark.charCodeAt(0));

const NOT_TEXT: readonly (readonly [signature: readonly number[], advice: string])[] = [
  [
    [0x50, 0x4b, 0x03, 0x04],
    "this is a workbook or a zip archive, not text: give a workbook by itself, or save each sheet as CSV",
  ],
  [[0xd0, 0xcf, 0x11, 0xe0], "this is an Excel workbook: save each sheet as CSV and use that"],
  [[0, 0, 0x27, 0x0a], "this is a shapefile: save it as GeoJSON or CSV, as ogr2ogr and QGIS can"],
  [bytesOf("SQLite format 3"), "this is a GeoPackage or another SQLite database: export the table as GeoJSON or CSV"],
  [bytesOf("PAR1\x15"), "this is a Parquet file: save the table as CSV"],
  [bytesOf("ARROW1\0"), "this is an Arrow or Feather file: save the table as CSV"],
  [bytesOf("$FL2"), "this is an SPSS file: save the table as CSV"],
  [bytesOf("<stata_dta>"), "this is a Stata file: save the table as CSV"],
  [[0x1f, 0x8b], "this is a gzip archive: unpack it first"],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], "this is a PDF: save the table as CSV and use that"],
  [[0xff, 0xfe, 0, 0], "this is UTF-32: save it as UTF-8"],
  [[0, 0, 0xfe, 0xff], "this is UTF-32: save it as UTF-8"],
];

/** Where Windows-1252 differs from Latin-1: the characters of bytes 0x80 to 0x9f. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** Reads UTF-8, UTF-16 with or without a mark, and otherwise Windows-1252. Every line end becomes "\n". */
export function decode(content: Content, name: string, onNote?: (note: string) => void): string {
  if (typeof content !== "string" && !ArrayBuffer.isView(content))
    refuse(name, "expected a string or a Uint8Array", "unsupported-format");
  enforceSize("bytes", content.length, name);
  let text = typeof content === "string" ? content : decodeBytes(content, name, onNote);
  let [from, to] = [0, text.length];
  while (text[from] === "\ufeff") from++;
  // DOS tools end a file with Ctrl-Z, and some exports pad it with zeros.
  while (to > from && (text[to - 1] === "\u001a" || text[to - 1] === "\0")) to--;
  text = text.slice(from, to);
  if (text.includes("\0"))
    refuse(
      placeAt(name, text, text.indexOf("\0")),
      "holds a zero byte, so this is not a text file",
      "unsupported-format",
    );
  return unfenced(text.includes("\r") ? text.replace(/\r\r\n|\r\n?/g, "\n") : text);
}

/** Text that was copied from a chat or a page may still have its code fence. The lines keep their numbers. */
function unfenced(text: string): string {
  const opening = /^\s*```[\w-]* *(?=\n)/.exec(text.slice(0, 200))?.[0];
  if (opening === undefined) return text;
  const body = text.slice(opening.length).trimEnd();
  return body.endsWith("\n```") ? opening.replace(/[^\n]/g, "") + body.slice(0, -3) : text;
}

function decodeBytes(bytes: Uint8Array, name: string, onNote?: (note: string) => void): string {
  const startsWith = (signature: readonly number[]): boolean => signature.every((byte, at) => bytes[at] === byte);
  for (const [signature, advice] of NOT_TEXT) if (startsWith(signature)) refuse(name, advice, "unsupported-format");
  const zeros = [0, 0];
  const sample = Math.min(bytes.length, 400);
  for (let at = 0; at < sample; at++) if (bytes[at] === 0) zeros[at % 2]++;
  const little = startsWith([0xff, 0xfe]) || (zeros[1] > sample / 4 && zeros[0] < sample / 16);
  const big = startsWith([0xfe, 0xff]) || (zeros[0] > sample / 4 && zeros[1] < sample / 16);
  const encoding = little ? "utf-16le" : big ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (little || big || startsWith([0xef, 0xbb, 0xbf]))
      refuse(name, `is marked as ${encoding} but is damaged or cut short`, "unsupported-format");
  }
  rejectMixed(new TextDecoder().decode(bytes), name);
  onNote?.(`${name} is not UTF-8, so it is read as Windows-1252; if its ids look wrong, save it as UTF-8`);
  const units = Uint16Array.from(bytes, (byte) => (byte >> 5 === 4 ? WINDOWS_1252.charCodeAt(byte - 0x80) : byte));
  return new TextDecoder("utf-16le").decode(units);
}

/**
 * Windows-1252 seldom happens to be valid UTF-8, so a text that mostly is has been damaged, and either reading is
 * wrong.
 */
function rejectMixed(text: string, name: string): void {
  let balance = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 127) balance += text[at] === "\ufffd" ? -1 : 1;
  if (balance > 0)
    refuse(
      placeAt(name, text, text.indexOf("\ufffd")),
      "this byte is not UTF-8, though the rest of the file is",
      "unsupported-format",
    );
}

/** "file, line 3, column 7" for an offset into the text. */
export function placeAt(name: string, text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return `${name}, line ${line}, column ${offset - lineStart + 1}`;
}
