/** The first step: the files, their readings, and the role of each column. */

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Dataset, FileRole, Preview } from "../protocol.js";
import { ColumnTable } from "./columns.js";
import { datasetOf, type Picked, pickedFrom, sideRoleOf, withFiles } from "./datasets.js";
import { EXAMPLES } from "./examples.js";
import type { DataState } from "./use-data.js";

const FILE_ROLES: Readonly<Record<FileRole, string>> = {
  input: "The input",
  items: "What each item is worth",
  sites: "Sites and their costs, or test times",
  existing: "Sites that are open already",
  unused: "Not used",
};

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

export function DataStep({ data, isDragging }: { data: DataState; isDragging: boolean }): JSX.Element {
  const { dataset, preview, refusal } = data;
  const load = (files: Picked[]): void => data.load(datasetOf(files));
  const awaitsPick = preview?.inspection && preview.reading === null && !data.question.edited;
  return (
    <section>
      <h2>
        <span class="number">1</span> Data
      </h2>
      <div class={isDragging ? "drop dragging" : "drop"}>
        <p>
          <b>Drop files or a folder here.</b>{" "}
          <span class="soft">CSV, Excel, GeoJSON, survey exports, ballots, test coverage or a Marxan project.</span>
        </p>
        <div class="buttons">
          <span class="button primary picker">
            <span aria-hidden="true">Pick files…</span>
            <input type="file" multiple aria-label="Data" title="" onChange={picking(load)} />
          </span>
          <Picker label="Pick a folder…" isFolder onPick={load} />
          {data.isReading && <span class="soft">Reading…</span>}
        </div>
        <p class="examples">
          <span class="soft">Or try an example:</span>
          {EXAMPLES.map(({ name, files, question }) => (
            <button key={name} type="button" class="link" onClick={() => data.load(datasetOf(files()), question)}>
              {name}
            </button>
          ))}
        </p>
      </div>
      {refusal && (
        <div role="alert" class="problem">
          <p>{refusal.message}</p>
          {refusal.open && (
            <button type="button" onClick={refusal.open}>
              Open it anyway, to change how it is read
            </button>
          )}
        </div>
      )}
      {dataset && preview && (
        <>
          <Files dataset={dataset} onChange={data.replace} />
          {preview.problem && !refusal && (
            <div role="alert" class={awaitsPick ? "problem mild" : "problem"}>
              <p>{preview.problem}</p>
            </div>
          )}
          <Readings preview={preview} data={data} />
          <ColumnTable preview={preview} question={data.question} onChange={data.change} />
          {preview.account && <p class="account">{preview.account}</p>}
          {preview.notes.map((note) => (
            <p key={note} class="note">
              Note: {note}.
            </p>
          ))}
        </>
      )}
    </section>
  );
}

function Files({ dataset, onChange }: { dataset: Dataset; onChange(next: Dataset): void }): JSX.Element {
  const { files, folder } = dataset;
  const inFolder = folder === null ? [] : files.filter(({ role }) => role === "input");
  const listed = files.filter((file) => !inFolder.includes(file) && (folder === null || file.role !== "unused"));
  const setRole = (at: unknown, role: FileRole): void =>
    onChange(
      withFiles(
        dataset,
        files.map((file) => (file === at ? { ...file, role } : file)),
      ),
    );
  const add = (picked: Picked[]): void =>
    onChange(withFiles(dataset, [...files, ...picked.map((file) => ({ ...file, role: sideRoleOf(file) }))]));
  return (
    <div class="files">
      {folder !== null && (
        <span>
          <b>{folder === "." ? "Files that are read together" : folder}</b>{" "}
          <span class="soft">
            {inFolder
              .slice(0, 8)
              .map(({ path }) => path)
              .join(", ")}
            {inFolder.length > 8 && " and more"}
          </span>
        </span>
      )}
      {listed.slice(0, 12).map((file) =>
        files.length === 1 ? (
          <b key={file.path}>{file.path}</b>
        ) : (
          <label key={file.path}>
            <b>{file.path}</b>{" "}
            <select value={file.role} onChange={({ currentTarget }) => setRole(file, currentTarget.value as FileRole)}>
              {Object.entries(FILE_ROLES).map(([role, words]) => (
                <option key={role} value={role}>
                  {words}
                </option>
              ))}
            </select>
          </label>
        ),
      )}
      <Picker label="Add a side table…" onPick={add} />
    </div>
  );
}

function Readings({ preview, data }: { preview: Preview; data: DataState }): JSX.Element | null {
  const { question } = data;
  const readings = preview.inspection?.readings ?? [];
  if (readings.length === 0) return null;
  const picked = question.edited ? null : (question.reading ?? preview.reading);
  const choices = readings.map(({ description, flags }, at) => (
    <label key={flags.join()} class="choice">
      <input
        type="radio"
        name="reading"
        checked={at === picked}
        onChange={() => data.change({ reading: at, edited: null, atLeast: "" })}
      />
      <span>{description}</span>
    </label>
  ));
  return (
    <fieldset>
      <legend>How to read it</legend>
      {choices.slice(0, OPEN_READINGS)}
      {choices.length > OPEN_READINGS && (
        <details open={(picked ?? 0) >= OPEN_READINGS || undefined}>
          <summary>More ways ({choices.length - OPEN_READINGS})</summary>
          {choices.slice(OPEN_READINGS)}
        </details>
      )}
    </fieldset>
  );
}
