/** The public benchmark files and their reference values, from a folder that the caller names. */

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Instance } from "../src/index.js";
import type { Format } from "../src/io/options/types.js";
import { readInstance, readTables } from "../src/io/read.js";
import { field } from "./field.js";
import { generate } from "./generate.js";

export interface Case {
  name: string;
  reference: number;
  row: Record<string, string>;
  load: () => Instance;
}

export function referenceRows(data: string, folder: string, file = "reference.csv"): Record<string, string>[] {
  const [header, ...lines] = readFileSync(join(data, folder, file), "utf8")
    .trim()
    .split(/\r?\n/);
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, at) => [header.split(",")[at], cell])));
}

export function fileCases(data: string, folder: string): Case[] {
  return referenceRows(data, folder).map((row) => ({
    name: row.budget ? `${row.file} ${row.budget}` : row.file,
    reference: Number(row.best),
    row,
    load() {
      const path = join(data, folder, row.file);
      const options = {
        name: row.file,
        format: row.format as Format | undefined,
        budgets: row.budget ? [Number(row.budget)] : [],
        radius: row.radius ? Number(row.radius) : undefined,
      };
      if (!statSync(path).isDirectory()) return readInstance(readFileSync(path), options);
      return readTables(
        Object.fromEntries(readdirSync(path).map((name) => [name, readFileSync(join(path, name))])),
        options,
      );
    },
  }));
}

/** `reference` is the LP optimum from the data folder, or NaN without one. */
export function generatedCase(data: string | undefined, family: string, sets: number): Case {
  const row =
    (data && referenceRows(data, "generated").find((own) => own.family === family && Number(own.sets) === sets)) || {};
  return { name: `${family} ${sets}`, reference: Number(row.lp), row, load: () => generate(family, sets) };
}

export function fieldCases(data: string): Case[] {
  return referenceRows(data, "generated", "field.csv").map((row) => ({
    name: `\`${row.family}\` ${Number(row.size).toLocaleString("en-US")}`,
    reference: Number(row.best),
    row,
    load: () => field(row.family, Number(row.size), Number(row.seed)),
  }));
}
