/**
 * `npm run bench -- --against COMMIT`: builds that commit, and runs it and the working tree in turn. Both get the same
 * limit of counted work, so a difference in value, bound, status or work comes from the code and never from the machine.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { besideBench, coldCall, inScratchFolder } from "../cold.js";
import { ensure, type Table } from "../measure.js";
import { comparison, type Outcome, type Pair } from "./compare.js";
import { generatedQuestions, publicQuestions, type Question } from "./questions.js";

/** About five seconds. */
const WORK_LIMIT = 1.5e9;
/** No further instance is begun after this long, so that the whole command ends within ten minutes. */
const LAST_START_SECONDS = 540;

const ROOT = besideBench("..");

/** Builds the commit in `folder`, with the working tree's tools, and returns its `dist`. */
function build(commit: string, folder: string): string {
  const found = spawnSync("git", ["rev-parse", "--verify", "--quiet", "--end-of-options", `${commit}^{commit}`], {
    cwd: ROOT,
    encoding: "utf8",
  });
  ensure(found.status === 0, `--against: "${commit}" is not a commit of this repository`);
  const archive = execFileSync("git", ["archive", found.stdout.trim()], { cwd: ROOT, maxBuffer: Infinity });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  execFileSync("npm", ["run", "-s", "build"], { cwd: folder, stdio: ["ignore", "inherit", "inherit"] });
  return join(folder, "dist");
}

interface AnyGoal {
  status: string;
  value: number;
  cost?: number;
  distance?: number;
  upperBound: number;
  lowerBound?: number;
  stats: { work: number; seconds: number };
}

function pairOf({ name, call, load, options }: Question, oldDist: string, isOldFirst: boolean): Pair {
  const instance = load();
  const run = (dist?: string): Outcome => {
    const result = coldCall<AnyGoal>(call, instance, { ...options, workLimit: WORK_LIMIT }, dist);
    const { status, value, cost, distance, upperBound, lowerBound, stats } = result;
    const hasAnswer = status === "optimal" || status === "feasible";
    return { status, value: hasAnswer ? (distance ?? cost ?? value) : null, bound: lowerBound ?? upperBound, ...stats };
  };
  const [before, after] = isOldFirst ? [run(oldDist), run()] : [run(), run(oldDist)].reverse();
  return { name: `${name} (${call})`, direction: call === "solve" ? 1 : -1, before, after };
}

/** `data` is the folder of public files, which adds some of them. */
export function against(commit: string, seed: number, data?: string): Table {
  const questions = [...generatedQuestions(seed), ...(data ? publicQuestions(data) : [])];
  return inScratchFolder((folder) => {
    const oldDist = build(commit, folder);
    const pairs: Pair[] = [];
    const skipped: string[] = [];
    for (const [at, question] of questions.entries()) {
      if (process.stderr.isTTY) process.stderr.write(`\r\u001b[K${at + 1} of ${questions.length}: ${question.name}`);
      if (process.uptime() > LAST_START_SECONDS) skipped.push(question.name);
      else pairs.push(pairOf(question, oldDist, at % 2 === 0));
    }
    if (process.stderr.isTTY) process.stderr.write("\r\u001b[K");
    const table = comparison(pairs);
    const lateNote = skipped.length > 0 ? ` There was no time left for: ${skipped.join("; ")}.` : "";
    return { ...table, summary: `An arrow leads from ${commit} to the working tree. ${table.summary}${lateNote}` };
  });
}
