/** The tree of loads, and the short lists beside it. */

import { figure } from "../figures.js";
import type { Load, PlanView, Roster } from "../view/types.js";
import { bar, html, type Markup } from "./markup.js";

/** So many lines are shown open, and the rest behind a fold. */
const OPEN_LINES = 60;
/** The entries that all the knapsacks together may name. */
const MAX_ENTRIES = 1000;
const INDENT_PX = 16;

function chips({ entries, count }: Roster, max = Infinity): Markup {
  const shown = entries.slice(0, max);
  return html`${shown.map((entry) => html`<span class="chip">${entry}</span> `)}${count > shown.length && html`<span class="soft">and ${figure(count - shown.length)} more</span>`}`;
}

export function rosters(lists: readonly Roster[]): Markup {
  return html`${lists.map((roster) => html`<p><b>${roster.label}:</b> ${chips(roster)}</p>`)}`;
}

function line(load: Load, maxEntries: number): Markup {
  const { kind, depth, label, meters, charge, count } = load;
  const contents = kind === "knapsack" && (count > 0 ? chips(load, maxEntries) : html`<span class="soft">empty</span>`);
  return html`<div class="load ${kind}"><b style="padding-left:${8 + INDENT_PX * Math.min(depth, 6)}px">${label}</b>
    <div class="meters">${meters.map(({ text, share, note }) => html`<div>${text}${bar(0, share)}<span class="soft">${note}</span></div>`)}${charge && html`<span class="soft">${charge}</span>`}</div><div class="contents">${contents}</div></div>`;
}

export function loadsSection({ title, sentence, isTree, lines, omitted }: PlanView["loads"]): Markup | false {
  const drawn = lines
    .filter(({ meters }) => isTree || meters.length > 0)
    .map((load) => line(load, Math.floor(MAX_ENTRIES / lines.length)));
  const folded = drawn.slice(OPEN_LINES);
  return (
    drawn.length > 0 &&
    html`<h2>${title}</h2><p class="soft">${sentence}</p>${drawn.slice(0, OPEN_LINES)}
    ${folded.length > 0 && html`<details><summary>${figure(folded.length)} more</summary>${folded}</details>`}
    ${omitted > 0 && html`<p class="soft">The plan's file lists ${figure(omitted)} more.</p>`}`
  );
}
