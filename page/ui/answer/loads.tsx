/** The tree of loads with its contents, and the short lists beside it. */

import type { Load, PlanView, Roster } from "coverpack/io";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { figure } from "../../figures.js";

/** The tree grows by this many lines at a time, and a line by this many entries. */
const LINES = 40;
const ENTRIES = 30;

export function Bar({ from = 0, to }: { from?: number; to: number }): JSX.Element {
  return (
    <div class="bar">
      <i style={{ marginLeft: `${100 * from}%`, width: `${100 * (to - from)}%` }} />
    </div>
  );
}

function Entries({ roster: { entries, count } }: { roster: Roster }): JSX.Element {
  const [isWhole, setWhole] = useState(false);
  const shown = isWhole ? entries : entries.slice(0, ENTRIES);
  const more = `and ${figure(count - shown.length)} more`;
  return (
    <>
      {shown.map((entry, at) => (
        <>
          <span key={at} class="entry">
            {entry}
          </span>{" "}
        </>
      ))}
      {entries.length > shown.length ? (
        <button type="button" class="link" onClick={() => setWhole(true)}>
          {more}
        </button>
      ) : (
        count > shown.length && <span class="soft">{more}</span>
      )}
    </>
  );
}

export function Rosters({ rosters }: { rosters: readonly Roster[] }): JSX.Element {
  return (
    <>
      {rosters.map((roster) => (
        <p key={roster.label}>
          <b>{roster.label}:</b> <Entries roster={roster} />
        </p>
      ))}
    </>
  );
}

function Line({ load }: { load: Load }): JSX.Element {
  const { kind, depth, label, meters, charge, count } = load;
  return (
    <div class={`load ${kind}`}>
      <b style={{ paddingLeft: `${8 + 16 * Math.min(depth, 6)}px` }}>{label}</b>
      <div class="meters">
        {meters.map(({ text, share, note }) => (
          <div key={text}>
            {text}
            <Bar to={share} />
            {note && <small>{note}</small>}
          </div>
        ))}
        {charge && <small>{charge}</small>}
      </div>
      {kind === "knapsack" && (
        <div class="contents">{count > 0 ? <Entries roster={load} /> : <span class="soft">empty</span>}</div>
      )}
    </div>
  );
}

export function Loads({
  loads: { title, sentence, isTree, lines, omitted },
}: Pick<PlanView, "loads">): JSX.Element | null {
  const [max, setMax] = useState(LINES);
  const all = lines.filter(({ meters }) => isTree || meters.length > 0);
  if (all.length === 0) return null;
  return (
    <div class="loads">
      <h3>{title}</h3>
      {sentence && <p class="soft">{sentence}</p>}
      {all.slice(0, max).map((load, at) => (
        <Line key={at} load={load} />
      ))}
      {all.length > max ? (
        <button type="button" class="link" onClick={() => setMax(max + LINES)}>
          Show more of the {figure(all.length + omitted)}
        </button>
      ) : (
        omitted > 0 && <p class="soft">The plan as CSV has {figure(omitted)} more.</p>
      )}
    </div>
  );
}
