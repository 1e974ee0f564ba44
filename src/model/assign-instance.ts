/** The shapes of an instance for `assign`, as callers write it. A cost is what an item takes of a capacity, and a charge is money. */

import type { Cluster, Instance, Item, Knapsack, Position } from "./instance.js";

/** Something to place. */
export interface AssignItem extends Omit<Item, "need"> {
  /** By the id of a knapsack: what each copy pays there. Where it is left out, it is 0, or follows from `rate`. */
  charges?: Readonly<Record<string, number>>;
  /** By the id of a knapsack: its cost there, in place of `cost`. */
  costs?: Readonly<Record<string, number>>;
}

/** A van, a bin or a facility, or several that are alike. */
export interface AssignKnapsack extends Omit<Knapsack, "count">, Position {
  /** Each copy that holds anything pays this once. */
  charge?: number;
  /** How many there are. Default 1. */
  count?: number | "unlimited";
}

/** A depot or a warehouse. It may leave out its capacity if it has a charge or another limit. */
export interface AssignCluster extends Omit<Cluster, "capacity"> {
  capacity?: number;
  /** It is paid once if any knapsack inside holds anything. */
  charge?: number;
  /** The most knapsacks inside that may hold anything. */
  maxKnapsacks?: number;
}

/** An instance for `assign`. With no charge anywhere and no `optional`, each knapsack is charged 1. */
export interface AssignInstance extends Omit<Instance, "sets" | "coverage" | "items" | "knapsacks" | "clusters"> {
  items: readonly AssignItem[];
  knapsacks: readonly AssignKnapsack[];
  clusters?: readonly AssignCluster[];
  /** With positions on the items and the knapsacks, a copy is charged rate × distance × cost. */
  rate?: number;
  /** The most knapsacks that may hold anything. */
  maxKnapsacks?: number;
  /** The default for the option `optional`. */
  optional?: boolean;
}
