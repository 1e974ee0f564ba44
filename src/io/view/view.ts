/** The one view of an answer, from the instance and the result alone. */

import { checkForAnyGoal } from "../../check/for-result.js";
import type { AssignInstance } from "../../model/assign-instance.js";
import { isAssign } from "../../model/assign-result.js";
import type { Assignable } from "../../model/assign-terms.js";
import type { Checked } from "../../model/checked.js";
import type { NamedInstance } from "../../model/instance.js";
import { hasAnswer, isNearest } from "../../model/result.js";
import { furtherRulesText } from "../../model/rule-texts.js";
import type { ShownInstance, ShownResult } from "../shown.js";
import { viewAssignment } from "./assign/view.js";
import { Facts, withLimitsOf } from "./facts.js";
import { groupList } from "./group-list.js";
import { headlineOf, objectiveOf, tilesOf } from "./headline.js";
import { leftOutList, needsList, tripsList } from "./item-lists.js";
import { pricesList, tightList } from "./limit-lists.js";
import { loadsOf } from "./loads.js";
import { mapOf } from "./map.js";
import { figuresLine, proofOf, searchOf, whyNoPlan } from "./proof.js";
import { changesOf, remarksOf } from "./rosters.js";
import { neededList, tightRuleList } from "./rule-lists.js";
import { chosenList, unchosenList } from "./set-lists.js";
import { fartherList, servingList, sitesList } from "./site-lists.js";
import type { AnswerView, PlanView } from "./types.js";
import { Words } from "./words.js";

function planOf(facts: Facts): PlanView {
  const { checked, result } = facts;
  const objective = objectiveOf(facts);
  const crowding = facts.crowding();
  return {
    headline: headlineOf(facts),
    tiles: tilesOf(facts),
    objective,
    loads: loadsOf(facts),
    changes: changesOf(facts),
    remarks: remarksOf(facts, objective),
    lists: {
      chosen: checked.sites ? servingList(facts, crowding) : chosenList(facts, objective),
      leftOut: leftOutList(facts),
      ...(crowding && { sites: sitesList(facts, crowding) }),
      ...(crowding && isNearest(result) && { farther: fartherList(facts, crowding) }),
      ...(checked.degrees && { needs: needsList(facts, checked.degrees) }),
      ...(isNearest(result) && { trips: tripsList(facts, result) }),
      ...(checked.hasSets && { unchosen: unchosenList(facts) }),
      ...(checked.groups && result.groups && { groups: groupList(facts, checked.groups) }),
      ...(furtherRulesText(checked) !== null && { needed: neededList(facts), tightRules: tightRuleList(facts) }),
      tight: tightList(facts),
      prices: pricesList(facts),
    },
    map: () => mapOf(facts),
  };
}

/** An answer in the data's own words, with its units and rounding, as the summary, the report and the page show it. */
export function viewAnswer(instance: ShownInstance, result: ShownResult): AnswerView {
  return viewChecked(instance, checkForAnyGoal(instance, result), result);
}

export function viewChecked(instance: ShownInstance, checked: Checked, result: ShownResult): AnswerView {
  const search = searchOf(result);
  if (!hasAnswer(result)) {
    const words = new Words(checked);
    const reason = whyNoPlan(result, words);
    return { names: words.names, firstLine: reason, proof: reason, search, plan: null };
  }
  if (isAssign(result)) return { ...viewAssignment(instance as AssignInstance, checked as Assignable, result), search };
  const facts = new Facts(instance as NamedInstance, withLimitsOf(checked, result), result);
  return {
    names: facts.words.names,
    firstLine: figuresLine(facts),
    proof: proofOf(facts),
    search,
    plan: planOf(facts),
  };
}
