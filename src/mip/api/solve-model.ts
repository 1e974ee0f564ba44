/** Solves a model whose variables and constraints have names. */

import { isList } from "../../lp/simplex/check-program.js";
import { checkMipOptions, checkStart } from "./check-mip.js";
import { type CheckedModel, checkModel, startOf } from "./named-model.js";
import { MipSession } from "./session.js";
import type { MipResult, ModelResult, NamedModel, NamedModelOptions } from "./types.js";

function sessionOf(model: CheckedModel, given: NamedModelOptions | undefined, started: number): MipSession {
  const { start, ...options } = checkMipOptions(given);
  if (start === undefined) return new MipSession(model, options, started);
  const isByColumn = isList(start) && !Array.isArray(start[0]);
  return new MipSession(
    model,
    { ...options, start: isByColumn ? checkStart(start, model) : startOf(start, model) },
    started,
  );
}

/** The nonzero values by name. */
export function nonzerosByName(names: Iterable<string>, { values }: MipResult): Record<string, number> {
  const entries = values ? Array.from(names, (name, column) => [name, values[column]] as const) : [];
  return Object.fromEntries(entries.filter(([, value]) => value !== 0));
}

const withVariables = ({ columnOf }: CheckedModel, result: MipResult): ModelResult =>
  Object.assign(result, { variables: nonzerosByName(columnOf.keys(), result) });

/** Solves a model in the form of javascript-lp-solver or of YALPS. Only malformed or unsupported input throws. */
export function solveModel(model: NamedModel, options?: NamedModelOptions): ModelResult {
  const started = performance.now();
  const checked = checkModel(model);
  return withVariables(checked, sessionOf(checked, options, started).run());
}

/** The same, in short turns between which other tasks run. */
export async function solveModelAsync(model: NamedModel, options?: NamedModelOptions): Promise<ModelResult> {
  const started = performance.now();
  const checked = checkModel(model);
  return withVariables(checked, await sessionOf(checked, options, started).runAsync());
}
