import { refuse, show } from "../../base/errors.js";
import type { Plan } from "../../model/result.js";

/** The chosen ids, one a line, for a test runner or a shell. Throws `InputError` for an id that a line cannot hold. */
export function writeChosen({ knapsacks }: Pick<Plan, "knapsacks">): string {
  const ids = knapsacks.flatMap(({ sets }) => sets.map(String));
  const unfit = ids.find((id) => id === "" || /[\n\r\v\f\0\u0085\u2028\u2029]/.test(id));
  if (unfit !== undefined)
    refuse(
      "a list of chosen ids",
      `${show(unfit)} ${unfit ? "holds a line break" : "is empty"}, so it cannot stand on one line; write JSON or CSV`,
    );
  const coded = ids.find((id) => /[^\P{Cc}\t]/u.test(id));
  if (coded !== undefined)
    refuse(
      "a list of chosen ids",
      `${show(coded)} holds a control code, which a terminal would act on; write JSON or CSV`,
    );
  return ids.map((id) => `${id}\n`).join("");
}
