/** The LP core beside the other solvers. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { check } from "../../src/check/instance.js";
import type { Instance } from "../../src/index.js";
import { readMps } from "../../src/io/index.js";
import { integerModel } from "../../src/io/models/integer-model.js";
import { solveLp } from "../../src/lp/index.js";
import { collapse } from "../../src/lp/relaxation/budgets.js";
import { CoverageProgram } from "../../src/lp/relaxation/coverage-program.js";
import type { Program } from "../../src/lp/simplex/program.js";
import { compile } from "../../src/model/compile.js";
import { checkedSolve } from "../cold.js";
import { generatedCase, referenceRows } from "../data.js";
import { COVERAGE_FAMILIES, generate } from "../generate.js";
import { ensure, ensureClose, mean, percent, type Suite, seconds, timed, times, typicalTime } from "../measure.js";
import { type Outcome, runGlpk, runHighs, runYalps } from "../peers.js";

const SHIFT = 0.01;
const PEER_LIMIT = 30;

export function collapsed(instance: Instance): Program {
  const problem = compile(check(instance));
  return new CoverageProgram(problem, collapse(problem)).program;
}

function runOurs(program: Program): Outcome {
  const [{ status, objective }, time] = timed(() => solveLp(program));
  return { status, objective: Number(objective), seconds: time };
}

/** The time of a solver that must find `optimum`, or Infinity if it stops short. */
function timeTo(optimum: number, run: () => Outcome): number {
  return typicalTime(() => {
    const outcome = run();
    if (outcome.status !== "optimal") return Infinity;
    ensureClose(outcome.objective, optimum, "the objective");
    return outcome.seconds;
  });
}

function versus(peer: number, ours: number): string {
  return peer < Infinity
    ? `${seconds(peer)} (${times(peer / ours)})`
    : `over ${PEER_LIMIT} s (over ${times(PEER_LIMIT / ours)})`;
}

const netlib: Suite = {
  isWarm: true,
  name: "netlib",
  needsData: true,
  run(data) {
    const results = referenceRows(data, "netlib").map(({ file, status, objective }) => {
      const program = readMps(readFileSync(join(data, "netlib", file)), file).program as Program;
      const [ours, peer] = [() => runOurs(program), () => runHighs(program, { solver: "simplex" })].map((run) =>
        typicalTime(() => {
          const outcome = run();
          ensure(outcome.status === status, `${file}: ${outcome.status}, not ${status}`);
          if (status === "optimal") ensureClose(outcome.objective, Number(objective), file);
          return outcome.seconds;
        }),
      );
      return { name: `\`${file.replace(".mps", "")}\``, ours, peer };
    });
    const [ours, peer] = (["ours", "peer"] as const).map(
      (side) => Math.exp(mean(results.map((own) => Math.log(own[side] + SHIFT)))) - SHIFT,
    );
    const slowest = results.toSorted((a, b) => b.ours - a.ours).slice(0, 4);
    return {
      header: ["Programs", "coverpack", "`highs` simplex", "Ratio"],
      rows: [{ name: `All ${results.length}, shifted geometric mean`, ours, peer }, ...slowest].map((own) => [
        own.name,
        seconds(own.ours),
        seconds(own.peer),
        times(own.ours / own.peer),
      ]),
      summary: `Every status is right, and every objective to 1e-6. coverpack is the faster on ${results.filter((own) => own.ours < own.peer).length}.`,
    };
  },
};

const small: Suite = {
  isWarm: true,
  name: "lp-200",
  run: () => ({
    header: ["Family", "`solveLp`", "`highs` simplex", "`glpk.js`", "`yalps`"],
    rows: COVERAGE_FAMILIES.map((family) => {
      const program = collapsed(generate(family, 200));
      const { objective } = runHighs(program, {});
      const runs = [
        runOurs,
        (own: Program) => runHighs(own, { solver: "simplex" }),
        (own: Program) => runGlpk(own, PEER_LIMIT),
        runYalps,
      ];
      const taken = runs.map((run) => timeTo(objective, () => run(program)));
      return [family, ...taken.map((time) => (time < Infinity ? seconds(time) : "no optimum in 10,000 pivots"))];
    }),
  }),
};

const exact: Suite = {
  name: "lp-2000",
  isWarm: true,
  run: (data) => ({
    header: ["Family", "Whole `pipage` run", "`highs` simplex, collapsed LP", "`highs`, natural LP"],
    rows: COVERAGE_FAMILIES.map((family) => {
      const { load, reference } = generatedCase(data, family, 2000);
      const instance = load();
      const lp = Number(checkedSolve(instance, { algorithm: "pipage" }).lpValue);
      ensureClose(lp, reference || lp, family);
      const ours = typicalTime(() => checkedSolve(instance, { algorithm: "pipage" }).stats.seconds);
      const [compact, natural] = [collapsed(instance), integerModel(check(instance)).program];
      const simplex = timeTo(lp, () => runHighs(compact, { solver: "simplex", time_limit: PEER_LIMIT }));
      const plain = timeTo(lp, () => runHighs(natural, { time_limit: PEER_LIMIT }));
      return [family, seconds(ours), versus(simplex, ours), versus(plain, ours)];
    }),
  }),
};

const large: Suite = {
  name: "lp-20000",
  isWarm: true,
  run: () => ({
    header: ["Family", "Whole `pipage` run", "Its bound above the LP optimum", "`highs` interior point, collapsed LP"],
    rows: COVERAGE_FAMILIES.map((family) => {
      const instance = generate(family, 20_000);
      const peer = runHighs(collapsed(instance), { solver: "ipm", run_crossover: "off" });

      const run = () => checkedSolve(instance, { algorithm: "pipage" }, Math.floor(peer.objective - 1));
      const excess = run().upperBound / peer.objective - 1;
      ensure(excess <= 1e-3, `${family}: the bound and the objective of highs are ${excess} apart`);
      const ours = typicalTime(() => run().stats.seconds);
      return [family, seconds(ours), percent(excess, 3), versus(peer.seconds, ours)];
    }),
  }),
};

export const LP_SUITES = [netlib, small, exact, large];
