/** An answer as a person reads it. The summary, the report and the page all show this, and decide no word or digit themselves. */

import type { Names } from "../../model/instance.js";
import type { ShownResult } from "../shown.js";

/** What is used of one limit. */
export interface Meter {
  /** Such as "51 of 52 t", or "volume 10 of 12". */
  text: string;
  /** From 0 to 1. */
  share: number;
  /** Why its room cannot all be used, if it cannot. */
  note?: string;
}

/** Some ids or short texts under a label. `count` is their number, of which `entries` may hold only the first. */
export interface Roster {
  label: string;
  entries: string[];
  count: number;
}

/** A line of the tree of loads: a cluster, a knapsack with its contents, or the limits on the whole plan. */
export interface Load extends Roster {
  kind: "whole" | "cluster" | "knapsack";
  /** The number of clusters above it. */
  depth: number;
  meters: Meter[];
  /** For `assign`: what it pays, such as "charge 90". */
  charge?: string;
}

/** A row of a `Listing`. */
export interface ListRow {
  id: string;
  /** A text for each column. The first names the entry. */
  cells: string[];
  /** For a set: the copies of it that the instance has, or that could fit if they are unlimited, and its rule there. */
  copies?: number;
  rule?: "required" | "excluded";
  /** Of those copies, the ones that this list is about. */
  listedCopies?: number;
  /** A bar that goes with the row, as two shares from 0 to 1. */
  bar?: [from: number, to: number];
}

/** A table of an answer. Its rows are worked out when they are first asked for. */
export interface Listing {
  title: string;
  /** What its rows come to, or how to read them. */
  sentence: string;
  columns: string[];
  /** What the rows' bars show, if they have any. */
  barTitle?: string;
  /** The first `max` rows whose first cell holds `search`, in any letter case, and how many such rows there are. */
  rows(max: number, search?: string): { rows: ListRow[]; count: number };
  /** All rows, with every digit. */
  toCsv(): string;
}

/** The layers of a map. The first three hold points, and the others sites. */
export type MapLayer = "covered" | "partly" | "missed" | "spare" | "chosen" | "existing" | "required" | "excluded";

/** Where sites have capacities: the points that there was no room for, those that are sent past their nearest site, and the full sites. */
export type CapacityLayer = "noRoom" | "farther" | "full";

/** Finer layers with their legend, to be drawn in the place of a map's own. */
export interface CapacityMap {
  /** Here `missed` lacks the points of `noRoom`. Those of `farther` are in `covered` too, and a full site is chosen or existing too. */
  layers: Record<MapLayer | CapacityLayer, Int32Array>;
  legend: { layer: MapLayer | CapacityLayer; text: string }[];
  /** By chosen or existing site: its load against its capacity, in words. */
  loads: Record<number, string>;
}

/** Positions are x and y in turn, with y to the north. An entry without a position has NaN, and is in no layer. */
export interface MapView {
  points: Float64Array;
  sites: Float64Array;
  /** The indices of the points or the sites in each. A required or an excluded site is in one of the other layers too. */
  layers: Record<MapLayer, Int32Array>;
  /** The words for each layer that has something to be seen. */
  legend: { layer: MapLayer; text: string }[];
  /** By site: its radius to the east and to the north, which differ on a map of the Earth. */
  reach: Float32Array;
  /** For `nearest` and `assign`, and where sites have capacities, by point: its site, or −1. */
  servedBy: Int32Array | null;
  /** Only where sites have capacities. */
  capacities?: CapacityMap;
  siteIds: readonly string[];
  /** It is there for `assign`, whose sites are the knapsacks. No rule can be put on those. */
  sitesAreKnapsacks?: true;
  /** The unit of the positions, which is `m` on the Earth. It is empty if it is not known. */
  unit: string;
  onEarth: boolean;
}

/** What was maximised or minimised, as it is shown. For the total of `nearest`, that is the mean distance. */
export interface ShownObjective {
  name: string;
  unit: string;
  /** The result's own figure: its `value`, `cost`, `distance` or `objective`. */
  amount: number;
  /** The same figure of another result for the same goal. */
  amountOf(result: ShownResult): number;
  /** Such an amount times this is in `unit`. */
  factor: number;
  /** Such an amount, rounded and with its unit. */
  text(amount: number): string;
}

/** What `viewAnswer` gives. Its texts are for people, and may be reworded in any release. Users' text in them is not escaped. */
export interface AnswerView {
  /** The words in use. Those for the amounts may be empty. */
  names: Required<Names>;
  /** The value or cost with its bound and gap, or why there is no plan. */
  firstLine: string;
  /** What the proof says, and how the search ended. */
  proof: string;
  search: string;
  /** It is `null` where the result has no answer. */
  plan: PlanView | null;
}

/** The part of an `AnswerView` that shows the plan. */
export interface PlanView {
  /** What the plan does and achieves. */
  headline: string;
  /** Its main figures. The last is the proof. */
  tiles: { name: string; text: string; detail: string }[];
  objective: ShownObjective;
  /** Each cluster comes before what is inside it. `isTree` says whether there is more than one place to go. `omitted` counts further lines. */
  loads: { title: string; sentence: string; isTree: boolean; lines: Load[]; omitted: number };
  /** With a start: what was added, dropped and moved. It is empty if nothing was. */
  changes: Roster[] | null;
  /** The existing sets, the rules, the minimums, the constraints and other plans, where there are any. */
  remarks: Roster[];
  lists: {
    chosen: Listing;
    /** The items that earn nothing. */
    leftOut: Listing;
    /** With degrees of coverage: what each item holds against its need. */
    needs?: Listing;
    /** For `nearest`: each item's site and distance. */
    trips?: Listing;
    /** Where sites have capacities: each chosen or existing one with its load, and for `nearest` the items that are sent past their nearest. */
    sites?: Listing;
    farther?: Listing;
    /** For `assign`: each knapsack in use, with what it pays and how full it is. */
    knapsacks?: Listing;
    /** Where the sets are not the items. */
    unchosen?: Listing;
    /** Where items have a `group`: each group's share, or its distances. */
    groups?: Listing;
    /** With minimums or rules between sets: the sets that are chosen only for one, and the rules that are tight. */
    needed?: Listing;
    tightRules?: Listing;
    /** The limits that keep out a set that would add value, and those with a shadow price. */
    tight: Listing;
    prices: Listing;
  };
  /** It is `null` without positions. */
  map(): MapView | null;
}
