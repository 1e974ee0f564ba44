/** Why a plan of `assign` is what it is: what is paid for what, which limits are full, and what stays out or has moved. */

import { indicesWhere, sortBy } from "../base/arrays.js";
import { once } from "../base/collections.js";
import { decimalSum } from "../base/decimal-sum.js";
import type { Row } from "../base/values.js";
import { questionOf } from "../check/assign-question.js";
import { movesOf, type Origin } from "../model/assign-loads.js";
import { type Assignable, chargeIn } from "../model/assign-terms.js";
import { changesBetween, type Placement } from "../model/changes.js";
import { copiesOf, ownerOf } from "../model/checked.js";
import type { Changes } from "../model/result.js";
import { AssignPlanCheck } from "../verify/assign/plan.js";
import type { Fault } from "../verify/fault.js";
import { type LeftOutItem, leftOutFinder } from "./assign-left-out.js";
import { AssignRooms, type Gauge, KNAPSACKS } from "./assign-rooms.js";
import type { TightLimit } from "./tight.js";

/** One copy of a knapsack that holds something. */
export interface KnapsackInUse {
  id: string;
  copy: number;
  /** The copies of items in it. */
  items: number;
  /** What it pays itself, and what its items pay there. */
  ownCharge: number;
  itemCharges: number;
  /** Its fullest limit, as in `tight`, and the share of that which is used. */
  fullest: string;
  share: number;
}

/** What `explain` says of a result of `assign` alone. */
export interface AssignExplanation {
  /** The parts of the result's `charge`. */
  charges: { knapsacks: number; clusters: number; items: number; moves: number };
  /** In the result's order. */
  knapsacks: KnapsackInUse[];
  /** Up to a hundred of the items that stay out, the most valuable first. */
  leftOut: LeftOutItem[];
  /** Where the result has a start: the copies that are in another knapsack now. */
  moved?: Changes["moved"];
}

const MAX_LEFT_OUT = 100;

/** A plan by index. Each part of its explanation is worked out only if it is asked for. */
export class AssignAnalysis {
  /** With the result's own `optional`. */
  readonly checked: Assignable;
  readonly rooms: AssignRooms;
  /** By item: the copies that are in no knapsack, and do not exist. */
  readonly out: Float64Array;
  private readonly origin: Origin | null;

  /** Without `fault`, what is wrong with the plan is passed over. */
  constructor(
    given: Assignable,
    private readonly result: Row,
    fault: Fault = () => {},
  ) {
    const { checked, origin } = questionOf(given, result);
    const plan = new AssignPlanCheck(checked, origin, fault);
    plan.run({ knapsacks: result.knapsacks }, false);
    this.checked = checked;
    this.origin = origin;
    this.rooms = new AssignRooms(checked, plan.loads);
    this.out = plan.placed.map((copies, item) => (checked.existing[item] ? 0 : copiesOf(checked, item) - copies));
  }

  /** The items that stay out, the greatest loss first. */
  readonly leftOut = once(() => {
    const { profit, rules } = this.checked;
    const order = profit.map((own, item) => (rules.excluded[item] ? 1 : -own * this.out[item]));
    return sortBy(
      indicesWhere(profit.length, (item) => this.out[item] > 0),
      order,
    );
  });

  private readonly finder = once(() => leftOutFinder(this.rooms));

  whyOut(item: number, obstacles?: Set<Gauge>): LeftOutItem {
    return this.finder()(item, this.out[item], obstacles);
  }

  readonly knapsacks = once((): KnapsackInUse[] => {
    const { checked, rooms } = this;
    const shareOf = ({ used, limit }: Gauge): number => (limit > 0 ? used / limit : 0);
    return rooms.loads.map(({ knapsack, copy, items }, at) => {
      const fullest = rooms.ofLoad[at].reduce((best, gauge) => (shareOf(gauge) > shareOf(best) ? gauge : best));
      return {
        id: String(ownerOf(checked, knapsack)),
        copy,
        items: items.length,
        ownCharge: checked.terms.charge[knapsack],
        itemCharges: decimalSum(items.map((item) => chargeIn(checked, item, knapsack))),
        fullest: checked.resources[fullest.resource],
        share: shareOf(fullest),
      };
    });
  });

  readonly charges = once((): AssignExplanation["charges"] => {
    const { checked, origin, rooms } = this;
    const { terms, tree } = checked;
    const { loads, inside } = rooms;
    return {
      knapsacks: decimalSum(loads.map(({ knapsack }) => terms.charge[knapsack])),
      clusters: decimalSum(terms.charge.filter((_, node) => node >= tree.knapsackCount && inside[node].length > 0)),
      items: decimalSum(loads.flatMap(({ knapsack, items }) => items.map((item) => chargeIn(checked, item, knapsack)))),
      moves: origin ? decimalSum([origin.moveCharge], [movesOf(origin, loads)]) : 0,
    };
  });

  /** The limits that have room for no item, and those that leave none for one of the most valuable that stay out. */
  readonly tight = once((): TightLimit[] => {
    const { rooms, checked } = this;
    const gauges = new Set(rooms.full());
    for (const item of this.leftOut().subarray(0, MAX_LEFT_OUT)) this.whyOut(item, gauges);
    // That a knapsack without copies is in use goes without saying.
    const isTrite = ({ node, resource, limit }: Gauge): boolean =>
      resource === KNAPSACKS && node < checked.tree.knapsackCount && limit <= 1;
    return [...gauges].filter((gauge) => !isTrite(gauge)).map((gauge) => rooms.named(gauge));
  });

  explanation(): AssignExplanation {
    const { result, origin } = this;
    const changes = origin
      ? changesBetween(result.start as Placement<string>, result as unknown as Placement<string>)
      : (result.changes as Changes | undefined);
    return {
      charges: this.charges(),
      knapsacks: this.knapsacks(),
      leftOut: Array.from(this.leftOut().subarray(0, MAX_LEFT_OUT), (item) => this.whyOut(item)),
      ...(changes && { moved: changes.moved }),
    };
  }
}
