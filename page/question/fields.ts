/** The fields of a question. Those of the readers come from their table of options. */

import { type OptionField, optionFields } from "coverpack/io";
import { FILE_SETTINGS, type Goal, type Question } from "./question.js";

export interface Field extends Pick<OptionField, "label" | "hint" | "choices" | "many" | "defaultKey"> {
  /** Its key in a question's `fields`. */
  readonly key: string;
  /** The option that it gives, and for one entry of an object that entry's name. */
  readonly option: string;
  readonly entry?: string;
  readonly kind: OptionField["kind"];
  /** `main` stands in the open. The others are folded away, under the headings of the command line's help. */
  readonly group: "main" | OptionField["task"];
  /** The goals that it counts for, if not all. */
  readonly goals?: readonly Goal[];
}

export const OPTIONS: ReadonlyMap<string, OptionField> = new Map(optionFields().map((own) => [own.name, own]));

const COVERING: readonly Goal[] = ["solve", "cheapest"];
const GOALS_BY_TASK: Readonly<Partial<Record<OptionField["task"], readonly Goal[]>>> = {
  assign: ["assign"],
  cells: [...COVERING, "nearest"],
};
const GOALS_OF: Readonly<Record<string, readonly Goal[]>> = {
  shape: GOALS_BY_TASK.cells as Goal[],
  budgets: ["solve", "nearest"],
  siteCapacity: [...COVERING, "nearest"],
  ...Object.fromEntries(
    ["radius", "innerRadius", "coverage", "need", "objective", "groupTargets"].map((name) => [name, COVERING]),
  ),
};

/** These have controls of their own: the rules in the answer, the group above its column, and the others with each file. */
const ELSEWHERE: readonly string[] = ["required", "excluded", "group", "perTable", ...FILE_SETTINGS];

const NAME_LABELS: Readonly<Record<string, [label: string, hint: string]>> = {
  sets: ["What is chosen", "A plural, such as clinics."],
  items: ["What is covered or packed", "A plural, such as villages or crates."],
  knapsacks: ["What holds or pays for it", "A plural, such as vans or funds."],
  clusters: ["What shares a limit", "A plural, such as ships or regions."],
  profit: ["Unit of worth", "Such as people or €."],
  cost: ["Unit of cost", "Such as kg."],
};

function fieldsFor({ name, label, hint, kind, many, keys, defaultKey, choices, task }: OptionField): Field[] {
  if (kind === "file" || ELSEWHERE.includes(name)) return [];
  const group = ["budgets", "radius", "optional"].includes(name) ? "main" : task;
  if (!keys)
    return [
      {
        key: name,
        option: name,
        label,
        hint,
        kind,
        many,
        defaultKey,
        choices,
        group,
        goals: GOALS_OF[name] ?? GOALS_BY_TASK[task],
      },
    ];
  return keys.map((entry) => {
    const [ownLabel, ownHint] = NAME_LABELS[entry] ?? [entry, hint];
    return { key: `${name}.${entry}`, option: name, entry, label: ownLabel, hint: ownHint, kind, group };
  });
}

/** The options of the solver, the radius under the meaning that it has for `nearest`, and the budget under that for `assign`. */
const OWN_FIELDS: readonly Field[] = [
  {
    key: "target",
    option: "target",
    label: "Target",
    hint: "How much must be covered or loaded: an amount, or a share such as 95%. Empty means all that could be, without any limit.",
    kind: "share",
    group: "main",
    goals: ["cheapest"],
  },
  {
    key: "measure",
    option: "measure",
    label: "Distance to keep short",
    hint: "The mean is weighted by what each place is worth.",
    kind: "choice",
    choices: { total: "total", worst: "worst" },
    group: "main",
    goals: ["nearest"],
  },
  {
    key: "longestTrip",
    option: "radius",
    label: "Longest trip allowed",
    hint: "Such as 20km. Leave it empty for no limit.",
    kind: "length",
    group: "question",
    goals: ["nearest"],
  },
  {
    key: "budgets",
    option: "budgets",
    label: "Capacity of each",
    hint: "There are as many of them as it takes. For two sizes, write 800 + 1200.",
    kind: "amount",
    many: "list",
    group: "main",
    goals: ["assign"],
  },
  {
    key: "moveCharge",
    option: "moveCharge",
    label: "Charge for each move",
    hint: "It is paid for whatever leaves the place that it had in the earlier plan.",
    kind: "amount",
    group: "assign",
    goals: ["assign"],
  },
  {
    key: "timeLimit",
    option: "timeLimit",
    label: "Time limit",
    hint: "In seconds. Without one, most files take a few seconds at most.",
    kind: "amount",
    group: "search",
  },
];

const FIXED_FIELDS: readonly Field[] = [...[...OPTIONS.values()].flatMap(fieldsFor), ...OWN_FIELDS];

/** A column for quotas, or a further resource, brings the two fields that limit it. */
function limitFields(column: string, role: string): Field[] {
  const field = (option: string, label: string, hint: string): Field => {
    const { kind } = OPTIONS.get(option) as OptionField;
    return { key: `${option}.${column}`, option, entry: column, label, hint, kind, group: "main" };
  };
  if (role === "quota")
    return [
      field("minPer", `At least, for each ${column}`, "How many must be chosen. Leave it empty for no limit."),
      field("maxPer", `At most, for each ${column}`, "How many may be chosen. Leave it empty for no limit."),
    ];
  if (role !== "resource") return [];
  return [
    field("minimums", `At least, of ${column}`, "In all. Leave it empty for no limit."),
    field("limits", `At most, of ${column}`, "In all. Leave it empty for no limit."),
  ];
}

/** The fields that hold something, and do not count for the question's goal. */
export function idleFieldsOf({ goal, fields }: Question): Field[] {
  const counts = (key: string): boolean =>
    FIXED_FIELDS.some((own) => own.key === key && (own.goals?.includes(goal) ?? true));
  const idle = FIXED_FIELDS.filter(({ key }) => fields[key]?.trim() && !counts(key));
  return idle.filter((field) => field === idle.find(({ key }) => key === field.key));
}

/** The fields that count for a question, which are just those that the page can show for it. */
export function fieldsOf({ goal, sources }: Question): Field[] {
  const choices = sources.flatMap((source) => (source.role === "unused" ? [] : source.choices));
  const all = [...FIXED_FIELDS, ...choices.flatMap(({ column, role }) => limitFields(column, role))];
  const counting = all.filter(({ goals }) => goals?.includes(goal) ?? true);
  return [...new Map(counting.map((field) => [field.key, field])).values()];
}
