/** The shapes of an instance, as callers write it. */

/** An id is any string; a number is read as its string. */
export type Id = string | number;

/** Rules on a set, or on an item that has its own cost. */
export interface SetRules {
  /** It must be assigned. */
  required?: boolean;
  /** It must not be assigned. */
  excluded?: boolean;
  /** It may go only into these knapsacks, or into those of `onlyClusters`. */
  onlyKnapsacks?: readonly Id[];
  /** It may go only into knapsacks of these clusters, or into those of `onlyKnapsacks`. */
  onlyClusters?: readonly Id[];
}

/** Where something lies. The solver ignores it; the report draws its map from it. */
export interface Position {
  lat?: number;
  lon?: number;
  x?: number;
  y?: number;
}

/** Something worth covering. In an instance without `sets`, it has a cost and is its own set. */
export interface Item extends SetRules, Position {
  id: Id;
  /** 1 when every item leaves it out. */
  profit?: number;
  /** Only without `sets`; 1 when every item leaves it out. */
  cost?: number;
  /** Only without `sets`: the number of identical copies. */
  count?: number;
}

/** Something to choose: it takes `cost` of one knapsack's capacity and covers `items`. */
export interface CoverSet extends SetRules, Position {
  id: Id;
  /** 1 when every set leaves it out. */
  cost?: number;
  items: readonly Id[];
  /** How far it reaches from its position, for the report's map. */
  radius?: number;
}

/** A budget or container that holds whole sets. */
export interface Knapsack {
  id: Id;
  capacity: number;
  /** The cluster whose capacity it shares. */
  cluster?: Id;
  /** The most sets it may hold. */
  maxSets?: number;
}

/** A joint capacity over several knapsacks. */
export interface Cluster {
  id: Id;
  capacity: number;
  /** The most sets its knapsacks may hold together. */
  maxSets?: number;
}

/** A problem to solve, with ids. */
export interface Instance {
  /** Without it, every id that a set names has profit 1. */
  items?: readonly Item[];
  /** Without it, each item is its own set: the multiple knapsack problem. */
  sets?: readonly CoverSet[];
  knapsacks: readonly Knapsack[];
  clusters?: readonly Cluster[];
  /** The most sets that may be chosen in all. */
  maxSets?: number;
}

/** A problem as arrays, for millions of entries. It has no ids and no rules; its result names everything by index. */
export interface TypedInstance {
  /** One for each item. */
  profits: ArrayLike<number>;
  /** One for each set; without `setStart`, one for each item. */
  costs: ArrayLike<number>;
  /** Set j covers `setItems[setStart[j]]` … `setItems[setStart[j + 1] − 1]`. */
  setStart?: ArrayLike<number>;
  setItems?: ArrayLike<number>;
  /** One for each knapsack. */
  capacities: ArrayLike<number>;
  /** Each knapsack's cluster, or −1. */
  clusterOf?: ArrayLike<number>;
  /** One for each cluster. */
  clusterCapacities?: ArrayLike<number>;
}
