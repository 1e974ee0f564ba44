/** Knapsacks as load bars inside their clusters. */

import { abridge } from "../../base/errors.js";
import type { Checked } from "../../model/checked.js";
import type { ClusterLoad, KnapsackLoad, Plan } from "../../model/result.js";
import { counted, figure, foldCopies, type Tier, tiersOf, usesOf } from "../output/wording.js";
import { html, type Markup, px } from "./markup.js";

/** Cards shown open, further cards behind a fold, and bars on one card. The rest are counted, not drawn. */
const OPEN_CARDS = 6;
const MAX_CARDS = 120;
const MAX_BARS = 12;
const MAX_RESOURCES = 5;
/** With more knapsacks than this, their sets are counted, not named. */
const MAX_NAMED = 40;

function meter(label: string, load: number, capacity: number, note = ""): Markup {
  const percent = capacity > 0 ? px((100 * load) / capacity) : 0;
  return html`<div class="row"><span>${label}</span><span>${note}${figure(load)} of ${figure(capacity)}</span></div><div class="bar"><i style="width:${percent}%"></i></div>`;
}

function useMeters(owner: Pick<Plan, "limits" | "used">): Markup {
  const { shown, more } = usesOf(owner, MAX_RESOURCES);
  return html`${shown.map(({ name, load, capacity }) => html`<div class="use">${meter(name, load, capacity)}</div>`)}
    ${more > 0 && html`<p class="soft">and ${counted(more, "more limit")}</p>`}`;
}

function bar(owner: ClusterLoad, note = ""): Markup {
  return html`${meter(owner.id, owner.load, owner.capacity, note)}${useMeters(owner)}`;
}

function card({ cluster, knapsacks, path }: Tier, named: boolean): Markup {
  const row = (knapsack: KnapsackLoad): Markup =>
    named
      ? html`<div class="knapsack">${bar(knapsack)}<p class="soft">${abridge(foldCopies(knapsack.sets), 60) || "empty"}</p></div>`
      : html`<div class="knapsack">${bar(knapsack, `${counted(knapsack.sets.length, "set")} · `)}</div>`;
  const hidden = knapsacks.length - MAX_BARS;
  return html`<div class="card">${path.length > 0 && html`<p class="soft">in ${path.join(" › ")}</p>`}${cluster && html`<div class="cluster">${bar(cluster)}</div>`}
    ${knapsacks.slice(0, MAX_BARS).map(row)}${hidden > 0 && html`<p class="soft">and ${counted(hidden, "more knapsack")}</p>`}</div>`;
}

/** Knapsacks outside every cluster are dealt onto as many cards as they need. */
function deal(tier: Tier): Tier[] {
  if (tier.cluster) return [tier];
  return Array.from({ length: Math.ceil(tier.knapsacks.length / MAX_BARS) }, (_, n) => ({
    ...tier,
    knapsacks: tier.knapsacks.slice(n * MAX_BARS, (n + 1) * MAX_BARS),
  }));
}

export function loadsSection(checked: Checked, result: Plan): Markup {
  const tiers = tiersOf(checked, result).flatMap(deal);
  const cards = (from: number, to: number): Markup =>
    html`<div class="cards">${tiers.slice(from, to).map((tier) => card(tier, result.knapsacks.length <= MAX_NAMED))}</div>`;
  const beyond = (from: number): string =>
    counted(
      tiers.slice(from).reduce((count, { knapsacks }) => count + knapsacks.length, 0),
      "more knapsack",
    );
  const rest = tiers.length > MAX_CARDS && html`<p class="soft">The plan file lists ${beyond(MAX_CARDS)}.</p>`;
  return html`<h2>Loads</h2>${result.limits && html`<div class="card whole"><h3>In all</h3>${useMeters(result)}</div>`}
    ${result.existing && html`<p class="soft">Existing: ${abridge(foldCopies(result.existing), 60)}</p>`}${cards(0, OPEN_CARDS)}
    ${tiers.length > OPEN_CARDS && html`<details><summary><p style="display:inline-block">${beyond(OPEN_CARDS)}</p></summary>${cards(OPEN_CARDS, MAX_CARDS)}${rest}</details>`}`;
}
