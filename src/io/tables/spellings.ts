/** Ids that cells name, which may be spelt in more than one way. */
import { show } from "../../base/errors.js";
import type { Context } from "../context.js";

const isAscii = (id: string): boolean => !/[^ -~]/.test(id);

/** Ids of one or two letters often differ in case alone, and are meant to. */
const SHORTEST_WORD = 3;

/**
 * Unicode can write "é" as one character or as two, and programs differ in which they save. Such spellings are one id
 * here. Those that differ in case, in spaces or in a final point get a note. They stay two ids, but `mergeRepeats` makes them one if they are the labels of groups.
 */
export class Spellings {
  private readonly composed = new Map<string, string>();
  private readonly folded = new Map<string, string>();
  private readonly mergesAlike: boolean;
  private hasNoted = false;

  constructor(
    private readonly context: Context,
    listed: Iterable<string> = [],
    private readonly areGroups = false,
  ) {
    this.mergesAlike = areGroups && context.options.mergeRepeats === true;
    for (const id of listed) if (!isAscii(id)) this.composed.set(id.normalize("NFC"), id);
  }

  /** The spelling under which an id is already known, or the id itself. Call it once for each new spelling. */
  settle(id: string, place: () => string): string {
    if (!isAscii(id)) {
      const known = this.composed.get(id.normalize("NFC"));
      if (known !== undefined) return known;
      this.composed.set(id.normalize("NFC"), id);
    }
    if (this.hasNoted || id.length < SHORTEST_WORD) return id;
    const key = (isAscii(id) ? id : id.normalize("NFKC").replace(/\p{Cf}/gu, ""))
      .replace(/\s+/g, " ")
      .replace(/\.$/, "")
      .toLowerCase();
    const alike = this.folded.get(key);
    this.folded.set(key, alike ?? id);
    if (alike === undefined) return id;
    if (this.mergesAlike) {
      this.context.apply("mergeRepeats");
      return alike;
    }
    const outcome = this.areGroups ? `groups; ${this.context.spell("mergeRepeats")} makes them one` : "ids";
    this.context.note(`${place()}: ${show(id)} and ${show(alike)} look alike, but are read as two ${outcome}`);
    this.hasNoted = true;
    return id;
  }
}

/** Two programs may save one id with its accents composed or not, and with a no-break space for a space. */
export const plainId = (id: string): string => id.normalize("NFC").replaceAll("\u00a0", " ");
