/** Proofs and bounds beside native HiGHS, SCIP and CP-SAT. */
import type { Instance } from "../../src/index.js";
import { checkedCheapest, checkedSolve, nodes } from "../cold.js";
import { type Case, fieldCases, fileCases } from "../data.js";
import { field } from "../field.js";
import { FAMILIES, generate } from "../generate.js";
import {
  count,
  ensureClose,
  geometricMean,
  median,
  REPORTING_SEED,
  type Suite,
  seconds,
  type Table,
  times,
} from "../measure.js";
import { PEERS, type Peer, runNative } from "../native.js";

/** A run without a proof counts as this many seconds. */
const PROOF_LIMIT = 20;
const PEER_KEYS = Object.keys(PEERS) as Peer[];

type Named = Pick<Case, "name" | "load">;

function sitingFiles(data: string, proved: "yes" | "no"): Case[] {
  return fileCases(data, "siting")
    .filter(({ row }) => row.proved === proved)
    .map((file) => ({
      ...file,
      name: `\`${file.row.file.replace(".csv", "")}\`, radius ${file.row.radius}, ${file.row.budget} sites`,
    }));
}

function freshCases(sizes: Record<string, number[]>): Named[] {
  return Object.entries(sizes).flatMap(([family, list]) =>
    list.map((size) => ({
      name: `\`${family}\` ${count(size)}`,
      load: () => (FAMILIES.includes(family) ? generate : field)(family, size, REPORTING_SEED),
    })),
  );
}

/** The seconds to a proof: ours on each of the Nodes at `paths`, and each peer's. */
function proofTimes(instance: Instance, paths: string[]): { ours: number[]; peers: number[] } {
  const peers = PEER_KEYS.map((peer) => runNative(peer, instance, PROOF_LIMIT));
  const known = Math.max(...peers.map(({ value }) => Math.round(value ?? 0)));
  const ours = paths.map((node) => {
    const { status, value, stats } = checkedSolve(instance, { timeLimit: PROOF_LIMIT }, known, { node });
    const optimal = status === "optimal";
    for (const peer of peers) if (optimal && peer.optimal) ensureClose(peer.value, value, "a peer's optimum");
    return { optimal, seconds: stats.seconds };
  });
  const timeOf = (run: (typeof ours)[number]): number =>
    run.optimal ? Math.min(run.seconds, PROOF_LIMIT) : PROOF_LIMIT;
  return { ours: ours.map(timeOf), peers: peers.map(timeOf) };
}

/** coverpack gets a column and a sentence for each of `ourNodes`. */
function proofTable(cases: Named[], ourNodes = nodes().slice(0, 1)): Table {
  const paths = ourNodes.map(({ path }) => path);
  const labels = ourNodes.map(({ version }) => `Node ${Number.parseInt(version.slice(1), 10)}`);
  const runs = cases.map(({ load }) => proofTimes(load(), paths));
  const sentences = labels.map((label, node) => {
    const ratio = (peerTime: (peers: number[]) => number): string =>
      times(geometricMean(runs.map(({ ours, peers }) => ours[node] / peerTime(peers))));
    const ratios = PEER_KEYS.map((peer, at) => `${ratio((peers) => peers[at])} that of ${PEERS[peer]}`);
    return `As a geometric mean, our time on ${label} is ${ratios.join(", ")}, and ${ratio((peers) => Math.min(...peers))} that of the quickest on each instance.`;
  });
  return {
    header: ["Instance", ...labels.map((label) => `coverpack, ${label}`), ...Object.values(PEERS)],
    rows: runs.map(({ ours, peers }, at) => [
      cases[at].name,
      ...[...ours, ...peers].map((time) => (time < PROOF_LIMIT ? seconds(time) : "no proof")),
    ]),
    summary: sentences.join("\n"),
  };
}

const sitingProofs: Suite = {
  name: "siting-proofs",
  needsData: true,
  needsNative: true,
  comparesNodes: true,
  run: (data) =>
    proofTable(
      [
        ...sitingFiles(data, "yes"),
        ...freshCases({
          stores: [10_000, 100_000],
          clinics: [500, 1000, 2000],
          districts: [120, 200, 400],
          network: [200, 500],
          towers: [150, 600],
        }),
      ],
      nodes(),
    ),
};

const packingProofs: Suite = {
  name: "packing-proofs",
  needsNative: true,
  run: () =>
    proofTable(
      freshCases({
        suite: [2000],
        fleet: [120],
        grants: [100],
        freight: [40],
        sites: [60],
        random: [60],
        skewed: [60],
        crates: [60],
        survey: [60],
      }),
    ),
};

const bounds: Suite = {
  name: "native-bounds",
  needsData: true,
  needsNative: true,
  run: (data) => ({
    header: ["Instance", "Our value", "Their best value", "Our bound", "Their best bound"],
    rows: [...sitingFiles(data, "no"), ...fieldCases(data).filter(({ row }) => row.proved === "no")].map(
      ({ name, load, reference }) => {
        const instance = load();
        const peers = PEER_KEYS.map((peer) => runNative(peer, instance, 10));
        const { value, upperBound } = checkedSolve(instance, { timeLimit: 10 }, reference);
        const theirValue = Math.max(...peers.map((peer) => peer.value ?? -Infinity));
        const theirBound = Math.min(...peers.map((peer) => peer.bound ?? Infinity));
        const figures = [value, theirValue, upperBound, theirBound];
        return [
          name,
          ...figures.map((figure) => (Number.isFinite(figure) ? count(Math.floor(figure + 1e-6)) : "none")),
        ];
      },
    ),
  }),
};

/** Our time and SCIP's to prove a manifest. The target of `cheapest` is 80% of the most that can be loaded. */
function manifestTimes(kinds: number, seed: number): Record<"solve" | "cheapest", { ours: number; scip: number }> {
  const instance = field("manifest", kinds, seed);
  const most = checkedSolve(instance, { timeLimit: PROOF_LIMIT });
  const target = Math.round(0.8 * most.value);
  const least = checkedCheapest(instance, { target, timeLimit: PROOF_LIMIT });
  const compare = ({ status, stats }: typeof most | typeof least, objective: number, goal?: number) => {
    const scip = runNative("scip", instance, PROOF_LIMIT, goal);
    if (scip.optimal && status === "optimal") ensureClose(scip.value, objective, `manifest ${kinds}, seed ${seed}`);
    return {
      ours: status === "optimal" ? stats.seconds : PROOF_LIMIT,
      scip: scip.optimal ? scip.seconds : PROOF_LIMIT,
    };
  };
  return { solve: compare(most, most.value), cheapest: compare(least, least.cost, target) };
}

const manifests: Suite = {
  name: "manifests",
  needsNative: true,
  run: () => ({
    header: ["Kinds of crate", "Goal", "Proved in 1 s", "Median", "Slowest", "SCIP's median", "SCIP's slowest"],
    rows: [6, 12].flatMap((kinds) => {
      const runs = Array.from({ length: 20 }, (_, at) => manifestTimes(kinds, REPORTING_SEED + at));
      return (["solve", "cheapest"] as const).map((goal) => {
        const ours = runs.map((run) => run[goal].ours);
        const scip = runs.map((run) => run[goal].scip);
        const figures = [median(ours), Math.max(...ours), median(scip), Math.max(...scip)];
        return [
          kinds,
          `\`${goal}\``,
          `${ours.filter((time) => time <= 1).length} of ${runs.length}`,
          ...figures.map(seconds),
        ];
      });
    }),
  }),
};

export const NATIVE_SUITES = [sitingProofs, packingProofs, bounds, manifests];
