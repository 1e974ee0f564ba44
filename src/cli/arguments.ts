/** Splits a command's words into operands and flags, and reads their values. */
import { refuse, show } from "../base/errors.js";
import { isStandIn } from "../check/fields.js";
import { shellWord } from "../io/options/spelling.js";
import { FLAGS, type Flag } from "./flags.js";

export interface Command {
  readonly name: string;
  readonly operands: readonly string[];
  readonly purpose: string;
  readonly flags: readonly Flag[];
  /** Lines of help that differ from the flag's usual one. */
  readonly meanings?: Partial<Record<Flag, string>>;
  /** Returns the exit status. */
  run(args: Arguments): Promise<number>;
}

export function parseNumber(text: string, flag: Flag, isSigned = flag === "seed"): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) {
    const value = Number(text);
    if (Number.isFinite(value) && (value >= 0 || isSigned)) return value;
  }
  if (flag.endsWith("-limit") && /^inf(inity)?$/i.test(text)) return Infinity;
  if (flag === "gap" && /^[^%]+%$/.test(text)) return parseNumber(text.slice(0, -1), flag) / 100;
  const advice = flag === "budget" && /\d[,;+x ]+\d/.test(text) ? "; for several knapsacks, repeat --budget" : "";
  return refuse(
    `--${flag}`,
    `expected a number, 0 or more, such as 1500 or 2.5, found ${show(text)}${advice}`,
    "bad-option",
  );
}

export class Arguments {
  readonly operands: string[] = [];
  private readonly values = new Map<Flag, string[]>();

  constructor(
    command: Command,
    readonly words: readonly string[],
  ) {
    const rest = [...words];
    for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
      if (word === "--") this.operands.push(...rest.splice(0));
      else if (word === "-" || !word.startsWith("-")) this.operands.push(word);
      else this.#takeFlag(command, word, rest);
    }
    const [missing, extra] = [command.operands[this.operands.length], this.operands[command.operands.length]];
    const usage = `usage: coverpack ${command.name} ${command.operands.join(" ")} [options]`;
    if (missing !== undefined) refuse(command.name, `${missing} is missing; ${usage}`, "bad-option");
    if (extra === undefined) return;
    const isSecondFile = command.operands.length === 1 && command.flags.includes("knapsacks") && /[./\\]/.test(extra);
    const advice = isSecondFile
      ? `if it lists the knapsacks, use --knapsacks ${shellWord(extra)}; --clusters, --items and --sites take other tables`
      : usage;
    refuse(command.name, `${show(extra)} is one argument too many; ${advice}`, "bad-option");
  }

  #takeFlag(command: Command, word: string, rest: string[]): void {
    const [, name, attached] = /^(-[^=]*)(?:=(.*))?$/s.exec(word) as (string | undefined)[];
    const flag = command.flags.find((known) => `--${known}` === name);
    if (!flag) {
      const meant = command.flags.find((known) => isStandIn(String(name), known.replace("-", "")));
      const advice =
        name === "--target"
          ? "coverpack cheapest takes a target"
          : FLAGS[String(name).slice(2) as Flag]?.task === "assign"
            ? "coverpack assign takes it"
            : command.name === "assign" && (name === "--sites" || name === "--site-capacity")
              ? "its facilities are knapsacks, which --knapsacks takes"
              : meant
                ? `did you mean --${meant}?`
                : `coverpack ${command.name} --help lists them`;
      refuse(command.name, `${show(name)} is not one of its options; ${advice}`, "bad-option");
    }
    const { placeholder: valueName, many } = FLAGS[flag];
    if (!valueName && attached !== undefined) refuse(`--${flag}`, "takes no value", "bad-option");
    const value = valueName ? (attached ?? (rest[0]?.startsWith("--") ? undefined : rest.shift())) : "on";
    if (!value) refuse(`--${flag}`, `needs a value: ${valueName}`, "bad-option");
    if (this.has(flag) && valueName && !many) refuse(`--${flag}`, "is given twice", "bad-option");
    this.values.set(flag, [...this.all(flag), value]);
  }

  has(flag: Flag): boolean {
    return this.values.has(flag);
  }

  all(flag: Flag): string[] {
    return this.values.get(flag) ?? [];
  }

  text(flag: Flag): string | undefined {
    return this.all(flag)[0];
  }

  number(flag: Flag): number | undefined {
    return this.all(flag).map((text) => parseNumber(text, flag))[0];
  }

  choice<T extends string>(flag: Flag, choices: readonly T[]): T | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    const found = choices.find((choice) => choice === text.toLowerCase());
    return found ?? refuse(`--${flag}`, `expected one of ${choices.join(", ")}, found ${show(text)}`, "bad-option");
  }
}
