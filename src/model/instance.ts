/** The shapes of an instance, as callers write it. */

/** An id is any string; a number is read as its string. */
export type Id = string | number;

/** Amounts of named resources, each 0 or more. */
export type Amounts = Readonly<Record<string, number>>;

/**
 * What an item earns. `any`: its profit, if a chosen set has it. `best`: its profit times the largest amount among the
 * chosen sets. `proportional`: its profit times the share of its need that the amounts add up to, at most all of it.
 * `threshold`: its profit, if the amounts add up to its need.
 */
export type Coverage = "any" | "best" | "proportional" | "threshold";

/** Rules on a set, or on an item that has its own cost. */
export interface SetRules {
  /** It must be assigned. */
  required?: boolean;
  /** It must not be assigned. */
  excluded?: boolean;
  /** It is there already: it covers its items, and uses no knapsack and nothing of any limit. */
  existing?: boolean;
  /** What it takes of each resource, beside its cost. A name left out is 0. */
  uses?: Amounts;
  /** It may go only into these knapsacks, or into those of `onlyClusters`. */
  onlyKnapsacks?: readonly Id[];
  /** It may go only into knapsacks below these clusters, or into those of `onlyKnapsacks`. */
  onlyClusters?: readonly Id[];
  /** It may be chosen only if each of these is chosen or exists. Cycles are allowed. */
  requires?: readonly Id[];
  /** A label. The sets with one label go into one knapsack, or all stay out. It cannot be combined with `count`. */
  together?: Id | null;
}

/** Where something lies. The report draws its map from it, and `nearest` can take its distances from it. */
export interface Position {
  lat?: number;
  lon?: number;
  x?: number;
  y?: number;
  /** Anything else that is known of the place. Only `writeGeoJson` reads it. */
  properties?: Readonly<Record<string, unknown>>;
}

/** Something worth covering. In an instance without `sets`, it has a cost and is its own set. */
export interface Item extends SetRules, Position {
  id: Id;
  /** 1 when every item leaves it out. */
  profit?: number;
  /** Under `proportional` and `threshold`: the amount that it needs. Default 1. A need of 0 is always met. */
  need?: number;
  /** Only without `sets`; 1 when every item leaves it out. */
  cost?: number;
  /** Only without `sets`: the number of identical copies. For as many as fit, see `WithUnlimited`. */
  count?: number;
  /** A label, such as a district. The result says what each group earns, and `groupTargets` can set the least that it must earn. */
  group?: Id | null;
  /** Where some site has a capacity: what it takes of that. Default: its profit. */
  load?: number;
  /** Only for `nearest` without `sets`, where it is also a site: the most load that it can serve. */
  siteCapacity?: number;
}

/** Something to choose: it takes `cost` of one knapsack's capacity and covers `items`. */
export interface CoverSet extends SetRules, Position {
  id: Id;
  /** 1 when every set leaves it out. */
  cost?: number;
  items: readonly Id[];
  /** Unless the coverage is `any`: what it gives to each of its `items`. Default 1 for each. */
  amounts?: readonly number[];
  /** How far it reaches from its position, for the report's map. */
  radius?: number;
  /** The most load that it can serve. An item then earns its profit only if one set serves all its load. */
  siteCapacity?: number;
}

/** A budget or container that holds whole sets. */
export interface Knapsack {
  id: Id;
  capacity: number;
  /** That many alike, each with this capacity and these limits. For as many as are of use, see `WithUnlimited`. */
  count?: number;
  /** The cluster whose capacity it shares. */
  cluster?: Id;
  /** The most sets it may hold. */
  maxSets?: number;
  /** The most that its sets may use together. A name left out is unlimited. */
  limits?: Amounts;
}

/** A joint capacity over several knapsacks. */
export interface Cluster {
  id: Id;
  /** For a cluster with other limits alone, see `WithUnlimited`. */
  capacity: number;
  /** The most sets its knapsacks may hold together. */
  maxSets?: number;
  /** The most that the sets inside may use together. A name left out is unlimited. */
  limits?: Amounts;
  /** The cluster that it lies in. */
  parent?: Id;
}

/** A linear condition on the chosen sets. It needs `min`, `max` or both. */
export interface Constraint {
  id: Id;
  /** A coefficient of any sign, by the id of a set. It counts once for each chosen copy, and not for an existing set. */
  terms: Readonly<Record<string, number>>;
  min?: number;
  max?: number;
}

