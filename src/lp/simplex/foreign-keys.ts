/** A linear program may carry keys of the caller's own. This refuses those that seem meant to change it. */

import { refuse } from "../../base/errors.js";
import { isOneSlipApart } from "../../base/spelling.js";
import { isAbsent, type Row } from "../../base/values.js";

const INTEGERS = "solveLp has no integer variables; use solveMip, or remove the key";

/** Keys of other libraries that would change the program, in plain form, with what to write instead. */
const FOREIGN_KEYS: readonly (readonly [key: RegExp, advice: string])[] = [
  [
    /^(direction|optype|optimi[sz]e|max(imi[sz]e)?|min(imi[sz]e)?|ismax\w*|objsense|objectivesense|goal)$/,
    'use "sense": "maximize" or "minimize"',
  ],
  [/^(int(s|egers?|egrality)?|binar(y|ies)|generals?|isinteger|vartypes?|vtype|intcon)$/, INTEGERS],
  [/^(semicontinuous|sos[12]?|quadratic|hessian|q)$/, "only linear terms are supported"],
  [
    /^(lb|lowerbounds?|collower|bounds|unrestricted|free)$/,
    'use "lower" and "upper", with -Infinity and Infinity for none',
  ],
  [/^(ub|upperbounds?|colupper)$/, 'use "upper"'],
  [/^(constraints|subjectto|[ab](ub|eq)|equalities|inequalities)$/, 'use "rows"'],
  [/^(constant|objectiveconstant|objectiveoffset)$/, 'use "offset"'],
];
const FOREIGN_ROW_KEYS: typeof FOREIGN_KEYS = [
  [/^(min(imum)?|lb|lo|low|lhs|lowerbound|ge|geq|gte|atleast)$/, 'use "lower"'],
  [/^(max(imum)?|ub|up|hi|high|upperbound|le|leq|lte|atmost)$/, 'use "upper"'],
  [/^(equals?|equalto|eq|fixed)$/, 'use "lower" and "upper" with the same number'],
  [/^(rhs|bounds?|bnds|range|op|operator|relation|sense)$/, 'use "lower", "upper" or both'],
  [/^(indices|index|indexes|cols|vars|variables)$/, 'use "columns"'],
];

export function rejectForeignKeys(object: object, ours: readonly string[], prefix: string): void {
  const foreign = prefix ? FOREIGN_ROW_KEYS : FOREIGN_KEYS;
  for (const key in object) {
    if (ours.includes(key)) continue;
    const value = (object as Row)[key];
    const saysNothing = isAbsent(value) || (Array.isArray(value) && value.length === 0);
    const plain = key.toLowerCase().replace(/[\s_-]/g, "");
    const meant = ours.find((name) => isAbsent((object as Row)[name]) && isOneSlipApart(plain, name.toLowerCase()));
    const advice = foreign.find(([pattern]) => pattern.test(plain))?.[1] ?? (meant && `did you mean "${meant}"?`);
    if (advice && !saysNothing && !(advice === INTEGERS && value === false))
      refuse(prefix + key, `this key is not read, and would change the program: ${advice}`);
  }
}
