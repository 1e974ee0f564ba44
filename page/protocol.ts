/** What the page and its Worker say to each other. The Worker holds all that is large, and sends only what is shown. */

import type { ProblemCode, Progress, Status } from "coverpack";
import type { AnswerView, Listing, MapView, PlanView, TableReading, TableSummary } from "coverpack/io";
import type { Edit } from "./question/edits.js";
import type { Question, StoredFile } from "./question/question.js";

/** An option that a message names. The page makes a button of it, which makes the edits or else goes to the field. */
export interface Offer {
  readonly text: string;
  readonly edits?: readonly Edit[];
  readonly field?: string;
}

export type Message = readonly (string | Offer)[];

export const plainText = (message: Message): string =>
  message.map((part) => (typeof part === "string" ? part : part.text)).join("");

export interface Problem {
  readonly message: Message;
  readonly code?: ProblemCode;
  /** The key of the field that is at fault, or that would settle it. */
  readonly field?: string;
}

export interface ShownTable extends TableSummary {
  /** The key of its source. */
  readonly source: number;
}

/** What the readers make of a question. */
export interface Preview {
  readonly tables: readonly ShownTable[];
  /** The ways to read the main table, and the place among them of the one in use, or −1. */
  readonly readings: readonly Pick<TableReading, "description" | "options" | "roles">[];
  readonly readingInUse: number;
  readonly account: Message;
  readonly notes: readonly Message[];
  /** What stops it, other than an empty budget or radius. */
  readonly problem: Problem | null;
  /** The fields that the data calls for. */
  readonly wanted: readonly string[];
  /** With latitudes and longitudes, a length without a unit is in metres. */
  readonly isOnEarth: boolean;
}

export type ListKey = keyof PlanView["lists"];
export type Rows = ReturnType<Listing["rows"]>;

export interface ShownList extends Pick<Listing, "title" | "sentence" | "columns" | "barTitle"> {
  readonly first: Rows;
}

/** A map whose ids are one text of JSON, since that crosses to the page faster than many texts. */
export interface ShownMap extends Omit<MapView, "siteIds"> {
  readonly siteIds: string;
}

/** A point of a chart. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface ShownPlan extends Pick<PlanView, "headline" | "tiles" | "loads" | "changes" | "remarks"> {
  /** A first answer comes without them, since they take another pass over the instance. */
  readonly lists: Partial<Record<ListKey, ShownList>>;
  readonly map: ShownMap | null;
  /** What was maximised or minimised, with its unit, and that and its bound against seconds. */
  readonly objective: string;
  readonly history: { readonly best: readonly Point[]; readonly bound: readonly Point[] };
  /** The words for the curve, if there is one to draw. A slow one is drawn only on request. */
  readonly curve: { readonly title: string; readonly axis: string; readonly isSlow: boolean } | null;
}

export interface Answer extends Omit<AnswerView, "plan"> {
  /** That of its run. */
  readonly id: number;
  readonly status: Status;
  readonly plan: ShownPlan | null;
  readonly notes: readonly Message[];
  /** What a change of the rules did, or an empty text. */
  readonly effect: string;
  readonly commands: { readonly solve: string; readonly verify: string; readonly resultName: string };
}

export type Download = "csv" | "geojson" | "json" | "report" | ListKey;

export interface FileBytes {
  readonly id: number;
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Whether it is read together with others, and cannot be judged alone. */
  readonly isPart: boolean;
}

export interface Run {
  readonly id: number;
  readonly question: Question;
  /** The id of the answer to start from. */
  readonly start: number | null;
}

/** By the name of a call: its argument, what it reports on the way, and its result. `keep` lists the ids that the page can still come back to. */
export interface Calls {
  open: {
    argument: { files: readonly FileBytes[]; keep: readonly number[] };
    event: never;
    result: { files: StoredFile[]; refusals: Message[] };
  };
  preview: { argument: Question; event: never; result: Preview };
  solve: {
    argument: Run & { keep: readonly number[] };
    event: { progress: Progress } | { first: Answer };
    /** It is `null` if a later run has taken over. */
    result: Answer | null;
  };
  stop: { argument: null; event: never; result: null };
  rows: { argument: { answer: number; list: ListKey; max: number; search: string }; event: never; result: Rows };
  curve: { argument: number; event: Point & { isCurrent: boolean }; result: null };
  download: { argument: { answer: number; kind: Download }; event: never; result: string };
  file: { argument: number; event: never; result: Uint8Array };
}

export interface Request {
  readonly id: number;
  readonly name: keyof Calls;
  readonly argument: unknown;
}

export type Reply = { readonly id: number } & ({ event: unknown } | { result: unknown } | { problem: Problem });

/** How a call fails, on either side. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(plainText(problem.message));
  }
}

export function problemOf(error: unknown): Problem {
  return error instanceof Refusal
    ? error.problem
    : { message: [error instanceof Error ? error.message : String(error)] };
}
