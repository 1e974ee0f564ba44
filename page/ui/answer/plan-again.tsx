/** Makes the answer on the screen the earlier plan. It becomes a file of the question, so Undo and the command line know of it too. */

import type { JSX } from "preact";
import { EARLIER_PLAN, withRole } from "../../question/question.js";
import { call } from "../client.js";
import { open } from "../files.js";
import { goToField } from "../message.js";
import type { Shown, State } from "../state.js";
import { edit, fail } from "../store.js";

export function PlanAgain({ state: { question, run }, shown }: { state: State; shown: Shown }): JSX.Element | null {
  if (question.goal !== "assign" || !shown.isFinal) return null;
  const adopt = async (): Promise<void> => {
    const content = await call("download", { answer: shown.answer.id, kind: "json" });
    const others = withRole(question, "start").filter(({ file }) => file.path !== EARLIER_PLAN);
    if (others.length > 0)
      edit(
        "setting the earlier plan aside",
        others.map(({ key }) => ({ type: "role", source: key, role: "unused" })),
      );
    await open([{ path: EARLIER_PLAN, content }], { adds: true });
    setTimeout(() => goToField("moveCharge"));
  };
  return (
    <p>
      <button type="button" disabled={run !== null} onClick={() => adopt().catch(fail)}>
        Plan again from this answer
      </button>{" "}
      <span class="soft">
        Then change the data or a rule, and give a charge for each move, so that the rest stays put.
      </span>
    </p>
  );
}
