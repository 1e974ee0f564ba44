/** The sites' own capacities, through the command line. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { verify } from "../../src/index.js";
import { coverpack } from "../support/command.js";
import { scratchFolder } from "../support/files.js";

const folder = scratchFolder();
const [points, saved, tables] = ["points.csv", "result.json", "tables"].map((name) => join(folder, name));
writeFileSync(points, "id,x,y,profit,beds\na,0,0,3,7\nb,1,0,4,5\nc,2,0,5,9\n");

const QUESTION = [points, "--radius", "2", "--budget", "1"];
const jsonOf = async (...words) => JSON.parse((await coverpack(...words, "--json")).out);

it("solves with a capacity, and verifies the result under the same flags", async () => {
  await coverpack("solve", ...QUESTION, "--site-capacity", "8", "--out", saved);
  expect(JSON.parse(readFileSync(saved, "utf8"))).toMatchObject({ value: 8, sites: [{ load: 8, siteCapacity: 8 }] });
  const verdict = async (...flags) => (await coverpack("verify", ...QUESTION, saved, ...flags)).out;
  expect(await verdict("--site-capacity", "8")).toMatch(/^Valid/);
  expect(await verdict("--site-capacity", "7")).toMatch(/^Not valid.*is over its siteCapacity 7 by 1/s);
  expect(await verdict()).toMatch(/^Not valid.*such as --site-capacity or --column/s);
});

it("sweeps the sites' capacities, and verifies each point", async () => {
  const flags = [...QUESTION, "--column", "siteCapacity=beds"];
  const swept = await jsonOf("sweep", ...flags, "--scales", "0.5,1,2", "--only", "siteCapacity");
  expect(swept.map(({ value }) => value)).toEqual([4, 9, 12]);
  expect((await jsonOf("sweep", ...flags, "--scales", "1,2")).map(({ value }) => value)).toEqual([9, 12]);
  const instance = JSON.parse((await coverpack("convert", ...flags, "--to", "json")).out);
  for (const point of swept) expect(verify(instance, point).problems).toEqual([]);
  expect(verify(instance, { ...swept[2], only: undefined }).ok).toBe(false);
});

it("starts from who was served where", async () => {
  const flags = [points, "--radius", "2", "--budget", "2", "--site-capacity", "7"];
  for (const [first, second] of ["ab", "ba"]) {
    const served = [first, first, second].map((set, at) => ({ item: "abc"[at], set }));
    writeFileSync(saved, JSON.stringify({ knapsacks: [{ id: "budget-1", sets: ["a", "b"] }], served }));
    expect((await jsonOf("solve", ...flags, "--start", saved)).served).toEqual(served);
  }
});

it("keeps the capacities in converted tables", async () => {
  await coverpack("convert", ...QUESTION, "--column", "siteCapacity=beds", "--to", "csv", "--out", tables);
  const { sets } = JSON.parse((await coverpack("convert", tables, "--to", "json")).out);
  expect(sets.map(({ siteCapacity }) => siteCapacity)).toEqual([7, 5, 9]);
});

it("has the flag in the help, and refuses it for assign", async () => {
  expect((await coverpack("nearest", "--help")).out).toContain("--site-capacity N");
  for (const command of [["assign"], ["convert", "--to", "json", "--assign"]]) {
    const { status, err } = await coverpack(...command, points, "--site-capacity", "5");
    expect([status, err]).toEqual([2, expect.stringMatching(/facilities\s+are\s+knapsacks/)]);
  }
});
