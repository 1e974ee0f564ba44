/** Reads the data as a question says. The last reading is kept, so solving what has been previewed reads nothing again. */

import { InputError, type Instance } from "coverpack";
import {
  inspect,
  type ReadOptions,
  readInstance,
  readTables,
  type SideFile,
  type TableReading,
  type TableSummary,
} from "coverpack/io";
import type { ShownTable } from "../protocol.js";
import { type Question, SIDE_ROLES, tableNameOf, withRole } from "../question/question.js";
import { bytesOf, inflate } from "./files.js";
import { attempted, Messages } from "./messages.js";

export interface Reading {
  readonly outcome: Instance | InputError;
  readonly tables: readonly ShownTable[];
  /** These texts hold options that only `messages` can spell out. */
  readonly account: string;
  readonly notes: readonly string[];
  readonly messages: Messages;
}

/** Remembers one result, for as long as the files and the options stay the same. */
function lastOnly<T>(
  compute: (question: Question, options: ReadOptions) => T,
): (question: Question, options: ReadOptions) => T {
  let last: { key: string; result: T } | undefined;
  return (question, options) => {
    const key = JSON.stringify([question.sources.map((own) => [own.key, own.file.id, own.role]), options]);
    if (last?.key !== key) {
      // The old instance may be large, and can go before the new one is made.
      last = undefined;
      last = { key, result: compute(question, options) };
    }
    return last.result;
  };
}

function withContents(question: Question, options: ReadOptions): ReadOptions {
  const sides = SIDE_ROLES.filter((role) => options[role]).map((role) => {
    const files = withRole(question, role).map(({ file }, at) => ({
      ...([options[role]].flat()[at] as SideFile),
      content: bytesOf(file.id),
    }));
    return [role, role === "sites" ? files : files[0]];
  });
  return { ...options, ...Object.fromEntries(sides), inflate };
}

function instanceOf(question: Question, options: ReadOptions): Instance {
  const [input] = withRole(question, "input");
  if (input) return readInstance(bytesOf(input.file.id), { ...options, name: input.file.path });
  const files = withRole(question, "part").map(({ file }) => [file.path, bytesOf(file.id)]);
  return readTables(Object.fromEntries(files), { ...options, name: question.folder ?? undefined });
}

function withSource(question: Question, table: TableSummary): ShownTable {
  const part = withRole(question, "part").find(
    ({ file }) => tableNameOf(file.path) === table.table && table.name.endsWith(file.path),
  );
  const side = question.sources.find(({ role, file }) => role === table.table && table.name.startsWith(file.path));
  return { ...table, source: (part ?? side ?? withRole(question, "input", "part")[0]).key };
}

const readOnce = lastOnly((question, options): Reading => {
  const [tables, notes, messages]: [ShownTable[], Set<string>, Messages] = [[], new Set(), new Messages(question)];
  let account = "";
  const outcome = attempted(() =>
    instanceOf(question, {
      ...withContents(question, options),
      spell: messages.spell,
      keepProperties: options.keepProperties ?? false,
      onTable: (table) => tables.push(withSource(question, table)),
      onNote: (note) => notes.add(note),
      onRead: (sentence) => {
        account = sentence;
      },
    }),
  );
  tables.sort((a, b) => Number(b.table === "input") - Number(a.table === "input"));
  return { outcome, tables, account, notes: [...notes], messages };
});

export function read(question: Question, options: ReadOptions): Reading {
  const reading = readOnce(question, options);
  return { ...reading, messages: new Messages(question, reading.tables, reading.messages) };
}

/** The ways to read the main file, if that is one table. A fault in it is left for `read` to report. */
export const readingsOf = lastOnly((question, layout): TableReading[] => {
  const [input] = withRole(question, "input");
  const found =
    input &&
    attempted(() => inspect(bytesOf(input.file.id), { ...withContents(question, layout), name: input.file.path }));
  return !found || found instanceof InputError || found.columns.length === 0 ? [] : found.readings;
});
