/** The parts of a zip archive, by its central directory (PKWARE's APPNOTE). */

import { refuse } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { ReadOptions } from "../options/types.js";

const END = 0x06054b50;
const END_LOCATOR_64 = 0x07064b50;
const ENTRY = 0x02014b50;
/** A field with this value stands in the entry's ZIP64 record instead. */
const ELSEWHERE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

interface Part {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly header: number;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

export class Zip {
  /** By name, in lower case. */
  private readonly parts = new Map<string, Part>();
  private readonly view: DataView;
  private unpacked = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
    private readonly inflate: NonNullable<ReadOptions["inflate"]>,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    let end = bytes.length - 22;
    while (end >= 0 && this.#number(end, 4) !== END) end--;
    const isLarge = end >= 20 && this.#number(end - 20, 4) === END_LOCATOR_64;
    let at = isLarge ? this.#number(this.#number(end - 12, 8) + 48, 8) : this.#number(end < 0 ? -1 : end + 16, 4);
    while (this.#number(at, 4) === ENTRY) at = this.#readEntry(at);
  }

  #damaged(): never {
    return refuse(this.name, "is a damaged workbook, or is cut short: save it again, or as CSV", "bad-syntax");
  }

  #number(at: number, width: 2 | 4 | 8): number {
    if (at < 0 || at + width > this.bytes.length) this.#damaged();
    const { view } = this;
    return width === 2
      ? view.getUint16(at, true)
      : width === 4
        ? view.getUint32(at, true)
        : Number(view.getBigUint64(at, true));
  }

  /** Returns where the next entry starts. */
  #readEntry(at: number): number {
    if (this.#number(at + 8, 2) & 1) refuse(this.name, ENCRYPTED, "bad-syntax");
    const extras = at + 46 + this.#number(at + 28, 2);
    const extrasEnd = extras + this.#number(at + 30, 2);
    let wide = extras;
    while (wide < extrasEnd && this.#number(wide, 2) !== 1) wide += 4 + this.#number(wide + 2, 2);
    wide -= 4;
    const [size, packedSize, header] = [24, 20, 42].map((offset) => {
      if (this.#number(at + offset, 4) !== ELSEWHERE) return this.#number(at + offset, 4);
      wide += 8;
      return this.#number(wide, 8);
    });
    const name = new TextDecoder().decode(this.bytes.subarray(at + 46, extras));
    const part = { method: this.#number(at + 10, 2), checksum: this.#number(at + 16, 4), size, packedSize, header };
    this.parts.set(name.replaceAll("\\", "/").toLowerCase(), part);
    return extrasEnd + this.#number(at + 32, 2);
  }

  has(name: string): boolean {
    return this.parts.has(name.toLowerCase());
  }

  /** All parts that are read count towards the size limit together, before they are unpacked. */
  read(name: string): Uint8Array {
    const { method, checksum, size, packedSize, header } = this.parts.get(name.toLowerCase()) ?? this.#damaged();
    this.unpacked += size;
    enforceSize("bytes", this.unpacked, `${this.name}, unpacked`);
    const from = header + 30 + this.#number(header + 26, 2) + this.#number(header + 28, 2);
    let bytes = this.bytes.subarray(from, from + packedSize);
    if (method !== STORED && method !== DEFLATED) this.#damaged();
    try {
      if (method === DEFLATED) bytes = this.inflate(bytes, { maxOutputLength: size + 1 });
    } catch {
      refuse(
        this.name,
        `${name} is damaged, or unpacks past the size that it states: save the workbook again, or as CSV`,
        "bad-syntax",
      );
    }
    return bytes.length === size && crc32(bytes) === checksum ? bytes : this.#damaged();
  }
}

export const ENCRYPTED = "is encrypted: save a copy without a password, and use that";
