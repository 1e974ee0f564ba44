/** The last steps: the answer, and the ways to take it away. */

import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { figure } from "../figures.js";
import type { Answer, Download, Load } from "../protocol.js";
import { CurveChart, ProgressChart } from "./charts.js";
import { call } from "./client.js";
import { MapPanel } from "./map.js";
import { Rules, SetTable } from "./sets.js";
import type { SolverState } from "./use-solver.js";

export function AnswerStep({ solver }: { solver: SolverState }): JSX.Element {
  const { answer, status, isRunning, history } = solver;
  const section = useRef<HTMLElement>(null);
  // The ids are parsed only once the user asks for one.
  const idsOf = useMemo(() => {
    let ids: string[] | undefined;
    return (): string[] => {
      ids ??= JSON.parse(answer?.setIds ?? "[]") as string[];
      return ids;
    };
  }, [answer?.setIds]);
  useEffect(() => {
    const { top = 0 } = section.current?.getBoundingClientRect() ?? {};
    if (answer && top > innerHeight / 2) scrollBy({ top: top - 90, behavior: "smooth" });
  }, [answer]);
  return (
    <section ref={section} class={status || answer ? "" : "waiting"}>
      <h2>
        <span class="number">3</span> Answer{" "}
        {answer && <span class="soft">for {answer.title === "." ? "these files" : answer.title}</span>}
      </h2>
      <p role="status" class="status">
        {status}
      </p>
      {!status && !answer && <p class="soft">The plan will be shown here.</p>}
      {answer && (
        <>
          <p class="soft">
            {isRunning
              ? "The search goes on."
              : answer.summary
                  .slice(1)
                  .map((line) => line.replace(/([^.])$/, "$1."))
                  .join(" ")}
          </p>
          <div class="tiles">
            {answer.tiles.map(({ name, text, detail }) => (
              <div key={name} class="card">
                {name}
                <b>{text}</b>
                <small>{detail}</small>
              </div>
            ))}
          </div>
          <Rules solver={solver} />
          {answer.map && <MapPanel view={answer.map} title={answer.title} idsOf={idsOf} solver={solver} />}
        </>
      )}
      <div class="pair">
        {answer && (answer.rows.length > 0 || !isRunning) && <SetTable answer={answer} idsOf={idsOf} solver={solver} />}
        <div>
          {answer && <CurveChart solver={solver} answer={answer} />}
          {history.length > 0 && <ProgressChart history={history} />}
          {answer && <Bars title="Loads" bars={answer.loads} />}
          {answer && <Bars title="Needs that are met only in part" bars={answer.needs} />}
        </div>
      </div>
    </section>
  );
}

function Bars({ title, bars }: { title: string; bars: readonly Load[] }): JSX.Element | null {
  if (bars.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      {bars.map(({ name, used, limit }) => (
        <div key={name} class="load">
          <span>{name}</span>
          <span class="soft">
            {figure(used)} of {figure(limit)}
          </span>
          <div class="bar">
            <i style={{ width: `${limit > 0 ? (100 * used) / limit : 0}%` }} />
          </div>
        </div>
      ))}
    </>
  );
}

const DOWNLOADS: Readonly<Record<Download, [label: string, file: string]>> = {
  csv: ["The plan as CSV", "plan.csv"],
  geojson: ["The plan as GeoJSON", "plan.geojson"],
  json: ["The result as JSON", "result.json"],
  report: ["The report", "report.html"],
};

/** A download has long since begun after this time. */
const KEEP_URL_MS = 60_000;

export function TakeAwayStep({ answer, isRunning }: { answer: Answer; isRunning: boolean }): JSX.Element {
  const [problem, setProblem] = useState("");
  async function save(kind: Download): Promise<void> {
    try {
      const href = URL.createObjectURL(await call("download", kind));
      Object.assign(document.createElement("a"), { href, download: DOWNLOADS[kind][1] }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
      setProblem("");
    } catch (error) {
      setProblem((error as Error).message);
    }
  }
  const kinds = (Object.keys(DOWNLOADS) as Download[]).filter((kind) => kind !== "geojson" || answer.hasGeoJson);
  return (
    <section>
      <h2>
        <span class="number">4</span> Take it away
      </h2>
      <div class="buttons">
        {kinds.map((kind) => (
          <button key={kind} type="button" disabled={isRunning} onClick={() => save(kind)}>
            {DOWNLOADS[kind][0]}
          </button>
        ))}
      </div>
      {problem && (
        <div role="alert" class="problem">
          <p>{problem}</p>
        </div>
      )}
      <p class="soft">
        This command asks the same question, in the folder that holds your files.
        {answer.status !== "optimal" && " After a stop, a time limit or a change of rules, it may end at another plan."}
      </p>
      <pre class="command">
        <code>{answer.command}</code>
      </pre>
    </section>
  );
}
