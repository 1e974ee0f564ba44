/** What each item holds against its need, as bars. */

import type { Checked } from "../../model/checked.js";
import type { NamedInstance } from "../../model/instance.js";
import type { Plan } from "../../model/result.js";
import { type Need, needsOf } from "../output/needs.js";
import { counted, figure, roundedFigure } from "../output/wording.js";
import { html, type Markup, px } from "./markup.js";

const MAX_NEEDS = 60;

function bar({ name, held, need, isMet }: Need): Markup {
  return html`<div class="knapsack"><div class="row"><span>${name}</span><span>${roundedFigure(held)} of ${roundedFigure(need)}${isMet ? "" : ", short"}</span></div>
<div class="bar"><i class="${isMet ? "met" : "unmet"}" style="width:${px(100 * Math.min(1, held / need))}%"></i></div></div>`;
}

export function needsSection(instance: NamedInstance, checked: Checked, plan: Plan): Markup | false {
  if (!checked.degrees) return false;
  if (checked.degrees.coverage === "best") {
    const partly = plan.short ?? [];
    const mean = partly.reduce((total, { held }) => total + held, 0) / partly.length;
    const fully = checked.profit.length - partly.length - plan.uncovered.length;
    return html`<h2>Degrees of coverage</h2><p>${counted(fully, "item")} covered fully, ${figure(partly.length)} in part${partly.length > 0 && ` (${(100 * mean).toFixed(0)}% on average)`}, and ${figure(plan.uncovered.length)} not at all.</p>`;
  }
  const { needs, metCount, count } = needsOf(instance, checked, plan, MAX_NEEDS);
  return html`<h2>Needs</h2><p>${figure(metCount)} of ${counted(count, "need")} met.
<span class="soft">${count > MAX_NEEDS ? `These ${MAX_NEEDS} items hold the smallest share of theirs.` : "The smallest share comes first."}</span></p>
<div class="pair">${needs.map(bar)}</div>`;
}
