/** Value and bound as two lines over a shared horizontal axis. */

import { figure } from "../figures.js";
import { html, legend, type Markup, px, roundStep } from "./markup.js";

export interface Moment {
  readonly at: number;
  readonly value: number;
  readonly bound: number;
}

export interface Captions {
  /** Of the horizontal axis. */
  readonly label: string;
  /** Whether a line holds its level until the next moment. */
  readonly steps: boolean;
  /** What the moments' `value` is, with its unit. */
  readonly objective: string;
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [960, 260, 92, 24, 12, 44];

interface Axis {
  readonly ticks: number[];
  readonly place: (value: number) => number;
}

/** Maps the range `low` … `high`, extended down to a round number, onto the pixels `from` … `to`. */
function axis(low: number, high: number, from: number, to: number): Axis {
  const step = roundStep(Math.max((high - low) / 6, high * 1e-9) || 1);
  const first = Math.floor(low / step);
  const count = Math.max(1, high / step - first);
  return {
    ticks: Array.from({ length: Math.floor(count + 1e-9) + 1 }, (_, n) => Number(((first + n) * step).toPrecision(12))),
    place: (value) => px(from + (to - from) * Math.max(0, Math.min(2, (value / step - first) / count))),
  };
}

function grid(x: Axis, y: Axis, label: string): Markup {
  const rows = y.ticks.map(
    (tick) =>
      html`<path class="grid" d="M${LEFT} ${y.place(tick)}H${WIDTH - RIGHT}"/><text x="${LEFT - 8}" y="${y.place(tick) + 4}" text-anchor="end">${figure(tick)}</text>`,
  );
  const columns = x.ticks.map(
    (tick) => html`<text x="${x.place(tick)}" y="${HEIGHT - BOTTOM + 18}" text-anchor="middle">${tick}</text>`,
  );
  return html`${rows}${columns}<text x="${(LEFT + WIDTH - RIGHT) / 2}" y="${HEIGHT - 4}" text-anchor="middle">${label}</text>`;
}

/** A percentage that rises in steps. */
export function curve(steps: readonly (readonly [at: number, percent: number])[], label: string): Markup {
  const x = axis(0, steps[steps.length - 1][0], LEFT, WIDTH - RIGHT);
  const y = axis(0, 100, HEIGHT - BOTTOM, TOP);
  const path = steps.map(([at, percent]) => `H${x.place(at)}V${y.place(percent)}`).join("");
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Percent by ${label}">
${grid(x, y, label)}<g class="good" stroke-width="2"><path d="M${LEFT} ${HEIGHT - BOTTOM}${path}"/></g></svg>`;
}

/**
 * The vertical axis shows `low` … `high`, and a line above that is out of sight.
 */
export function chart(
  moments: readonly Moment[],
  [low, high]: readonly [number, number],
  { label, steps, objective }: Captions,
): Markup {
  const x = axis(steps ? 0 : moments[0].at, moments[moments.length - 1].at, LEFT, WIDTH - RIGHT);
  const y = axis(low, high, HEIGHT - BOTTOM, TOP);
  const line = (key: "value" | "bound", kind: string, dashes: string): Markup => {
    const points = moments.map((moment) => [x.place(moment.at), y.place(moment[key])]);
    const path = points.map(([a, b], n) => (n === 0 ? `M${a} ${b}` : steps ? `H${a}V${b}` : `L${a} ${b}`));
    const dots = (steps ? points.slice(-1) : points).map(([a, b]) => html`<circle cx="${a}" cy="${b}" r="2.5"/>`);
    return html`<g class="${kind}" stroke-width="2"><path stroke-dasharray="${dashes}" stroke-width="${key === "bound" ? 4 : 2}" d="${path}"/>${dots}</g>`;
  };
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The ${objective} and its bound by ${label}">
${grid(x, y, label)}
    ${line("bound", "warn", "2 7")}${line("value", "good", "none")}</svg>
    ${legend([
      ["good", `${objective} of the best plan found`],
      ["warn", "proved bound"],
    ])}`;
}
