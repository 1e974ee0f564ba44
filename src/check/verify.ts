/** Checks a result against its instance. It shares no code with the solver, and adds up in exact decimal arithmetic. */
import { decimalPlaces, fromUnits, toUnits } from "../base/decimal.js";
import { abridge, refuse, show } from "../base/errors.js";
import { isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { type Checked, copyDispenser, finder, nameOf } from "../model/checked.js";
import type { Instance, TypedInstance } from "../model/instance.js";
import { certifiedBound, type Fault } from "./certificate.js";
import { check } from "./instance.js";

/** What `verify` found. */
export interface Verification {
  /** Whether nothing is wrong. */
  ok: boolean;
  /** Each fault, with its place in the result. */
  problems: string[];
  /** The profit that the result's sets really cover. */
  value: number;
  /** The bound that the certificate's prices give, or `null` without one. A search may have proved a lower one. */
  certifiedBound: number | null;
}

const MOST_FAULTS = 50;
/** Bounds are recomputed in floating point, so they are compared to this share. */
const BOUND_TOLERANCE = 1e-9;

/**
 * Recomputes a result's loads, value and certificate, and checks every capacity and rule. Fields that the result leaves
 * out are not checked, so another solver's answer needs only `knapsacks`. Throws `InputError` if that is missing.
 */
export function verify(instance: Instance | TypedInstance, result: unknown): Verification {
  const checked = check(instance);
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse("result", 'expected an object with a list "knapsacks"');
  if (!isAbsent(result.version) && result.version !== 1)
    refuse("result.version", `this release reads version 1, found ${show(result.version)}`);
  const problems: string[] = [];
  const fault = (place: string, message: string): void =>
    void (problems.length < MOST_FAULTS && problems.push(`${place}: ${message}`));
  const hasAnswer = result.status !== "infeasible" && result.status !== "unknown";
  const value = new PlanCheck(checked, fault, "").run(result, hasAnswer);
  for (const [at, plan] of (Array.isArray(result.alternatives) ? result.alternatives : []).entries()) {
    if (isRow(plan) && Array.isArray(plan.knapsacks))
      new PlanCheck(checked, fault, `alternatives[${at}].`).run(plan, true);
    else fault(`alternatives[${at}]`, 'expected an object with a list "knapsacks"');
  }
  if (!hasAnswer && !checked.rules.required.includes(1))
    fault("status", `is ${result.status}, but nothing is required, so an answer exists`);
  const bound = isAbsent(result.certificate) ? null : certifiedBound(checked, result.certificate, fault);
  checkClaims(result, value, hasAnswer ? bound : null, fault);
  return { ok: problems.length === 0, problems, value, certifiedBound: bound };
}

function checkClaims(result: Row, value: number, certified: number | null, fault: Fault): void {
  const { status, upperBound, gap, certificate } = result;
  if (!isAbsent(status) && !["optimal", "feasible", "infeasible", "unknown"].includes(status as string))
    fault("status", `${show(status)} is not a status`);
  if (isAbsent(upperBound)) return;
  if (!isAmount(upperBound)) {
    fault("upperBound", `expected a number, found ${show(upperBound)}`);
    return;
  }
  if (upperBound < value) fault("upperBound", `${upperBound} is below the value ${value}`);
  if (status === "optimal" && upperBound > value)
    fault("status", `is optimal, but the bound ${upperBound} is above the value ${value}`);
  const trueGap = upperBound > 0 ? (upperBound - value) / upperBound : 0;
  if (!isAbsent(gap) && !(Math.abs(Number(gap) - trueGap) <= BOUND_TOLERANCE))
    fault("gap", `is ${show(gap)}, but value and bound give ${trueGap}`);
  if (certified === null || !isRow(certificate)) return;
  const least = certified * (1 - BOUND_TOLERANCE);
  if (!(Number(certificate.bound) >= least))
    fault("certificate.bound", `is ${show(certificate.bound)}, but its prices prove only ${certified}`);
  if (certificate.boundSource !== "search" && upperBound < least)
    fault("upperBound", `is ${upperBound}, but the certificate proves only ${certified}`);
}

class PlanCheck {
  private readonly knapsackOf: Int32Array;

  constructor(
    private readonly checked: Checked,
    private readonly report: Fault,
    private readonly prefix: string,
  ) {
    this.knapsackOf = new Int32Array(checked.cost.length).fill(-1);
  }

  #fault(place: string, message: string): void {
    this.report(this.prefix + place, message);
  }

  /** Returns the plan's true value. */
  run(plan: Row, hasAnswer: boolean): number {
    const { checked, knapsackOf } = this;
    const { covers, profit, rules } = checked;
    this.#readAssignment(plan.knapsacks as unknown[]);
    this.#checkLoads(plan);
    const covered = new Uint8Array(profit.length);
    knapsackOf.forEach((k, j) => {
      if (k < 0 && rules.required[j] && hasAnswer)
        this.#fault("knapsacks", `the required set ${show(nameOf(checked, "sets", j))} is in no knapsack`);
      for (let e = covers.start[j]; k >= 0 && e < covers.start[j + 1]; e++) covered[covers.index[e]] = 1;
    });
    const places = decimalPlaces(profit);
    const value = fromUnits(
      profit.reduce((total, own, i) => (covered[i] ? total + toUnits(own, places) : total), 0n),
      places,
    );
    if (!isAbsent(plan.value) && plan.value !== value)
      this.#fault("value", `is ${show(plan.value)}, but the sets cover ${value}`);
    this.#checkList("unassigned", plan.unassigned, "sets", knapsackOf.length, (j) => knapsackOf[j] < 0);
    this.#checkList("uncovered", plan.uncovered, "items", covered.length, (i) => covered[i] === 0);
    return value;
  }

  #readAssignment(entries: readonly unknown[]): void {
    const { checked } = this;
    const { excluded, access, allowed } = checked.rules;
    const [findKnapsack, takeCopy] = [finder(checked, "knapsacks"), copyDispenser(checked)];
    const lists = allowed.map((list) => new Set(list));
    const seen = new Set<number>();
    for (const [at, entry] of entries.entries()) {
      const k = isRow(entry) ? findKnapsack(entry.id) : -1;
      if (!isRow(entry) || !Array.isArray(entry.sets))
        this.#fault(`knapsacks[${at}]`, 'expected an object with a list "sets"');
      else if (k < 0 || seen.has(k))
        this.#fault(`knapsacks[${at}].id`, `${show(entry.id)} ${k < 0 ? "is not in the instance" : "is repeated"}`);
      else {
        seen.add(k);
        for (const id of entry.sets) {
          const j = takeCopy(id);
          const blame = (message: string): void => this.#fault(`knapsacks[${at}].sets`, `${show(id)} ${message}`);
          if (j < 0) blame(j === -1 ? "is not in the instance" : "is assigned more often than it exists");
          else if (excluded[j]) blame("is excluded");
          else if (access[j] >= 0 && !lists[access[j]].has(k)) blame(`may not go into ${show(entry.id)}`);
          if (j >= 0) this.knapsackOf[j] = k;
        }
      }
    }
  }

  #checkLoads(plan: Row): void {
    const { checked, knapsackOf } = this;
    const { cost, capacity, clusterCapacity, clusterOf, rules } = checked;
    const places = decimalPlaces(cost, capacity, clusterCapacity);
    const tiers = [
      { list: "knapsacks", limits: capacity, slots: rules.knapsackSlots, of: (k: number) => k },
      { list: "clusters", limits: clusterCapacity, slots: rules.clusterSlots, of: (k: number) => clusterOf[k] },
    ] as const;
    for (const { list, limits, slots, of } of tiers) {
      const loads = Array.from(limits, () => 0n);
      const held = new Int32Array(limits.length);
      knapsackOf.forEach((k, j) => {
        if (k < 0 || of(k) < 0) return;
        loads[of(k)] += toUnits(cost[j], places);
        held[of(k)]++;
      });
      limits.forEach((limit, at) => {
        const [name, over] = [show(nameOf(checked, list, at)), loads[at] - toUnits(limit, places)];
        if (over > 0n) this.#fault(list, `${name} is over its capacity ${limit} by ${fromUnits(over, places)}`);
        if (held[at] > slots[at]) this.#fault(list, `${name} holds ${held[at]} sets, over its maxSets ${slots[at]}`);
      });
      const find = finder(checked, list);
      for (const [at, entry] of (Array.isArray(plan[list]) ? plan[list] : []).entries()) {
        const index = isRow(entry) ? find(entry.id) : -1;
        if (index < 0 && list === "clusters") this.#fault(`${list}[${at}]`, "is not a cluster of the instance");
        if (index < 0) continue;
        for (const [key, truth] of [
          ["load", fromUnits(loads[index], places)],
          ["capacity", limits[index]],
        ] as const) {
          if (!isAbsent(entry[key]) && entry[key] !== truth)
            this.#fault(`${list}[${at}].${key}`, `is ${show(entry[key])}, but should be ${truth}`);
        }
      }
    }
    const chosen = knapsackOf.reduce((count, k) => count + (k < 0 ? 0 : 1), 0);
    if (chosen > rules.totalSlots)
      this.#fault("knapsacks", `${chosen} sets are chosen, over the instance's maxSets ${rules.totalSlots}`);
  }

  #checkList(
    key: string,
    claimed: unknown,
    list: "sets" | "items",
    count: number,
    belongs: (index: number) => boolean,
  ): void {
    if (isAbsent(claimed)) return;
    const balance = new Map<string, number>();
    const tally = (id: unknown, step: number): unknown =>
      balance.set(String(id), (balance.get(String(id)) ?? 0) + step);
    for (let index = 0; index < count; index++) if (belongs(index)) tally(nameOf(this.checked, list, index), 1);
    for (const id of Array.isArray(claimed) ? claimed : []) tally(typeof id === "object" ? show(id) : id, -1);
    const wrong = [...balance].filter(([, left]) => left !== 0).map(([id]) => show(id));
    if (wrong.length > 0) this.#fault(key, `does not match the knapsacks for ${abridge(wrong)}`);
  }
}
