/**
 * `npm run bench -- --against COMMIT`: builds that commit, and runs it and the working tree in turn. Both get the same
 * limit of counted work, so a difference in value, bound, status or work comes from the code and never from the machine.
 */
import { join } from "node:path";
import { withCommit } from "../builds.js";
import { coldCall } from "../cold.js";
import { type Table, tracked } from "../measure.js";
import { type AnyResult, directionOf, type Outcome, outcomeOf } from "../outcome.js";
import { comparison, type Pair } from "./compare.js";
import { generatedQuestions, publicQuestions, type Question } from "./questions.js";

/** About five seconds. */
export const WORK_LIMIT = 1.5e9;
/** No further instance is begun after this long, so that the whole command ends within ten minutes. */
const LAST_START_SECONDS = 540;

/** `dist` is the folder of the build to run, if that is not the working tree's. */
export const ask = ({ call, load, options }: Question, workLimit: number, dist?: string): AnyResult =>
  coldCall<AnyResult>(call, load(), { ...options, workLimit }, { dist });

function pairOf(question: Question, oldDist: string, newDist: string | undefined, isOldFirst: boolean): Pair {
  const run = (dist?: string): Outcome => outcomeOf(ask(question, WORK_LIMIT, dist));
  const [before, after] = isOldFirst ? [run(oldDist), run(newDist)] : [run(newDist), run(oldDist)].reverse();
  return { name: `${question.name} (${question.call})`, direction: directionOf(question.call), before, after };
}

/** `data` is the folder of public files, which adds some of them. `newDist` is a build that stands in for the working tree's. */
export function against(commit: string, seed: number, data?: string, newDist?: string): Table {
  const questions = [...generatedQuestions(seed), ...(data ? publicQuestions(data) : [])];
  return withCommit(commit, (folder) => {
    const pairs: Pair[] = [];
    const skipped: string[] = [];
    tracked(questions, (question) => {
      if (process.uptime() > LAST_START_SECONDS) skipped.push(question.name);
      else pairs.push(pairOf(question, join(folder, "dist"), newDist, pairs.length % 2 === 0));
    });
    const table = comparison(pairs);
    const lateNote = skipped.length > 0 ? ` There was no time left for: ${skipped.join("; ")}.` : "";
    return { ...table, summary: `An arrow leads from ${commit} to the working tree. ${table.summary}${lateNote}` };
  });
}
