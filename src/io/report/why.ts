/** Why this answer: what each chosen set adds, as a waterfall, and what keeps the rest out. */

import { type Explanation, explainChecked } from "../../explain/explain.js";
import type { RankedSet } from "../../explain/ranking.js";
import { type Checked, totalProfit } from "../../model/checked.js";
import { COST, SETS } from "../../model/limits.js";
import type { Plan } from "../../model/result.js";
import { counted, figure, limitName, shareText, shortFigure } from "../output/wording.js";
import { html, type Markup, px, table } from "./markup.js";

const MAX_STEPS = 20;
const MAX_LIMITS = 10;

function waterfall(ranking: readonly RankedSet[], total: number): Markup {
  const { cumulative: value } = ranking[ranking.length - 1];
  const shown = ranking.slice(0, ranking.length === MAX_STEPS + 1 ? undefined : MAX_STEPS);
  const [valueOffset, reached] = [ranking[0].cumulative - ranking[0].gain, shown[shown.length - 1].cumulative];
  const percent = (amount: number): number => (value > 0 ? px((100 * amount) / value) : 0);
  const step = (name: string, gain: number, cumulative: number): Markup =>
    html`<div class="step"><span>${name}</span><div class="bar"><i style="margin-left:${percent(cumulative - gain)}%;width:${percent(gain)}%"></i></div>
      <span>+${shortFigure(Number(gain.toPrecision(15)))}</span><span class="soft">${shareText(cumulative, total)}</span></div>`;
  const rest = ranking.length - shown.length;
  return html`<h2>What each set adds</h2>
    <p class="soft">The sets are in order of added value. The last column is the share covered so far.</p>
    <div class="steps" role="img" aria-label="The value that each chosen set adds">${valueOffset > 1e-12 * value && step("Existing sets", valueOffset, valueOffset)}
    ${shown.map(({ set, gain, cumulative }) => step(set, gain, cumulative))}
    ${rest > 0 && step(counted(rest, "more set"), value - reached, value)}</div>`;
}

export function whySection(checked: Checked, result: Plan): Markup {
  const { ranking, tight, missed: items } = explainChecked(withLimitsOf(checked, result), result) as Explanation;
  const limits = tight
    .slice(0, MAX_LIMITS)
    .map((tightLimit) => [limitName(tightLimit), `${figure(tightLimit.used)} of ${figure(tightLimit.limit)}`]);
  const ways = items.flatMap(({ item, set, cost }) =>
    set === null || !checked.hasSets ? [] : [[`${item}, by ${set}`, figure(cost as number)]],
  );
  const blocks = [
    limits.length > 0 &&
      html`<div>${table(["Limits that keep a useful set out", "Used"], limits)}
      ${tight.length > MAX_LIMITS && html`<p class="soft">and ${counted(tight.length - MAX_LIMITS, "more limit")}</p>`}</div>`,
    ways.length > 0 && html`<div>${table(["Cheapest way to cover what is missed", "Cost"], ways)}</div>`,
  ];
  return html`${ranking.length > 0 && waterfall(ranking, totalProfit(checked))}
    ${blocks.some(Boolean) && html`<h2>Why not more</h2><div class="pair">${blocks}</div>`}`;
}

/** A point of a sweep was solved with other limits than the instance's, and states them. */
export function withLimitsOf(checked: Checked, plan: Plan): Checked {
  const { limits, resources } = checked;
  const owners = [...plan.knapsacks, ...plan.clusters, { limits: plan.limits, capacity: Infinity }];
  const capacity = limits.capacity.map((limitCapacity, limit) => {
    const [owner, resource] = [owners[limits.node[limit]], limits.resource[limit]];
    return (
      (resource === COST
        ? owner?.capacity
        : resource === SETS
          ? limitCapacity
          : owner?.limits?.[resources[resource]]) ?? limitCapacity
    );
  });
  return { ...checked, limits: { ...limits, capacity } };
}