/** The user's own words, for the summary, the report and the page. Lists take a plural, such as "clinics", and amounts a unit, such as "kg". */
export interface Names {
  sets?: string;
  items?: string;
  knapsacks?: string;
  clusters?: string;
  profit?: string;
  cost?: string;
}

/** A problem to solve, with ids. */
export interface Instance {
  names?: Names;
  /** The unit of `x` and `y`, and for `nearest` of the distances, for showing them. With `lat` and `lon`, it is metres. */
  distanceUnit?: string;
  /**
   * What earlier releases called the items or the sets of a table, and the further sets that they may have read, so that their
   * results still apply. Readers set it.
   */
  formerIds?: { items?: "rows" | readonly string[]; sets?: "rows" | readonly string[]; otherSets?: readonly string[] };
  /** Default `any`. */
  coverage?: Coverage;
  /** Without it, every id that a set names has profit 1. */
  items?: readonly Item[];
  /** Without it, each item is its own set: the multiple knapsack problem. */
  sets?: readonly CoverSet[];
  knapsacks: readonly Knapsack[];
  clusters?: readonly Cluster[];
  /** The most sets that may be chosen in all. */
  maxSets?: number;
  /** The most that all chosen sets may use together. A name left out is unlimited. */
  limits?: Amounts;
  /** The fewest sets that must be chosen. */
  minSets?: number;
  /** The least that all chosen sets must use together. */
  minimums?: Amounts;
  constraints?: readonly Constraint[];
  /** By group: the least that its items must earn, as an amount or as a share of their profit such as `"65%"`. */
  groupTargets?: Readonly<Record<string, number | string>>;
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
  /** For `nearest`: one for each entry of `setItems`. */
  setDistances?: ArrayLike<number>;
  /** Default `any`. */
  coverage?: Coverage;
  /** One for each entry of `setItems`. */
  setAmounts?: ArrayLike<number>;
  /** One for each item. */
  needs?: ArrayLike<number>;
  /** One for each set: the most load that it can serve, or Infinity. */
  siteCapacities?: ArrayLike<number>;
  /** With `siteCapacities`: one for each item. Default: the profits. */
  loads?: ArrayLike<number>;
  /** One for each knapsack. */
  capacities: ArrayLike<number>;
  /** Each knapsack's cluster, or −1. */
  clusterOf?: ArrayLike<number>;
  /** One for each cluster. */
  clusterCapacities?: ArrayLike<number>;
}

/** An instance for `cheapest`, which may leave out its knapsacks. The answer then has one, `all`, that holds anything. */
export type CheapestInstance = Omit<Instance, "knapsacks"> & Partial<Pick<Instance, "knapsacks">>;

export type TypedCheapestInstance = Omit<TypedInstance, "capacities"> & Partial<Pick<TypedInstance, "capacities">>;

/** A set for `nearest`. Where no set has `items`, the positions give all distances. */
export interface Site extends Omit<CoverSet, "items" | "amounts"> {
  /** The items that it can serve. */
  items?: readonly Id[];
  /** One for each of its `items`. Without them, the positions give the distances. */
  distances?: readonly number[];
}

/** An instance for `nearest`. Without `sets`, each item is also a site. With `maxSets`, it may leave out its knapsacks. */
export interface NearestInstance extends Omit<CheapestInstance, "sets" | "coverage" | "groupTargets"> {
  sets?: readonly Site[];
}

/**
 * An instance in which the `count` of an item or a knapsack may be `"unlimited"`, and a cluster with `maxSets` or `limits` may leave
 * out its `capacity`. Every function takes these. They have a type of their own, so that programs can go on reading those fields as numbers.
 */
export type WithUnlimited<Given extends Pick<Instance, "items" | "clusters">> = {
  [Key in keyof Given as Exclude<Key, "items" | "clusters">]: Key extends "knapsacks"
    ? readonly (Omit<Knapsack, "count"> & { count?: number | "unlimited" })[] | Extract<Given[Key], undefined>
    : Given[Key];
} & {
  items?: readonly (Omit<Item, "count"> & { count?: number | "unlimited" })[];
  clusters?: readonly (Omit<Cluster, "capacity"> & { capacity?: number })[];
};

/** An instance with ids, for any goal. */
export type NamedInstance = WithUnlimited<CheapestInstance> | WithUnlimited<NearestInstance>;

export type AnyInstance = NamedInstance | TypedCheapestInstance;
