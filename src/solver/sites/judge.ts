/** Turns packings into the caller's sets and service, and judges them on the caller's own numbers. */

import type { PackingJudge } from "../../algorithms/assignment/incumbent.js";
import {
  type FleetJudge,
  measuringWork,
  OUT,
  type Packing,
  type Usage,
} from "../../algorithms/assignment/model/packing.js";
import { isHeld } from "../../algorithms/assignment/model/problem.js";
import { addAmountsOfRow } from "../../base/amount-rows.js";
import { rowOf } from "../../base/arrays.js";
import { memoised } from "../../base/collections.js";
import { type Decimal, exceeds, minus } from "../../base/decimal-sum.js";
import type { Task, Work } from "../../base/work.js";
import { profitByGroup, targetsOnEarnings } from "../../model/groups.js";
import type { Assignment } from "../../model/problem.js";
import { type Service, SiteLoads, UNSERVED } from "../../model/service.js";
import { keepsSlack, slacksOf } from "../../model/side-rows.js";
import { withFollowers } from "../../model/together.js";
import { exactFigure, servedValue } from "./aim.js";
import type { CompiledSites } from "./compile.js";

/** Working on the caller's numbers takes this many times as long as measuring a packing. */
const EXACT_FACTOR = 10;

export class SiteJudge implements PackingJudge {
  readonly worst: number;
  readonly areTiesTrue: boolean;
  readonly fleets: FleetJudge | undefined;
  readonly chargeOf: PackingJudge["chargeOf"];
  /** By accepted packing: the knapsack of each of the caller's sets. */
  private readonly assignments = new WeakMap<Packing, Assignment>();
  /** Whether the problem lacks something that every answer needs: a required set that fits nowhere, or an item that no site can serve. */
  private readonly isHopeless: boolean;
  /** The value if all the problem's items are served. */
  readonly fullValue: Decimal;

  constructor(
    private readonly compiled: CompiledSites,
    private readonly work: Work,
  ) {
    const { checked, aim, placer, charges, items, problem } = compiled;
    this.worst = charges.worst;
    const { required, usable } = placer.problem;
    const lacksItem = checked.distances !== undefined && items.length < checked.profit.filter((own) => own > 0).length;
    this.isHopeless =
      lacksItem || required.some((own, j) => own > usable[j] && (placer.problem.exact.ties?.leaderOf[j] ?? j) === j);
    // Two distances can give one product, unless the profit is a power of two.
    this.areTiesTrue = aim.seeks !== "total" || items.every((i) => Number.isInteger(Math.log2(checked.profit[i])));
    const everyItem = new Int32Array(checked.profit.length).fill(UNSERVED);
    for (const i of items) everyItem[i] = 0;
    this.fullValue = servedValue(checked, everyItem);
    const leadersOf = (fleet: Int32Array): Int32Array => this.#leadersOf(fleet);
    this.fleets = placer.isNeeded
      ? {
          allows: (fleet) => placer.place(leadersOf(fleet)) !== null,
          *refutes(fleet, isWhole): Task<boolean> {
            const sets = leadersOf(fleet);
            return (isWhole && !placer.keepsRules(sets)) || !(yield* placer.fits(sets, isWhole));
          },
        }
      : undefined;
    if (aim.seeks === "worst")
      this.chargeOf = ({ facility, slotOf }) =>
        slotOf.reduce<number>((most, slot, item) => Math.max(most, problem.arcs.chargeOf(item, facility[slot])), 0);
  }

