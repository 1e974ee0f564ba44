/** The first step: the files, what each is for, and how it is read. */

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Preview } from "../../protocol.js";
import { overridesReading, placeOfPicked } from "../../question/columns.js";
import { isInProject, isScenario, type Source, tableNameOf } from "../../question/question.js";
import { PART_LABELS } from "../../question/roles.js";
import { EXAMPLES } from "../examples.js";
import { open, type Picked, pickedFrom } from "../files.js";
import { MessageText, Notes } from "../message.js";
import type { State } from "../state.js";
import { edit } from "../store.js";
import { ProjectCard } from "./project-card.js";
import { SourceCard } from "./source-card.js";

/** This many readings are shown, and the rest are folded away. */
const OPEN_READINGS = 4;

/** The handler of a file input. It empties the input, so that the same file can be picked again after it has been mended. */
const picking =
  (onPick: (files: Picked[]) => void) =>
  ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const files = pickedFrom(currentTarget.files);
    currentTarget.value = "";
    if (files.length > 0) onPick(files);
  };

function Picker(props: { label: string; isFolder?: boolean; onPick(files: Picked[]): void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {props.label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        multiple
        onChange={picking(props.onPick)}
        {...(props.isFolder && { webkitdirectory: true })}
      />
    </>
  );
}

function Readings({
  source,
  preview: { readings, readingInUse, problem },
}: {
  source: Source;
  preview: Preview;
}): JSX.Element | null {
  const isAsked = problem?.code === "unclear-table";
  if (readings.length === 0) return null;
  // The user's pick shows at once, before the table has been read with it.
  const picked = source.reading && !overridesReading(source) ? placeOfPicked(source, readings) : readingInUse;
  const choices = readings.map(({ description, options, roles }, at) => (
    <label key={JSON.stringify(options)} class="choice">
      <input
        type="radio"
        name="reading"
        checked={at === picked}
        onChange={() =>
          edit(
            "the choice of a reading",
            { type: "reading", source: source.key, reading: { options, roles } },
            "reading",
          )
        }
      />
      <span>{description}</span>
    </label>
  ));
  // A table that is clear by itself shows only the reading in use.
  const openCount = isAsked || source.reading ? OPEN_READINGS : picked === 0 ? 1 : 0;
  return (
    <fieldset class={isAsked ? "asked" : ""}>
      {openCount > 0 && <legend>{isAsked ? "Which of these is meant?" : "How it is read"}</legend>}
      {choices.slice(0, openCount)}
      {choices.length > openCount && (
        <details open={(source.reading !== null && picked >= openCount) || undefined}>
          <summary>Other ways to read it ({choices.length - openCount})</summary>
          {choices.slice(openCount)}
        </details>
      )}
    </fieldset>
  );
}

/** A folder's tables stand in the order of their names here, and unused files last. Other files keep the order in which they came. */
const rankOf = ({ role, file }: Source): number =>
  role === "unused" ? 9 : role === "part" ? Object.keys(PART_LABELS).indexOf(tableNameOf(file.path) ?? "") : 8;

function Files({ state: { question, preview: last, notice } }: { state: State }): JSX.Element {
  // Until the next preview comes, the last one stands for the sources whose file and sheet are still the same.
  const isAsBefore = ({ key, file, settings }: Source): boolean =>
    last?.question.sources.some(
      (own) => own.key === key && own.file === file && own.settings.sheet === settings.sheet,
    ) ?? false;
  const preview = question.sources.some(isAsBefore) ? last?.preview : undefined;
  const unlisted = question.sources.filter(
    (source) => isInProject(source) || (source.role === "unused" && isScenario(source)),
  );
  const resources = (preview?.tables ?? []).flatMap(({ columns }) =>
    columns.flatMap(({ roles }) => roles.filter((role) => role.startsWith("uses.")).map((role) => role.slice(5))),
  );
  const cards = question.sources
    .filter((source) => !unlisted.includes(source))
    .toSorted((a, b) => rankOf(a) - rankOf(b));
  return (
    <div class="files">
      {preview?.problem && (
        <div
          role={notice?.isFault ? undefined : "alert"}
          class={
            preview.problem.code === undefined || preview.problem.code === "unclear-table" ? "problem mild" : "problem"
          }
        >
          <p>
            <MessageText message={preview.problem.message} />
          </p>
        </div>
      )}
      {unlisted.length > 0 && <ProjectCard question={question} sources={unlisted} />}
      {cards.map((source) => (
        <SourceCard
          key={source.key}
          source={source}
          question={question}
          tables={isAsBefore(source) ? (preview?.tables.filter((table) => table.source === source.key) ?? []) : []}
          resources={[...new Set(resources)]}
          hasProblem={Boolean(preview?.problem)}
        >
          {source.role === "input" && preview && isAsBefore(source) && <Readings source={source} preview={preview} />}
        </SourceCard>
      ))}
      <div class="buttons">
        <Picker label="Add a file…" onPick={(files) => open(files, { adds: true })} />
        <span class="soft">
          Such as vehicles, candidate sites, sites that are open already, or an earlier result as JSON.
        </span>
      </div>
      {preview && <Notes notes={preview.notes} />}
      {preview?.account.some(Boolean) && (
        <details>
          <summary>Technical details of what was read</summary>
          <p class="account">
            <MessageText message={preview.account} />
          </p>
        </details>
      )}
    </div>
  );
}

export function DataStep({ state, isDragging }: { state: State; isDragging: boolean }): JSX.Element {
  const { question, preview, opening } = state;
  return (
    <section aria-busy={opening > 0 || (question.sources.length > 0 && preview?.question !== question)}>
      <h2>
        <span class="number">1</span> Data
      </h2>
      <div class={isDragging ? "drop dragging" : "drop"}>
        <p>
          <b>Drop files or a folder here.</b>{" "}
          <span class="soft">
            CSV, Excel, GeoJSON, survey exports, ballots, test coverage or a Marxan project. For a loading plan, bring a
            list of goods and a list of vehicles.
          </span>
        </p>
        <div class="buttons">
          <span class="button primary picker">
            <span aria-hidden="true">Pick files…</span>
            <input type="file" multiple aria-label="Data" title="" onChange={picking(open)} />
          </span>
          <Picker label="Pick a folder…" isFolder onPick={open} />
        </div>
        <p class="examples">
          <span class="soft">Or try an example:</span>
          {EXAMPLES.map(({ name, files, question }) => (
            <button key={name} type="button" class="link" onClick={() => open(files(), { example: question })}>
              {name}
            </button>
          ))}
        </p>
      </div>
      {question.story && (
        <p class="story">
          {question.story} <span class="soft">The data is made up. Press Solve below.</span>
        </p>
      )}
      {question.sources.length > 0 && <Files state={state} />}
    </section>
  );
}
