/** Adds rules between sets to generated instances. */
import fc from "fast-check";
import { WHOLE } from "./instances.js";

const int = (min, max) => fc.noBias(fc.integer({ min, max }));
const list = (entry, length) => fc.noBias(fc.array(entry, { minLength: length, maxLength: length }));

export const RULES = ["requires", "together", "constraints", "groupTargets", "openClusters"];

/** Each takes the instance, its sets, a source of whole numbers below a limit, and a way to make a figure awkward. */
const ADDERS = {
  requires(_, rows, below) {
    for (const row of rows) {
      if (below(5) < 2) row.requires = Array.from({ length: 1 + below(2) }, () => rows[below(rows.length)].id);
    }
  },
  together(_, rows, below) {
    for (const row of rows) if ((row.count ?? 1) === 1 && below(5) < 3) row.together = `t${below(3)}`;
  },
  constraints(instance, rows, below, asFigure) {
    if (rows.length === 0) return;
    const signed = (size) => {
      const figure = below(2 * size + 1) - size;
      return figure < 0 ? -asFigure(-figure) : asFigure(figure);
    };
    instance.constraints = Array.from({ length: 1 + below(2) }, (_, at) => {
      const terms = Object.fromEntries(rows.filter((_, j) => j === 0 || below(3) > 0).map(({ id }) => [id, signed(4)]));
      const [min, max] = [signed(5), signed(5)].sort((a, b) => a - b);
      return { id: `r${at}`, terms, ...[{ min }, { max }, { min, max }, { min }, { max }][below(5)] };
    });
  },
  groups(instance, _, below) {
    for (const item of instance.items) if (below(6) > 0) item.group = `g${below(3)}`;
  },
  groupTargets(instance, rows, below) {
    ADDERS.groups(instance, rows, below);
    const targets = instance.items.filter(({ group }) => group && below(3) === 0);
    // A target that is one item's profit makes a tie.
    const targetOf = ({ profit }) => (below(3) === 0 ? profit : `${[5, 10, 20, 33.3, 50, 100][below(6)]}%`);
    if (targets.length > 0)
      instance.groupTargets = Object.fromEntries(targets.map((item) => [item.group, targetOf(item)]));
  },
  openClusters(instance) {
    for (const cluster of instance.clusters)
      if (cluster.maxSets !== undefined || Object.keys(cluster.limits ?? {}).length > 0) cluster.capacity = undefined;
  },
};

/** The instances with one of the `rules`, or with a random mixture of them. */
export function withRules(instances, rules = RULES, numbers = WHOLE) {
  return fc
    .record({ instance: instances, draws: list(int(0, 2519), 120), asFigure: fc.constantFrom(...numbers) })
    .map(({ instance: plain, draws, asFigure }) => {
      const instance = structuredClone(plain);
      let used = 0;
      const below = (limit) => draws[used++ % draws.length] % limit;
      for (const rule of rules)
        if (rules.length === 1 || below(2) === 0)
          ADDERS[rule](instance, instance.sets ?? instance.items, below, asFigure);
      return JSON.parse(JSON.stringify(instance));
    });
}
