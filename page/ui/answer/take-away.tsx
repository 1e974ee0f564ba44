/** The last step: the answer as files, and the commands that repeat and check it. */

import type { JSX } from "preact";
import { abridged } from "../../figures.js";
import type { Download } from "../../protocol.js";
import { EARLIER_PLAN, tableNameOf, withRole } from "../../question/question.js";
import { call } from "../client.js";
import { save } from "../files.js";
import { isCurrent, type Shown, type State } from "../state.js";
import { fail } from "../store.js";

const DOWNLOADS: readonly (readonly [kind: Download, label: string, file: string])[] = [
  ["csv", "The plan as CSV", "plan.csv"],
  ["geojson", "The plan as GeoJSON", "plan.geojson"],
  ["report", "The report", "report.html"],
  ["json", "The result as JSON", "result.json"],
];

export function TakeAwayStep({
  state,
  shown: { answer, question, isFinal },
}: {
  state: State;
  shown: Shown;
}): JSX.Element {
  const isUpToDate = isCurrent(state) && isFinal;
  const parts = withRole(question, "part").map(({ file }) => file.path);
  const strays = question.folderFiles.filter((path) => parts.length > 0 && tableNameOf(path) && !parts.includes(path));
  const outside = question.sources
    .filter(
      ({ role, file }) => question.folder !== null && role !== "unused" && !question.folderFiles.includes(file.path),
    )
    .map(({ file }) => file.path);
  const earlier = withRole(question, "start").find(({ file }) => file.path === EARLIER_PLAN);
  const place = question.folder === null ? "the folder that holds your files" : `the folder “${question.folder}”`;
  return (
    <section>
      <h2>
        <span class="number">4</span> Take it away
      </h2>
      <div class="buttons">
        {DOWNLOADS.filter(([kind]) => kind !== "geojson" || answer.plan?.map?.onEarth).map(([kind, label, file]) => (
          <button
            key={kind}
            type="button"
            disabled={!isUpToDate}
            onClick={() =>
              call("download", { answer: answer.id, kind }).then(
                (text) => save(text, kind === "json" ? answer.commands.resultName : file),
                fail,
              )
            }
          >
            {label}
          </button>
        ))}
        {earlier && (
          <button
            type="button"
            onClick={() => call("file", earlier.file.id).then((bytes) => save(bytes, EARLIER_PLAN), fail)}
          >
            The earlier plan, for the command
          </button>
        )}
      </div>
      {isUpToDate ? (
        <>
          <p class="soft">
            In a terminal, in {question.story !== "" ? "a folder with copies of the example's files" : place}, this
            command asks the same question.{" "}
            {answer.status === "optimal"
              ? "It may find another plan that is just as good."
              : "This plan is not proved best, so it may end at a better or a worse one."}
          </p>
          {strays.length > 0 && (
            <p class="note">
              The commands read the whole folder, so first move out what is not a part of it here: {strays.join(", ")}.
            </p>
          )}
          {outside.length > 0 && (
            <p class="note">First copy what you have added into that folder: {abridged(outside)}.</p>
          )}
          <pre class="command">
            <code>{answer.commands.solve}</code>
          </pre>
          <p class="soft">Once the result as JSON is saved there too, this one checks it.</p>
          <pre class="verify">
            <code>{answer.commands.verify}</code>
          </pre>
        </>
      ) : (
        <p class="soft">These wait for an answer that is up to date.</p>
      )}
    </section>
  );
}
