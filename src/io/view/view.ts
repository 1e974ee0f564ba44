/** The one view of an answer, from the instance and the result alone. */

import { checkFor } from "../../check/for-result.js";
import type { Checked } from "../../model/checked.js";
import type { NamedInstance } from "../../model/instance.js";
import { type AnyResult, hasAnswer, isNearest } from "../../model/result.js";
import { furtherRulesText } from "../../model/rule-texts.js";
import { Facts } from "./facts.js";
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
import type { AnswerView, PlanView } from "./types.js";
import { Words } from "./words.js";

function planOf(facts: Facts): PlanView {
  const { checked, result } = facts;
  const objective = objectiveOf(facts);
  return {
    headline: headlineOf(facts),
    tiles: tilesOf(facts),
    objective,
    loads: loadsOf(facts),
    changes: changesOf(facts),
    remarks: remarksOf(facts, objective),
    lists: {
      chosen: chosenList(facts, objective),
      leftOut: leftOutList(facts),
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
export function viewAnswer(instance: NamedInstance, result: AnyResult): AnswerView {
  return viewChecked(instance, checkFor(instance, result), result);
}

export function viewChecked(instance: NamedInstance, checked: Checked, result: AnyResult): AnswerView {
  const search = searchOf(result);
  if (!hasAnswer(result)) {
    const words = new Words(checked);
    const reason = whyNoPlan(result, words);
    return { names: words.names, firstLine: reason, proof: reason, search, plan: null };
  }
  const facts = new Facts(instance, checked, result);
  return {
    names: facts.words.names,
    firstLine: figuresLine(facts),
    proof: proofOf(facts),
    search,
    plan: planOf(facts),
  };
}
