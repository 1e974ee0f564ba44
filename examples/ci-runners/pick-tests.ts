/**
 * Picks test suites for two goals: the most changed code in the time that the runners have, and the fewest minutes that
 * exercise 90% of it.
 * A suite is a set, a changed file an item, a runner a knapsack, and a pool's billed minutes a cluster.
 */
import { cheapest, explain, type Instance, solve } from "coverpack";

const changedLines = { auth: 120, billing: 340, cart: 85, email: 20, export: 60, payments: 210, search: 150, ui: 95 };

const suites = [
  { id: "smoke", minutes: 1.5, files: ["auth"], required: true },
  { id: "unit-billing", minutes: 4, files: ["billing"] },
  { id: "unit-search", minutes: 5.5, files: ["search"] },
  { id: "api", minutes: 9, files: ["auth", "billing", "export"] },
  { id: "gateway", minutes: 7, files: ["payments"] },
  { id: "mailer", minutes: 3, files: ["email"] },
  { id: "reports", minutes: 6, files: ["export", "email"] },
  { id: "e2e-checkout", minutes: 11, files: ["cart", "payments", "ui"], needsBrowser: true },
  { id: "e2e-browse", minutes: 8, files: ["search", "ui"], needsBrowser: true },
];

const instance: Instance = {
  items: Object.entries(changedLines).map(([id, profit]) => ({ id, profit })),
  sets: suites.map(({ id, minutes, files, required, needsBrowser }) => ({
    id,
    cost: minutes,
    items: files,
    required,
    onlyClusters: needsBrowser ? ["browser-pool"] : undefined,
  })),
  knapsacks: [
    { id: "linux-1", capacity: 8, cluster: "linux-pool" },
    { id: "linux-2", capacity: 8, cluster: "linux-pool" },
    { id: "browser-1", capacity: 12, cluster: "browser-pool" },
  ],
  clusters: [
    { id: "linux-pool", capacity: 14 },
    { id: "browser-pool", capacity: 12 },
  ],
};

const most = solve(instance, { timeLimit: 1 });
console.log(`${most.value} changed lines are exercised (${most.status})`);
for (const { id, load, sets } of most.knapsacks) console.log(`${id}: ${sets.join(", ")} (${load} min)`);
for (const { item, set } of explain(instance, most).missed) console.log(`not exercised: ${item}, which ${set} would`);

const least = cheapest(instance, { target: "90%", timeLimit: 1 });
console.log(`\n${least.cost} minutes exercise ${least.value} of ${least.total} lines (${least.status})`);
for (const { set, gain } of explain(instance, least).ranking) console.log(`${set} adds ${gain}`);
