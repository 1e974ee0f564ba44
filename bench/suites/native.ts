/** Proofs and bounds beside native HiGHS. */
import { type Case, fieldCases, fileCases } from "../data.js";
import { checkedSolve, count, mean, type Suite, seconds, times } from "../measure.js";
import { runNative } from "../native.js";

/** It is added to every time, so that differences nobody would notice do not count. */
const SHIFT = 0.25;

function cases(data: string, proved: "yes" | "no"): Case[] {
  const siting = fileCases(data, "siting").map((own) => ({
    ...own,
    name: `\`${own.row.file.replace(".csv", "")}\`, radius ${own.row.radius}, ${own.row.budget} sites`,
  }));
  return [...siting, ...fieldCases(data)].filter(({ row }) => row.proved === proved);
}

const proofs: Suite = {
  name: "native-proofs",
  needsData: true,
  needsScipy: true,
  run(data) {
    const runs = cases(data, "yes").map(({ name, load, reference, row }) => {
      const instance = load();
      const peer = runNative(instance, 60);
      const { status, stats } = checkedSolve(instance, { timeLimit: 60 }, reference);
      const ratio = (stats.seconds + SHIFT) / (peer.seconds + SHIFT);
      const time = (isProved: boolean, taken: number): string => (isProved ? seconds(taken) : "unproved at 60 s");
      const cells = [name, time(status === "optimal", stats.seconds), time(peer.optimal, peer.seconds), times(ratio)];
      return { cells, ratio, isSiting: Boolean(row.file) || row.family === "districts" };
    });
    const meanOf = (some: typeof runs): string => times(Math.exp(mean(some.map(({ ratio }) => Math.log(ratio)))));
    return {
      header: ["Instance", "coverpack", "Native HiGHS", "Ratio"],
      rows: runs.map(({ cells }) => cells),
      summary: `The geometric mean is ${meanOf(runs)} over all, and ${meanOf(runs.filter(({ isSiting }) => isSiting))} on the siting files and \`districts\` alone.`,
    };
  },
};

const bounds: Suite = {
  name: "native-bounds",
  needsData: true,
  needsScipy: true,
  run: (data) => ({
    header: ["Instance", "Our value", "Its value", "Our bound", "Its bound"],
    rows: cases(data, "no").map(({ name, load, reference }) => {
      const instance = load();
      const peer = runNative(instance, 10);
      const { value, upperBound } = checkedSolve(instance, { timeLimit: 10 }, reference);
      const figures = [value, peer.value, upperBound, peer.bound];
      return [name, ...figures.map((own) => (own === null ? "none" : count(Math.floor(own + 1e-6))))];
    }),
  }),
};

export const NATIVE_SUITES = [proofs, bounds];