  #leadersOf(fleet: Int32Array): Int32Array {
    const { sites, bare } = this.compiled;
    return fleet
      .map((k) => sites[k])
      .filter((j) => bare.problem.usable[j] === 1)
      .sort();
  }

  readonly serviceOf = memoised(({ facility, slotOf }: Packing): Service => {
    const { checked, items, sites } = this.compiled;
    const service = new Int32Array(checked.profit.length).fill(UNSERVED);
    for (let item = 0; item < items.length; item++)
      if (slotOf[item] !== OUT) service[items[item]] = sites[facility[slotOf[item]]];
    return service;
  });

  /** The leaders of a packing's sets. A free one that serves nothing is left out, unless a rule needs it. */
  private readonly selectionOf = memoised((packing: Packing): Int32Array => {
    const { problem, bare, facilityOf } = this.compiled;
    const { sideRows, required, exact } = bare.problem;
    const isServing = new Uint8Array(problem.facilityCount);
    for (const slot of packing.slotOf) if (slot !== OUT) isServing[packing.facility[slot]] = 1;
    const leaders = this.#leadersOf(packing.facility.filter((k) => isServing[k] === 1 || isHeld(problem, k)));
    const isNeeded = (j: number): boolean => isServing[facilityOf[j]] === 1 || problem.charge[facilityOf[j]] > 0;
    const idle = leaders.filter(
      (j) => !required[j] && !(exact.ties ? [...rowOf(exact.ties.members, j)] : [j]).some(isNeeded),
    );
    if (idle.length === 0 || sideRows.isRounded) return leaders;
    const kept = new Set(leaders);
    const slack = slacksOf(sideRows, (j) => +kept.has(j));
    for (let before = Infinity; kept.size < before; ) {
      before = kept.size;
      for (const j of idle)
        if (keepsSlack(sideRows, slack, j, -1) && kept.delete(j)) addAmountsOfRow(slack, sideRows.bySet, j, -1);
    }
    return Int32Array.from(kept);
  });

  /** The packing must have been accepted. */
  assignmentOf(packing: Packing): Assignment {
    return this.assignments.get(packing) as Assignment;
  }

  identify(packing: Packing): string {
    return this.selectionOf(packing).join();
  }

  accepts(packing: Packing, usage: Usage): boolean {
    const { placer, bare, cautious, charges, problem } = this.compiled;
    if (this.isHopeless) return false;
    const sets = this.selectionOf(packing);
    const assignment = placer.keepsRules(sets) && placer.place(sets);
    if (!assignment) return false;
    this.assignments.set(packing, withFollowers(bare.problem.exact.ties, assignment));
    const isNearLimit = cautious !== null && !usage.fits(problem.itemCount);
    if (!isNearLimit && !charges.profitScale.isRounded) return true;
    this.work.done += EXACT_FACTOR * measuringWork(problem);
    return this.#keepsCapacities(packing) && this.#reachesTargets(this.serviceOf(packing));
  }

  #keepsCapacities(packing: Packing): boolean {
    const { checked, sites } = this.compiled;
    const loads = new SiteLoads(checked, this.serviceOf(packing));
    return packing.facility.every((k) => loads.roomOf(sites[k]) >= 0);
  }

  #reachesTargets(service: Service): boolean {
    const { checked, aim } = this.compiled;
    if (aim.seeks === "cost" && exceeds(aim.least, servedValue(checked, service))) return false;
    const earned = checked.groups ? profitByGroup(checked, checked.groups, (i) => +(service[i] >= 0)) : [];
    return targetsOnEarnings(checked).every(({ group, amount }) => !exceeds(amount, earned[group]));
  }

  /** Its value, its cost or its distance. */
  readonly figureOf = memoised((packing: Packing): Decimal => {
    const { checked, aim, problem, bare } = this.compiled;
    this.work.done += EXACT_FACTOR * measuringWork(problem);
    const chosen = aim.seeks === "cost" ? bare.problem.exact.withMembers(this.selectionOf(packing)) : [];
    return exactFigure(checked, aim, Int32Array.from(chosen), this.serviceOf(packing));
  });

  exactCharge(packing: Packing): Decimal {
    const figure = this.figureOf(packing);
    return this.compiled.aim.seeks === "value" ? minus(this.fullValue, figure) : figure;
  }
}
