/** What the parts of the view need to know of a plan of `assign`. */

import { sum } from "../../../base/arrays.js";
import { once } from "../../../base/collections.js";
import type { Row } from "../../../base/values.js";
import { AssignAnalysis } from "../../../explain/assign.js";
import type { AssignInstance } from "../../../model/assign-instance.js";
import type { AssignResult } from "../../../model/assign-result.js";
import type { Assignable } from "../../../model/assign-terms.js";
import { finder } from "../../../model/checked.js";
import type { NamedInstance } from "../../../model/instance.js";
import { figure } from "../../figures.js";
import { Facts, idLabel } from "../facts.js";
import { withCopyNumber } from "../words.js";

export class AssignFacts extends Facts<AssignResult> {
  readonly analysis: AssignAnalysis;
  /** With the result's own `optional`. */
  readonly assignable: Assignable;
  /** Whether nothing has a charge of its own, so that the charge is the number of knapsacks. */
  readonly countsKnapsacks: boolean;

  constructor(
    readonly given: AssignInstance,
    checked: Assignable,
    result: AssignResult,
  ) {
    super(given as NamedInstance, checked, result);
    this.analysis = new AssignAnalysis(checked, result as unknown as Row);
    this.assignable = this.analysis.checked;
    this.countsKnapsacks = !checked.terms.isCharged && !result.optional;
  }

  private readonly findKnapsack = once(() => finder(this.checked, "knapsacks"));

  /** A knapsack without copies needs no number, and the copies of a lone budget need no name. */
  override placeLabel(id: string, copy?: number): string {
    const { counts } = this.assignable.terms;
    if (copy === undefined || (copy === 1 && !(counts[this.findKnapsack()(id)] > 1))) return idLabel(id);
    return counts.length === 1 && id === "budget-1" ? `no. ${copy}` : withCopyNumber(id, copy);
  }

  override ownerLabel(id: string, copy?: number): string {
    return this.placeLabel(id, copy);
  }

  /** "of 5 vans", or with unlimited copies "of the vans". */
  get ofAllKnapsacks(): string {
    const all = sum(this.assignable.terms.counts);
    return `of ${all < Infinity ? figure(all) : "the"} ${this.words.names.knapsacks}`;
  }
}
