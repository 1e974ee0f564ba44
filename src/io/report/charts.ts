/** The report's two charts of one result: how the search closed its gap, and the share that is served within each distance. */

import { sequence, sortBy, sum } from "../../base/arrays.js";
import { type Checked, nameOf } from "../../model/checked.js";
import type { NearestResult } from "../../model/result.js";
import type { ShownResult } from "../shown.js";
import type { ShownObjective } from "../view/types.js";
import { labelled, Words } from "../view/words.js";
import { html, type Markup } from "./markup.js";
import { chart, curve } from "./plot.js";

/** The curve has about this many steps. */
const CURVE_STEPS = 200;

/** By goal: the key of a moment that holds its objective. */
const KEY_OF = { cheapest: "cost", nearest: "distance", assign: "objective" } as const;

export function historyChart(result: ShownResult, { name, unit, amount, factor }: ShownObjective): Markup | false {
  const key = "goal" in result ? KEY_OF[result.goal] : "value";
  const [best, bound] = [amount * factor, ("upperBound" in result ? result.upperBound : result.lowerBound) * factor];
  // The first answers and bounds are far off, and would flatten all that follows.
  const moments = result.stats.history
    .map((moment) => ({ at: moment.seconds, value: (moment[key] ?? Infinity) * factor, bound: moment.bound * factor }))
    .filter(({ value }) => Math.abs(value - best) <= best / 2)
    .concat({ at: result.stats.seconds, value: best, bound });
  if (best === 0) return false;
  const first = moments[0].value;
  const beyond = bound + (key === "value" ? 1 : -1) * Math.max(Math.abs(bound - first), 0.005 * best);
  const range = [Math.max(0, Math.min(first, beyond)), Math.max(first, beyond)] as const;
  return chart(moments, range, { label: "seconds", steps: true, objective: labelled(name, unit) });
}

export function shareSection(checked: Checked, { served = [], worstDistance }: NearestResult): Markup | false {
  const words = new Words(checked, worstDistance);
  const profitOf = new Map(Array.from(checked.profit, (profit, i) => [nameOf(checked, "items", i), profit]));
  const weights = served.map(({ item }) => profitOf.get(item) ?? 0);
  const total = sum(weights);
  if (total === 0) return false;
  const steps: [distance: number, percent: number][] = [[0, 0]];
  let reached = 0;
  for (const at of sortBy(
    sequence(served.length),
    served.map(({ distance }) => distance),
  ).filter((own) => weights[own] > 0)) {
    reached += weights[at];
    const { distance } = served[at];
    if (steps.length > 1 && distance - steps[steps.length - 2][0] < worstDistance / CURVE_STEPS) steps.pop();
    steps.push([distance, (100 * reached) / total]);
  }
  const within = (percent: number): string =>
    words.distance(steps.find(([, share]) => share >= percent)?.[0] ?? worstDistance);
  const { distanceUnit: unit, distanceFactor, names } = words;
  return html`<h2>Share served within each distance</h2>
<p class="soft">In percent of the ${names.profit || (words.countsItems ? names.items : "worth")}. Half is served within about ${within(50)}, and nine tenths within about ${within(90)}.</p>
${curve(
  steps.map(([distance, percent]) => [distance * distanceFactor, percent]),
  labelled("distance", unit),
)}`;
}
