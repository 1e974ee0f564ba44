/** A file's delimiter, header row and decimal mark. Each shows what was found while the user has said nothing. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ShownTable } from "../../protocol.js";
import { OPTIONS } from "../../question/fields.js";
import type { FileSetting, Source } from "../../question/question.js";
import { edit } from "../store.js";

const CHOICES: Readonly<Record<"delimiter" | "decimal", Readonly<Record<string, string>>>> = {
  delimiter: { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces", ":": "Colon" },
  decimal: { ".": "Point: 1,234.5", ",": "Comma: 1.234,5" },
};

/** The entry of the delimiter's menu that opens a field for any character. */
const OTHER = "other";

function set(sources: readonly Source[], setting: FileSetting, text: string): void {
  const edits = sources.map(({ key }) => ({ type: "setting", source: key, setting, text }) as const);
  edit(`the change of “${OPTIONS.get(setting)?.label}”`, edits, `${setting} ${sources[0].key}`);
}

export function SettingMenu({
  sources,
  setting,
  found,
}: {
  sources: readonly Source[];
  setting: keyof typeof CHOICES;
  found?: string | null;
}): JSX.Element {
  const [wantsOther, setWantsOther] = useState(false);
  const [choices, given] = [
    CHOICES[setting],
    sources.find(({ settings }) => settings[setting])?.settings[setting] ?? "",
  ];
  const isOther = wantsOther || (given !== "" && !(given in choices));
  const choose = (value: string): void => {
    setWantsOther(value === OTHER);
    if (value !== OTHER) set(sources, setting, value);
  };
  return (
    <>
      <label>
        {OPTIONS.get(setting)?.label}{" "}
        <select value={isOther ? OTHER : given} onChange={({ currentTarget }) => choose(currentTarget.value)}>
          <option value="">{found && given === "" ? `${choices[found] ?? found} (found)` : "Automatic"}</option>
          {Object.entries(choices).map(([value, words]) => (
            <option key={value} value={value}>
              {words}
            </option>
          ))}
          {setting === "delimiter" && <option value={OTHER}>Another…</option>}
        </select>
      </label>
      {isOther && (
        <input
          type="text"
          size={2}
          maxLength={1}
          aria-label="The character between the cells"
          value={given}
          onInput={({ currentTarget }) => set(sources, setting, currentTarget.value)}
        />
      )}
    </>
  );
}

export function Settings({ source, table }: { source: Source; table: ShownTable | undefined }): JSX.Element {
  const { file, settings } = source;
  const isText = table ? table.delimiter !== null : !/\.(xls[xm]|(geo)?json)$/i.test(file.path);
  return (
    <div class="settings">
      {isText && <SettingMenu sources={[source]} setting="delimiter" found={table?.delimiter} />}
      {!/json$/i.test(file.path) && (
        <label>
          {OPTIONS.get("headerRow")?.label}{" "}
          <input
            type="text"
            inputMode="numeric"
            size={8}
            value={settings.headerRow}
            placeholder={table ? `${table.headerRow} (found)` : ""}
            title={OPTIONS.get("headerRow")?.hint}
            onInput={({ currentTarget }) => set([source], "headerRow", currentTarget.value)}
          />
        </label>
      )}
      <SettingMenu sources={[source]} setting="decimal" found={table?.decimal} />
    </div>
  );
}
