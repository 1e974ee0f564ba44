/** The state of the first two steps: the files, the user's choices, and what the reader makes of them. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { Dataset, Job, Preview, Question } from "../protocol.js";
import { call } from "./client.js";

/** The choices that belong to one table, and are forgotten with it. */
const FOR_ONE_TABLE = { reading: null, edited: null, groups: {}, resources: {}, atLeast: "" } as const;

/** These are folded away, where a value left from other data would go unseen. */
const FOLDED = { innerRadius: "", coverage: "", need: "", maxSets: "", minSets: "" } as const;

export const BLANK: Question = {
  ...FOR_ONE_TABLE,
  ...FOLDED,
  goal: "solve",
  measure: "total",
  budget: "",
  radius: "",
  target: "",
  objective: "voters",
  timeLimit: "",
};

/** The data is read again once the user has stopped typing for this long. */
const TYPING_MS = 300;

export interface DataState {
  readonly dataset: Dataset | null;
  readonly question: Question;
  readonly preview: Preview | null;
  readonly isReading: boolean;
  /** Files that could not be read, and so have not replaced the earlier ones. `open` takes them all the same. */
  readonly refusal: { message: string; open?: () => void } | null;
  /** With `preset`, all fields are set anew. */
  load(dataset: Dataset, preset?: Partial<Question>): void;
  /** The same data with other roles for its files. */
  replace(dataset: Dataset): void;
  change(changes: Partial<Question>): void;
  /** The job as it stands, once any files on their way have been read. */
  settled(): Promise<Job | null>;
}

export function useData(): DataState {
  const [dataset, setDataset] = useState<Dataset | null>(null);
  const [question, setQuestion] = useState(BLANK);
  const [preview, setPreview] = useState<Preview | null>(null);
  const [refusal, setRefusal] = useState<DataState["refusal"]>(null);
  const [isReading, setReading] = useState(false);
  const latest = useRef({ dataset, question, loading: Promise.resolve(), loads: 0, timer: 0, isUsable: false }).current;

  const change = (changes: Partial<Question>): void => {
    latest.question = { ...latest.question, ...changes };
    setQuestion(latest.question);
  };
  const show = (found: Preview): void => {
    latest.isUsable = found.problem === null;
    setPreview(found);
  };
  const replace = (next: Dataset): void => {
    latest.dataset = next;
    setDataset(next);
    setRefusal(null);
  };

  useEffect(() => {
    if (!dataset) return;
    let isCurrent = true;
    const refresh = (): unknown =>
      call("preview", { dataset, question }).then(
        (found) => isCurrent && show(found),
        (error: Error) => isCurrent && setRefusal({ message: error.message }),
      );
    const isSmall = dataset.files.every(({ content }) => content.size < 1e6);
    latest.timer = window.setTimeout(refresh, isSmall ? TYPING_MS / 6 : TYPING_MS);
    return () => {
      isCurrent = false;
      clearTimeout(latest.timer);
    };
  }, [dataset, question]);

  async function load(next: Dataset, preset?: Partial<Question>): Promise<void> {
    const ticket = ++latest.loads;
    const forgotten = preset ? { ...BLANK, ...preset } : { ...FOR_ONE_TABLE, ...FOLDED };
    const before = latest.question;
    setReading(true);
    try {
      // Other data may not suit the present goal, so that is no reason to refuse it.
      const trial = { ...before, ...forgotten, budget: "", radius: "" };
      let found = await call("preview", { dataset: next, question: trial });
      for (const goal of ["solve", "nearest"] as const) {
        if (found.problem === null || goal === trial.goal) continue;
        const other = await call("preview", { dataset: next, question: { ...trial, goal } });
        if (other.problem === null && (goal === "solve" || !other.inspection))
          [found, (forgotten as { goal?: string }).goal] = [other, goal];
      }
      if (ticket !== latest.loads) return;
      const open = (): void => {
        replace(next);
        // What the user has typed in the meantime is meant for the new data.
        const isUntouched = ([key]: [string, unknown]): boolean =>
          latest.question[key as keyof Question] === before[key as keyof Question];
        change(Object.fromEntries(Object.entries(forgotten).filter(isUntouched)));
        show(found);
      };
      const awaitsPick = found.inspection !== null && found.reading === null;
      const canBeMended = found.inspection !== null || next.files.length > 1;
      if (found.problem === null || awaitsPick || (canBeMended && !latest.isUsable)) open();
      else setRefusal({ message: found.problem, open: canBeMended ? open : undefined });
    } catch (error) {
      if (ticket === latest.loads) setRefusal({ message: (error as Error).message });
    } finally {
      if (ticket === latest.loads) setReading(false);
    }
  }

  return {
    dataset,
    question,
    preview,
    isReading,
    refusal,
    change,
    replace,
    load(next, preset) {
      latest.loading = load(next, preset);
    },
    async settled() {
      await latest.loading;
      return latest.dataset && { dataset: latest.dataset, question: latest.question };
    },
  };
}
