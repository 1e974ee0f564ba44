/** Validates the typed-array form of an instance. */

import { type Rows, tabulate } from "../base/arrays.js";
import { ProblemList, refuse, show } from "../base/errors.js";
import { amountFault, isAbsent, isAmount, type Row } from "../base/values.js";
import { type Checked, type Degrees, ownSets, plainParts, type SiteCapacities } from "../model/checked.js";
import { capacityLimits } from "../model/limits.js";
import { treeOf } from "../model/tree.js";
import { coverageOf, degreeFault, unreadDegreeNote } from "./degrees.js";
import { SET_RULES } from "./fields.js";
import { siteCapacitiesOf } from "./site-capacities.js";
import { enforceSize, type SIZE_LIMITS } from "./sizes.js";
import { UNREAD_DISTANCES } from "./unused.js";

export function checkTyped(instance: Row): Checked {
  const problems = new ProblemList();
  for (const key of [...SET_RULES, "count", "maxSets", "uses", "limits", "existing", "minSets", "minimums"]) {
    if (!isAbsent(instance[key]) && typeof instance[key] !== "string")
      problems.add(key, "the typed-array form has no rules: use the form with ids");
  }
  const amounts = (key: string, limit: keyof typeof SIZE_LIMITS): Float64Array => {
    const values = listAt(instance, key);
    enforceSize(limit, values.length, key);
    for (let i = 0; i < values.length; i++)
      if (!isAmount(values[i])) problems.add(`${key}[${i}]`, amountFault(values[i]));
    problems.throwIfAny();
    return new Float64Array(values).map((value) => value + 0);
  };
  const profit = amounts("profits", "items");
  const cost = amounts("costs", "sets");
  const capacity = amounts("capacities", "knapsacks");
  const clusterCapacity = isAbsent(instance.clusterCapacities)
    ? new Float64Array(0)
    : amounts("clusterCapacities", "sets");
  const hasSets = !isAbsent(instance.setStart) || !isAbsent(instance.setItems);
  if (!hasSets) expectLength("costs", cost, profit.length, "one for each profit");
  const clusterOf = new Int32Array(capacity.length).fill(-1);
  if (!isAbsent(instance.clusterOf)) {
    const given = listAt(instance, "clusterOf");
    expectLength("clusterOf", given, capacity.length, "one for each capacity");
    for (let k = 0; k < given.length; k++)
      clusterOf[k] = indexAt("clusterOf", given, k, -1, clusterCapacity.length - 1);
  }
  const covers = hasSets ? readCovers(instance, cost.length, profit.length) : ownSets(cost.length);
  const notes: string[] = isAbsent(instance.setDistances) ? [] : [UNREAD_DISTANCES];
  for (const key of ["requires", "together", "constraints", "group", "groupTargets"].filter(
    (own) => !isAbsent(instance[own]),
  ))
    notes.push(`"${key}" is not read, since the typed-array form has no rules: use the form with ids`);
  const coverage = coverageOf(instance, problems, notes);
  const addsUp = coverage === "proportional" || coverage === "threshold";
  if (coverage !== "any" && !hasSets) problems.add("coverage", `"${coverage}" applies only to an instance with sets`);
  if (coverage === "any" && !isAbsent(instance.setAmounts)) notes.push(unreadDegreeNote('"setAmounts"', coverage));
  if (!addsUp && !isAbsent(instance.needs)) notes.push(unreadDegreeNote('"needs"', coverage));
  problems.throwIfAny();
  const readDegrees = (kind: Degrees["coverage"]): Degrees => {
    const need = addsUp && !isAbsent(instance.needs) ? amounts("needs", "items") : profit.map(() => 1);
    expectLength("needs", need, profit.length, "one for each profit");
    const amount = isAbsent(instance.setAmounts)
      ? new Float64Array(covers.index.length).fill(1)
      : figuresByEntry(instance, "setAmounts", covers, kind === "best" ? 1 : Number.MAX_VALUE, (value) =>
          degreeFault(value, kind),
        );
    return { coverage: kind, amount, need };
  };
  const degrees = coverage === "any" ? null : readDegrees(coverage);
  const readSites = (): SiteCapacities => {
    const given = listAt(instance, "siteCapacities");
    expectLength("siteCapacities", given, cost.length, "one for each cost");
    const own = tabulate(given.length, (j) =>
      isAmount(given[j]) || given[j] === Infinity
        ? given[j] + 0
        : refuse(`siteCapacities[${j}]`, amountFault(given[j])),
    );
    const load = isAbsent(instance.loads) ? profit : amounts("loads", "items");
    expectLength("loads", load, profit.length, "one for each profit");
    return siteCapacitiesOf(own, load, degrees, "siteCapacities");
  };
  const hasSites = hasSets && !isAbsent(instance.siteCapacities);
  for (const key of ["siteCapacities", "loads"].filter((own) => !hasSites && !isAbsent(instance[own])))
    notes.push(`"${key}" is not read, since it needs sets with "siteCapacities"`);
  return {
    ...plainParts(cost.length),
    ...(hasSites && { sites: readSites() }),
    degrees,
    hasSets,
    profit,
    cost,
    covers,
    tree: treeOf(clusterOf, new Int32Array(clusterCapacity.length).fill(-1)),
    limits: capacityLimits(capacity, clusterCapacity),
    notes,
  };
}

