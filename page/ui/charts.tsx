/** The two line charts: value and bound over time, and value against the budget. */

import type { Progress } from "coverpack";
import type { ComponentChildren, JSX } from "preact";
import { figure, roundStep } from "../figures.js";
import type { Answer } from "../protocol.js";
import type { SolverState } from "./use-solver.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [460, 200, 62, 18, 10, 38];
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });

type Range = readonly [low: number, high: number];
type Place = (x: number, y: number) => [x: number, y: number];

function axis([low, high]: Range, from: number, to: number): { ticks: number[]; place(value: number): number } {
  const step = roundStep(Math.max((high - low) / 4.5, Math.abs(high) * 1e-4) || 1);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step - 1e-9) - first);
  return {
    ticks: Array.from({ length: count + 1 }, (_, at) => (first + at) * step),
    place: (value) => from + (to - from) * Math.max(0, Math.min(1, (value / step - first) / count)),
  };
}

function Chart(props: {
  x: Range;
  y: Range;
  xLabel: string;
  description: string;
  draw(place: Place): ComponentChildren;
}): JSX.Element {
  const [x, y] = [axis(props.x, LEFT, WIDTH - RIGHT), axis(props.y, HEIGHT - BOTTOM, TOP)];
  return (
    <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img">
      <title>{props.description}</title>
      {y.ticks.map((tick) => (
        <g key={tick}>
          <path class="grid" d={`M${LEFT} ${y.place(tick)}H${WIDTH - RIGHT}`} />
          <text x={LEFT - 6} y={y.place(tick) + 4} text-anchor="end">
            {COMPACT.format(tick)}
          </text>
        </g>
      ))}
      {x.ticks.map((tick) => (
        <text key={tick} x={x.place(tick)} y={HEIGHT - BOTTOM + 16} text-anchor="middle">
          {COMPACT.format(tick)}
        </text>
      ))}
      <text x={(LEFT + WIDTH - RIGHT) / 2} y={HEIGHT - 4} text-anchor="middle">
        {props.xLabel}
      </text>
      {props.draw((a, b) => [x.place(a), y.place(b)])}
    </svg>
  );
}

export function ProgressChart({ history }: { history: readonly Progress[] }): JSX.Element | null {
  const last = history[history.length - 1];
  const name = last.distance !== undefined ? "distance" : last.cost !== undefined ? "cost" : "value";
  const best = last[name] as number;
  // The first answers and bounds are far off, and would flatten all that follows.
  const moments = history.filter((moment) => Math.abs((moment[name] ?? Infinity) - best) <= best / 2);
  if (moments.length === 0 || best === 0) return null;
  const first = moments[0][name] as number;
  const beyond = last.bound + (name === "value" ? 1 : -1) * Math.max(Math.abs(last.bound - first), 0.005 * best);
  const steps = (place: Place, key: typeof name | "bound"): string =>
    moments
      .map((moment) => place(moment.seconds, moment[key] as number))
      .map(([x, y], at) => (at === 0 ? `M${x} ${y}h0` : `H${x}V${y}`))
      .join("");
  return (
    <>
      <h3>How the {name} and its bound closed</h3>
      <Chart
        x={[0, last.seconds]}
        y={[Math.max(0, Math.min(first, beyond)), Math.max(first, beyond)]}
        xLabel="seconds"
        description={`The ${name} is ${figure(best)}, and the bound is ${figure(last.bound)}.`}
        draw={(place) => [
          <path key="bound" class="bound" d={steps(place, "bound")} />,
          <path key="line" class="line" d={steps(place, name)} />,
        ]}
      />
      <p class="legend">
        <span>
          <i class="key-line" /> best plan so far
        </span>
        <span>
          <i class="key-bound" /> proved bound
        </span>
      </p>
    </>
  );
}

export function CurveChart({ solver, answer }: { solver: SolverState; answer: Answer }): JSX.Element {
  const points = solver.curve.toSorted((a, b) => a.budget - b.budget);
  const name = answer.goal === "nearest" ? "Distance" : "Value";
  const max = (key: "budget" | "value"): number => Math.max(...points.map((point) => point[key]));
  const draw = (place: Place): ComponentChildren => [
    <path
      key="line"
      class="line"
      d={`M${points.map(({ budget, value }) => place(budget, value).join(" ")).join("L")}`}
    />,
    points.map(({ budget, value, isCurrent }) => {
      const [cx, cy] = place(budget, value);
      return (
        <g key={`${budget} ${value}`}>
          <circle class={isCurrent ? "current" : "point"} cx={cx} cy={cy} r={isCurrent ? 6 : 3.5}>
            <title>{`${figure(value)} for ${figure(budget)}`}</title>
          </circle>
          {isCurrent && (
            <text x={Math.min(cx + 30, WIDTH - 30)} y={cy + (cy < HEIGHT / 2 ? 22 : -12)} text-anchor="middle">
              this plan
            </text>
          )}
        </g>
      );
    }),
  ];
  return (
    <>
      <h3>What more or less money buys</h3>
      {points.length > 0 ? (
        <Chart
          x={[0, max("budget")]}
          y={[0, max("value")]}
          xLabel={`${name} against the money ${answer.goal === "cheapest" ? "spent" : "allowed"}, from short runs`}
          description={points.map(({ budget, value }) => `${figure(value)} for ${figure(budget)}`).join("; ")}
          draw={draw}
        />
      ) : (
        <button type="button" disabled={solver.isRunning} onClick={solver.drawCurve}>
          Draw the curve
        </button>
      )}
    </>
  );
}
