/**
 * The clock of counted work. One unit is about one array entry read in a hot loop. Every long phase is a `Task`: it
 * adds what it did to `done` and yields when a slice is `due`, so that its driver can apply limits, report progress
 * and hand the thread back. Decisions depend on counted work alone, which is what makes a seed repeat.
 */

export type Task<T = void> = Generator<void, T, void>;

/** Work between two yields: a few hundred microseconds. */
const SLICE = 100_000;

/** The work that common steps count for. Only the rough size matters: it sets how often a task yields, and how work is shared. */
export const WORK = {
  /** For each entry: one pass with a test or two. */
  pass: 5,
  /** For each entry: building a few arrays of it, or looking it up in a table. */
  build: 20,
  /** For each entry: its part of a sort, or a trip through a heap. */
  sort: 60,
  /** Allocating a method's arrays, however short they are. */
  setUp: 1000,
} as const;

/** How often the steps of the exact methods have run. */
export class Counts {
  nodes = 0;
  pivots = 0;
  cuts = 0;
  /** Trees that were given up for a new root. */
  restarts = 0;
  /** Root relaxations that PDHG warm-started or settled. */
  pdhgRoots = 0;
  /** Columns fixed by their reduced costs or by strong branching. */
  fixings = 0;
  /** By the name of a presolve reduction: the sets, items or limits that it changed. */
  readonly reductions: Record<string, number> = {};
}

export class Work {
  done = 0;
  readonly counts = new Counts();
  private sliceEnd = SLICE;

  /** Counts `amount`, and says whether the caller should yield now. */
  due(amount = 0): boolean {
    this.done += amount;
    if (this.done < this.sliceEnd) return false;
    this.sliceEnd = this.done + SLICE;
    return true;
  }
}

/** Runs a task to its end without pausing. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
  }
}

/** Advances a task by about `amount` of work, leaving it resumable. Returns whether it has ended. */
export function* advance(
  task: Task<unknown>,
  work: Work,
  amount: number,
  isMoot = (): boolean => false,
): Task<boolean> {
  const end = work.done + amount;
  do {
    if (task.next().done) return true;
    yield;
  } while (work.done < end && !isMoot());
  return false;
}

/** Runs a task for at most about `amount` of work. Returns its result, or `undefined` after abandoning it. */
export function* within<T>(
  task: Task<T>,
  work: Work,
  amount: number,
  isMoot = (): boolean => false,
): Task<T | undefined> {
  const end = work.done + amount;
  try {
    do {
      const step = task.next();
      if (step.done) return step.value;
      yield;
    } while (work.done < end && !isMoot());
    return undefined;
  } finally {
    task.return(undefined as T);
  }
}

/** Adds up the work that tasks do themselves, without what others do while they are paused. */
export class Meter {
  spent = 0;

  constructor(private readonly work: Work) {}

  *run<T>(task: Task<T>): Task<T> {
    try {
      for (;;) {
        const before = this.work.done;
        const step = task.next();
        this.spent += this.work.done - before;
        if (step.done) return step.value;
        yield;
      }
    } finally {
      task.return(undefined as T);
    }
  }
}

/** Runs a task to its end, or until it has done `max` work itself. Returns that work. */
export function* effortOf(task: Task<unknown>, work: Work, max = Infinity): Task<number> {
  const meter = new Meter(work);
  for (const _ of meter.run(task)) {
    if (meter.spent >= max) break;
    yield;
  }
  return meter.spent;
}
