import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { field } from "../../bench/field.js";
import { generate } from "../../bench/generate.js";
import { check } from "../../src/check/instance.js";
import { cheapest, solve, verify } from "../../src/index.js";
import { cheapestParallel, solveParallel } from "../../src/node/index.js";
import { prepareCheapest } from "../../src/solver/cheapest.js";
import { driveAsync } from "../../src/solver/drivers.js";
import { solveCheckedAsync } from "../../src/solver/solve.js";
import { withoutStats } from "../support/checks.js";
import { fakeThreads } from "../support/threads.js";

const onFakes = (instance, options, threads) => solveCheckedAsync(check(instance), options, performance.now(), threads);
const toProof = { timeLimit: Infinity };
const hard = field("districts", 200);
const HARD_OPTIMUM = 112_736;

describe("a tree that is shared", () => {
  it("proves the optimum, and the same way however the messages are delayed", async () => {
    const [prompt, slow] = [
      fakeThreads(3),
      fakeThreads(3, { delay: () => fc.sample(fc.nat(5), { numRuns: 1, seed: slow.seen.lent })[0] }),
    ];
    const result = await onFakes(hard, toProof, prompt);
    expect(result).toMatchObject({ status: "optimal", value: HARD_OPTIMUM, notes: [] });
    expect(result.stats.history.every(({ bound }) => bound >= HARD_OPTIMUM)).toBe(true);
    expect(prompt.seen).toMatchObject({ started: 2, closed: 2, shared: 2 });
    expect(prompt.seen.lent).toBeGreaterThan(0);
    const again = await onFakes(hard, toProof, slow);
    expect([withoutStats(again), again.stats.work]).toEqual([withoutStats(result), result.stats.work]);
  });

  it("takes back the nodes of a helper that is lost", async () => {
    // The helper dies on its second loan. With this seed, a helper that lives gets seven.
    const result = await onFakes(hard, { ...toProof, seed: 2 }, fakeThreads(2, { diesAfter: 1 }));
    expect(result).toMatchObject({
      status: "optimal",
      value: HARD_OPTIMUM,
      notes: [expect.stringContaining("thread 2 stopped early (out of memory)")],
    });
  });

  it("serves the other goal too", async () => {
    const { items, sets } = field("network", 260);
    const threads = fakeThreads(2);
    const result = await driveAsync(...prepareCheapest({ items, sets }, toProof), threads);
    expect([result.status, result.cost]).toEqual(["optimal", cheapest({ items, sets }, toProof).cost]);
    expect(threads.seen.lent).toBeGreaterThan(0);
  });
});

it("a quick instance starts no thread, and gets the answer of one", async () => {
  const [instance, threads] = [generate("cargo", 100), fakeThreads(4)];
  expect(withoutStats(await onFakes(instance, {}, threads))).toEqual(withoutStats(solve(instance)));
  expect(threads.seen.started).toBe(0);
});

it("a helper that never answers holds up neither an abort nor an error", async () => {
  const threads = fakeThreads(2, { hangs: true });
  const signal = {
    get aborted() {
      return threads.seen.shared > 0;
    },
  };
  const result = await onFakes(hard, { ...toProof, signal }, threads);
  expect([result.stoppedBy, verify(hard, result).ok, threads.seen.closed]).toEqual(["abort", true, 1]);
  const onProgress = () => {
    if (threads.seen.started > 1) throw new Error("from the caller");
  };
  await expect(onFakes(hard, { ...toProof, onProgress }, threads)).rejects.toThrow("from the caller");
  expect(threads.seen.closed).toBe(2);
});

it("a run with a time limit does not spend it waiting for a helper", async () => {
  const [instance, threads] = [generate("random", 400), fakeThreads(2, { hangs: true })];
  // The clock is the test's own: it moves by a millisecond at each look.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now++);
  const { stats, stoppedBy } = await onFakes(instance, { timeLimit: 2 }, threads).finally(() => clock.mockRestore());
  expect([stoppedBy, threads.seen.shared]).toEqual(["time", 1]);
  expect(stats.work).toBeGreaterThan(1e8);
});

describe("on Node's workers", () => {
  it("a run repeats, and leaves no worker", async () => {
    const options = { threads: 3, workLimit: 1.2e8, seed: 5 };
    const ports = () => process.getActiveResourcesInfo().filter((kind) => kind === "MessagePort").length;
    const [instance, before] = [generate("random", 400), ports()];
    const result = await solveParallel(instance, options);
    expect([result.notes, verify(instance, result).problems, ports()]).toEqual([[], [], before]);
    expect(withoutStats(await solveParallel(instance, options))).toEqual(withoutStats(result));
  });

  it.each([0, -1, 1.5, "2", "most", Number.NaN, 1e6])("the thread count %j is refused", async (threads) => {
    for (const find of [solveParallel, cheapestParallel])
      await expect(find(hard, { threads })).rejects.toThrow("options.threads: expected a whole number");
  });
});
