/** Files that are read together and are no tables of ours: a Marxan project, or coverage reports. */

import type { JSX } from "preact";
import { abridged } from "../../figures.js";
import { isScenario, type Question, type Source, scenarioOf } from "../../question/question.js";
import { edit } from "../store.js";
import { SettingMenu } from "./settings.js";

export function ProjectCard({ question, sources }: { question: Question; sources: readonly Source[] }): JSX.Element {
  const paths = sources.filter(({ role }) => role === "part").map(({ file }) => file.path);
  const scenarios = sources.filter(isScenario);
  const pick = (path: string): void =>
    edit(
      "the choice of a scenario",
      scenarios.map(({ key, file }) => ({ type: "role", source: key, role: file.path === path ? "part" : "unused" })),
      "scenario",
    );
  return (
    <div class="source card">
      <b>{question.folder ?? "Files that are read together"}:</b> {abridged(paths)}
      <div class="settings">
        {scenarios.length > 1 && (
          <label>
            Scenario{" "}
            <select value={scenarioOf(question) ?? ""} onChange={({ currentTarget }) => pick(currentTarget.value)}>
              <option value="" disabled>
                None is chosen
              </option>
              {scenarios.map(({ file: { path } }) => (
                <option key={path} value={path}>
                  {path}
                </option>
              ))}
            </select>
          </label>
        )}
        <SettingMenu sources={sources} setting="decimal" />
      </div>
    </div>
  );
}
