/** The third step. What was asked comes first, then the proof, and last the search. */

import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { ListKey, ShownPlan } from "../../protocol.js";
import { haveSameData } from "../../question/compare.js";
import { titleOf } from "../../question/question.js";
import { MapPanel } from "../map/map.js";
import { Notes } from "../message.js";
import { isCurrent, type Shown, type State } from "../state.js";
import { CurveChart, HistoryChart } from "./charts.js";
import { List } from "./list.js";
import { Loads, Rosters } from "./loads.js";
import { PlanAgain } from "./plan-again.js";
import { RuleChips } from "./rules.js";

function statusOf(state: State): string {
  const { run, shown, solvesWhenOpen } = state;
  if (run || solvesWhenOpen) return "Solving…";
  if (!shown) return "";
  if (!shown.isFinal) return "Out of date: this was only a first answer.";
  return isCurrent(state) ? shown.answer.firstLine : "Out of date: the question has changed since this answer.";
}

function Opening({ plan: { headline, tiles } }: { plan: ShownPlan }): JSX.Element {
  return (
    <>
      <p class="headline">{headline}</p>
      <div class="tiles">
        {tiles.map(({ name, text, detail }) => (
          <div key={name} class="card">
            {name}
            <b>{text}</b>
            <small>{detail}</small>
          </div>
        ))}
      </div>
    </>
  );
}

function Plan({ state, shown, plan }: { state: State; shown: Shown; plan: ShownPlan }): JSX.Element {
  const { answer, question, isFinal } = shown;
  const ruling = {
    current: state.question.rules,
    solvedWith: question.rules,
    isAllowed: haveSameData(question, state.question),
  };
  const isUpToDate = isCurrent(state) && isFinal;
  const list = (name: ListKey, isFolded = false): JSX.Element => (
    <List
      answer={answer.id}
      name={name}
      list={plan.lists[name]}
      ruling={ruling}
      maySave={isUpToDate}
      isFolded={isFolded}
    />
  );
  return (
    <>
      <Rosters rosters={plan.remarks} />
      {plan.changes && (
        <div class="changes card">
          <h3>What has changed since the plan before</h3>
          {answer.effect !== "" && answer.effect !== plan.headline && <p>{answer.effect}</p>}
          {plan.changes.length > 0 ? <Rosters rosters={plan.changes} /> : <p>Nothing was added, dropped or moved.</p>}
        </div>
      )}
      {plan.map && <MapPanel view={plan.map} ruling={ruling} />}
      {list("sites")}
      {plan.lists.farther?.first.count !== 0 && list("farther")}
      {list("groups")}
      <Loads loads={plan.loads} />
      <PlanAgain state={state} shown={shown} />
      {list("knapsacks", true)}
      {isFinal && (
        <p class="soft">To change the plan, require or exclude something below. The page then solves again.</p>
      )}
      {plan.lists.unchosen && list("chosen")}
      {list(
        "leftOut",
        plan.lists.trips !== undefined || (plan.lists.knapsacks && plan.lists.leftOut?.first.count === 0),
      )}
      {!plan.lists.unchosen && list("chosen")}
      {list("needed", true)}
      {list("needs")}
      {list("trips")}
      {list("unchosen", true)}
      {isFinal && (
        <>
          <h3>The proof</h3>
          <p>{answer.proof}</p>
          {list("tight", true)}
          {list("tightRules", true)}
          <CurveChart key={answer.id} answer={answer.id} plan={plan} mayRun={state.run === null} />
          <details>
            <summary>
              <h3>Details of the search</h3>
            </summary>
            <p>{answer.search}</p>
            <HistoryChart plan={plan} />
            {list("prices", true)}
          </details>
        </>
      )}
    </>
  );
}

export function AnswerStep({ state }: { state: State }): JSX.Element {
  const { shown, question, run } = state;
  const { plan, notes = [] } = shown?.answer ?? {};
  const section = useRef<HTMLElement>(null);
  // A new answer comes into view if it lies below. After a click on a rule, the user is inside it already.
  useEffect(() => {
    const { top = 0 } = section.current?.getBoundingClientRect() ?? {};
    if (shown?.answer.id === state.runCount && isCurrent(state) && top > innerHeight / 2) scrollBy({ top: top - 90 });
  }, [shown?.answer.id]);
  const isStale = shown !== null && !isCurrent(state);
  const staleClass = isStale ? "stale" : "";
  return (
    <section ref={section} class={shown || run ? "answer" : "answer waiting"}>
      <h2>
        <span class="number">3</span> Answer {shown && <span class="soft">for {titleOf(shown.question)}</span>}{" "}
        {isStale && <span class="badge warn">out of date</span>}
      </h2>
      <div class={staleClass}>
        {plan && <Opening plan={plan} />}
        {shown && !plan && (
          <p class="headline">{shown.answer.status === "infeasible" ? "There is no plan." : "No plan was found."}</p>
        )}
      </div>
      <p role="status" class={plan && !isStale && !run ? "status soft" : "status"}>
        {statusOf(state)}
      </p>
      {!shown && !run && <p class="soft">Press Solve, and the plan will be shown here.</p>}
      {shown && <RuleChips rules={question.rules} />}
      <div class={staleClass}>
        <Notes notes={notes} />
        {shown && plan && <Plan state={state} shown={shown} plan={plan} />}
      </div>
    </section>
  );
}
