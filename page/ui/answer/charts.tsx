/** The two line charts: the objective and its bound over time, and the objective against the capacity. */

import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { figure, roundStep } from "../../figures.js";
import type { Calls, Point, ShownPlan } from "../../protocol.js";
import { call } from "../client.js";
import { fail } from "../store.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [460, 200, 62, 18, 10, 38];
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });

const LABEL = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
/** With more points than these, only the plan's own has its figure. */
const MAX_LABELS = 8;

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

export function HistoryChart({ plan: { history, objective } }: { plan: ShownPlan }): JSX.Element | null {
  const [last, lastBound] = [history.best.at(-1), history.bound.at(-1)];
  if (!last || !lastBound || last.y === 0) return null;
  // The first answers and bounds are far off, and would flatten all that follows.
  const from = history.best.findIndex(({ y }) => Math.abs(y - last.y) <= last.y / 2);
  const first = history.best[from].y;
  const direction = Math.sign(history.bound[0].y - history.best[0].y) || 1;
  const beyond = lastBound.y + direction * Math.max(Math.abs(lastBound.y - first), 0.005 * last.y);
  const steps = (place: Place, points: readonly Point[]): string =>
    points
      .slice(from)
      .map(({ x, y }) => place(x, y))
      .map(([x, y], at) => (at === 0 ? `M${x} ${y}h0` : `H${x}V${y}`))
      .join("");
  return (
    <>
      <Chart
        x={[0, last.x]}
        y={[Math.max(0, Math.min(first, beyond)), Math.max(first, beyond)]}
        xLabel="seconds"
        description={`The ${objective} and its bound over time`}
        draw={(place) => [
          <path key="bound" class="bound" d={steps(place, history.bound)} />,
          <path key="line" class="line" d={steps(place, history.best)} />,
        ]}
      />
      <p class="legend">
        <span>
          <i class="key-line" /> {objective} of the best plan so far
        </span>
        <span>
          <i class="key-bound" /> proved bound
        </span>
      </p>
    </>
  );
}

type CurvePoint = Calls["curve"]["event"];

/** It belongs to one answer, so it needs a new `key` with each. */
export function CurveChart({
  answer,
  plan: { curve, objective },
  mayRun,
}: {
  answer: number;
  plan: ShownPlan;
  mayRun: boolean;
}): JSX.Element | null {
  const [points, setPoints] = useState<readonly CurvePoint[]>([]);
  const start = (): void => {
    call("curve", answer, (point) => setPoints((old) => [...old, point].sort((a, b) => a.x - b.x))).catch(fail);
  };
  useEffect(() => {
    if (curve && !curve.isSlow && mayRun) start();
  }, []);
  if (!curve) return null;
  const max = (key: "x" | "y"): number => Math.max(...points.map((point) => point[key]));
  const textOf = ({ x, y }: Point): string => `${figure(y)} at ${figure(x)}`;
  const draw = (place: Place): ComponentChildren => [
    <path key="line" class="line" d={`M${points.map(({ x, y }) => place(x, y).join(" ")).join("L")}`} />,
    points.map((point) => {
      const [cx, cy] = place(point.x, point.y);
      return (
        <g key={point.x}>
          <circle class={point.isCurrent ? "current" : "point"} cx={cx} cy={cy} r={point.isCurrent ? 6 : 3.5}>
            <title>{textOf(point)}</title>
          </circle>
          {(point.isCurrent || points.length <= MAX_LABELS) && (
            <text
              class={point.isCurrent ? "own" : ""}
              x={Math.min(cx, WIDTH - 24)}
              y={cy + (cy < TOP + 22 ? 20 : -11)}
              text-anchor="middle"
            >
              {LABEL.format(point.y)}
            </text>
          )}
        </g>
      );
    }),
  ];
  return (
    <div>
      <h3>{curve.title}</h3>
      <p class="soft">The {objective}, from short runs, so better plans may exist. The ring is this plan.</p>
      {points.length > 0 ? (
        <Chart
          x={[0, max("x")]}
          y={[0, max("y")]}
          xLabel={curve.axis}
          description={points.map(textOf).join("; ")}
          draw={draw}
        />
      ) : (
        <button type="button" disabled={!mayRun} onClick={start}>
          Draw the curve
        </button>
      )}
    </div>
  );
}