/** A list of numbers from 0 to `max` that runs parallel to `setItems`. `faultOf` says what is wrong with any other value. */
export function figuresByEntry(
  instance: Row,
  key: string,
  covers: Rows,
  max: number,
  faultOf: (value: unknown) => string | null,
): Float64Array {
  const values = listAt(instance, key);
  expectLength(key, values, listAt(instance, "setItems").length, "one for each entry of setItems");
  const setStart = listAt(instance, "setStart");
  const repeating = covers.start.findIndex((start, j) => start !== setStart[j]) - 1;
  if (repeating >= 0) refuse("setItems", `set ${repeating} lists an item twice, so its entry of ${key} is unclear`);
  const figures =
    values instanceof Float64Array
      ? values.slice()
      : tabulate(values.length, (e) => (isAmount(values[e]) ? values[e] : -1));
  const wrong = firstOutside(figures, max);
  return wrong < 0 ? figures : refuse(`${key}[${wrong}]`, faultOf(values[wrong]) as string);
}

function firstOutside(values: Float64Array, max: number): number {
  for (let e = 0; e < values.length; e++) if (!(values[e] >= 0 && values[e] <= max)) return e;
  return -1;
}

function listAt(instance: Row, key: string): ArrayLike<number> {
  const value = instance[key];
  const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
  return isList ? (value as ArrayLike<number>) : refuse(key, `expected an array of numbers, found ${show(value)}`);
}

function expectLength(key: string, values: ArrayLike<number>, length: number, why: string): void {
  if (values.length !== length) refuse(key, `has ${values.length} entries, expected ${length}: ${why}`);
}

function indexAt(key: string, values: ArrayLike<number>, at: number, min: number, max: number): number {
  const value = values[at];
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  return refuse(`${key}[${at}]`, `expected a whole number from ${min} to ${max}, found ${show(value)}`);
}

function readCovers(instance: Row, setCount: number, itemCount: number): Rows {
  const setStart = listAt(instance, "setStart");
  const setItems = listAt(instance, "setItems");
  enforceSize("set–item pairs", setItems.length, "setItems");
  expectLength("setStart", setStart, setCount + 1, "one more than costs");
  indexAt("setStart", setStart, 0, 0, 0);
  indexAt("setStart", setStart, setCount, setItems.length, setItems.length);
  const start = new Int32Array(setCount + 1);
  const index = new Int32Array(setItems.length);
  const lastSet = new Int32Array(itemCount).fill(-1);
  let size = 0;
  for (let j = 0; j < setCount; j++) {
    const end = indexAt("setStart", setStart, j + 1, setStart[j], setItems.length);
    for (let e = setStart[j]; e < end; e++) {
      const item = indexAt("setItems", setItems, e, 0, itemCount - 1);
      if (lastSet[item] !== j) index[size++] = item;
      lastSet[item] = j;
    }
    start[j + 1] = size;
  }
  return { start, index: index.subarray(0, size) };
}
