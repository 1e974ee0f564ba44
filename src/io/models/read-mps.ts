/** Reads a linear program in MPS form, fixed or free. */
import { InputError, refuse, show } from "../../base/errors.js";
import { type ColumnProgram, ProgramBuilder } from "../../lp/simplex/program.js";
import { type Content, decode } from "../syntax/text.js";

/** A linear program with the names that its file gave. */
export interface MpsModel {
  program: ColumnProgram;
  /** The columns that the file marks as integer, ascending. `solveMip` takes them as they are. */
  integers: number[];
  columnNames: string[];
  rowNames: string[];
  /** What a user should know about how the file was read, such as integer marks that were relaxed. */
  notes: string[];
}

const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;
const SECTIONS = ["NAME", "OBJSENSE", "OBJNAME", "ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"];
const BOUNDS_WITH_VALUE = ["UP", "LO", "FX", "LI", "UI"];
const OBJECTIVE = -1;
/** MPS writes "no bound" as a huge number. From this size on, HiGHS and CPLEX take it as infinite. */
const HUGE = 1e20;

/** CPLEX LP text, which users take for MPS since the same programs write both. */
export const LP_TEXT = /^\s*(max|min)(imi[sz]e|imum)?\b[^,;]*\n\s*(subject to|such that|s\.?t\.?)\s*$/im;
export const LP_TEXT_ADVICE =
  "this is the LP text format, which is not read: have its program write MPS instead, and solve that with coverpack mip or coverpack lp";

/** Reads MPS text. `program` is the LP relaxation, and `integers` has the marks. Throws `InputError` with the line at fault. */
export function readMps(content: Content, name = "input"): MpsModel {
  const model = readMpsFile(content, name);
  if (model.integers.length > 0) {
    model.notes.push(
      `${model.integers.length} columns are marked integer; as a linear program, the LP relaxation is solved, so they may be fractional; coverpack mip and solveMip keep them whole`,
    );
  }
  return model;
}

/** The same without the note on the relaxation, for a caller that keeps the integer marks. */
export function readMpsFile(content: Content, name: string): MpsModel {
  const text = decode(content, name);
  if (!/^ROWS\s*$/im.test(text) && /^\s*(subject to|such that|s\.?t\.?)\s*$/im.test(text))
    refuse(name, LP_TEXT_ADVICE, "bad-syntax");
  const lines = text.split("\n");
  const free = new MpsReader(name, (line) => line.trim().split(/\s+/));
  try {
    return free.read(lines);
  } catch (freeError) {
    // Names may hold blanks in the fixed form, and only then does splitting at blanks fail on a sound file.
    if (!(freeError instanceof InputError)) throw freeError;
    const fixed = new MpsReader(name, (line) =>
      FIXED_FIELDS.map(([from, to]) => line.slice(from, to).trim()).filter(Boolean),
    );
    try {
      return fixed.read(lines);
    } catch (fixedError) {
      throw fixed.lineNumber > free.lineNumber + 1 ? fixedError : freeError;
    }
  }
}

class MpsReader {
  lineNumber = 0;
  private readonly builder = new ProgramBuilder();
  private readonly rows = new Map<string, number>();
  private readonly columns = new Map<string, number>();
  private readonly kinds: string[] = [];
  private readonly sides: number[] = [];
  private readonly ranges = new Map<number, number>();
  private readonly integers = new Set<number>();
  private readonly hasLower = new Set<number>();
  /** The columns between integer markers that have no bound record so far. */
  private readonly unbounded = new Set<number>();
  /** By row: the last column that had an entry in it. */
  private readonly lastColumn = new Map<number, number>();
  private readonly vectorNames = new Map<string, string>();
  private readonly notes = new Set<string>();
  private objectiveName: string | undefined;
  private sense: "minimize" | "maximize" = "minimize";
  private inIntegers = false;

  constructor(
    private readonly name: string,
    private readonly split: (line: string) => string[],
  ) {}

  read(lines: readonly string[]): MpsModel {
    let section = "";
    for (const line of lines) {
      this.lineNumber++;
      // PuLP states the sense in a comment alone.
      if (/^\*\s*SENSE\s*:\s*Max/i.test(line) && section === "") this.sense = "maximize";
      if (line.startsWith("*") || line.trim() === "") continue;
      const words = /^\s/.test(line) ? [] : line.trim().split(/\s+/);
      const header = words[0]?.toUpperCase().replace(/^OBJSENCE$/, "OBJSENSE");
      const isPreamble = section === "" || (section.startsWith("OBJ") && header === "NAME");
      if (SECTIONS.includes(header) && (words.length === 1 || isPreamble || header.startsWith("OBJ"))) {
        section = header;
        if (section === "ENDATA") return this.#finish();
        if (section.startsWith("OBJ") && words.length > 1) this.#readLine(section, words.slice(1));
      } else if (
        /^(Q(UADOBJ|MATRIX|SECTION|CMATRIX)|SOS|INDICATORS|CSECTION|USERCUTS|GENCONS|PWLOBJ)$/.test(header) &&
        words.length < 3
      ) {
        this.#fail(`the section ${header} is not part of a linear program, and is not supported`);
      } else this.#readLine(section, this.#withoutComment(section, this.split(line)));
    }
    return this.#fail("the file ends without ENDATA, so it may be cut short");
  }

  /** A "$" starts a comment where a row's name could stand, unless a row has that name. */
  #withoutComment(section: string, fields: string[]): string[] {
    const isComment = (field: string, at: number): boolean =>
      at >= 2 && field[0] === "$" && !this.rows.has(field) && (section !== "BOUNDS" || !this.columns.has(field));
    const at = fields.findIndex(isComment);
    return at < 0 ? fields : fields.slice(0, at);
  }

  #fail(message: string): never {
    return refuse(`${this.name}, line ${this.lineNumber}`, message, "bad-syntax");
  }

  #number(field: string | undefined): number {
    const text = field ?? "";
    const value = /^[+-]?inf(inity)?$/i.test(text)
      ? Number(text.replace(/inf.*/i, "Infinity"))
      : Number(text.replace(/[dD]/, "e"));
    return Number.isNaN(value) || /^$|^0[xob]/i.test(text)
      ? this.#fail(`expected a number, found ${show(field)}`)
      : value;
  }

  #readLine(section: string, fields: string[]): void {
    if (section === "COLUMNS") this.#readColumn(fields);
    else if (section === "ROWS" || section === "LAZYCONS") this.#readRow(fields);
    else if (section === "BOUNDS") this.#readBound(fields);
    else if (section === "RHS" || section === "RANGES") this.#readSides(section, fields);
    else if (section === "OBJNAME") this.objectiveName = fields[0];
    else if (section === "OBJSENSE" && /^(MAX|MIN)/i.test(fields[0]))
      this.sense = /^MAX/i.test(fields[0]) ? "maximize" : "minimize";
    else
      this.#fail(
        `expected ${section === "OBJSENSE" ? "MAX or MIN" : "a section such as ROWS"}, found ${show(fields[0])}`,
      );
  }

  #readRow(fields: string[]): void {
    const [kind, name] = [fields[0]?.toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NLGE]$/.test(kind)) this.#fail("expected a row type (N, L, G or E) and a name");
    if (this.rows.has(name)) this.#fail(`the row ${show(name)} is repeated`);
    if (kind === "N") this.objectiveName ??= name;
    if (kind === "N" && name === this.objectiveName) this.rows.set(name, OBJECTIVE);
    else {
      this.rows.set(name, this.builder.addRow(-Infinity, Infinity));
      this.kinds.push(kind);
      this.sides.push(0);
    }
  }

  #readPairs(fields: string[], from: number, take: (row: number, value: number) => void): void {
    const count = fields.length - from;
    if (count !== 2 && count !== 4) this.#fail("expected one or two pairs of a row name and a number");
    for (let at = from; at < fields.length; at += 2) {
      take(this.rows.get(fields[at]) ?? this.#fail(`${show(fields[at])} is not in ROWS`), this.#number(fields[at + 1]));
    }
  }

  #readColumn(fields: string[]): void {
    const { builder, columns } = this;
    if (/^'?MARKER'?$/i.test(fields[1]) && /INT(ORG|END)/i.test(fields[2])) {
      this.inIntegers = /INTORG/i.test(fields[2]);
      return;
    }
    if (!columns.has(fields[0])) columns.set(fields[0], builder.addColumn(0, 0, Infinity));
    const column = columns.get(fields[0]) as number;
    if (this.inIntegers) {
      this.integers.add(column);
      this.unbounded.add(column);
    }
    this.#readPairs(fields, 1, (row, value) => {
      if (!Number.isFinite(value)) this.#fail("a coefficient must be finite");
      if (this.lastColumn.get(row) === column)
        this.notes.add("a column has two entries in one row; they are added up, while some solvers keep only one");
      this.lastColumn.set(row, column);
      if (row === OBJECTIVE) builder.objective[column] += value;
      else builder.entries.add(row, column, value);
    });
  }

  /** A file may hold several named vectors of sides, ranges or bounds. By convention the first one counts. */
  #isFirstVector(section: string, name: string): boolean {
    if (!this.vectorNames.has(section)) this.vectorNames.set(section, name);
    if (this.vectorNames.get(section) === name) return true;
    this.notes.add(`${section} holds more than one vector; only the first is used`);
    return false;
  }

  #readSides(section: string, fields: string[]): void {
    const named = fields.length % 2;
    const counts = !named || this.#isFirstVector(section, fields[0]);
    this.#readPairs(fields, named, (row, value) => {
      if (!counts) return;
      if (section === "RANGES") this.ranges.set(row, value);
      else if (row === OBJECTIVE)
        this.builder.offset = Number.isFinite(value) ? -value : this.#fail("the objective's constant must be finite");
      else this.sides[row] = value;
    });
  }

  #readBound(fields: string[]): void {
    const { lower, upper } = this.builder;
    const kind = fields[0]?.toUpperCase();
    const needsValue = BOUNDS_WITH_VALUE.includes(kind);
    if (!needsValue && !["FR", "MI", "PL", "BV"].includes(kind))
      this.#fail(`the bound type ${show(kind)} is not part of a linear program, and is not supported`);
    const named = fields.length === 4 || (!needsValue && fields.length === 3 && this.columns.has(fields[2]));
    const name = fields[named ? 2 : 1];
    if (fields.length > 4) this.#fail("expected a bound type, a name, a column and a number");
    const j = this.columns.get(name) ?? this.#fail(`${show(name)} is not in COLUMNS`);
    const value = needsValue ? this.#number(fields[named ? 3 : 2]) : 0;
    if (named && !this.#isFirstVector("BOUNDS", fields[1])) return;
    this.unbounded.delete(j);
    if (["LO", "LI", "FX", "BV"].includes(kind)) lower[j] = value <= -HUGE ? -Infinity : Math.min(value, HUGE);
    if (["UP", "UI", "FX"].includes(kind)) upper[j] = value >= HUGE ? Infinity : Math.max(value, -HUGE);
    if (kind === "FR" || kind === "MI") lower[j] = -Infinity;
    if (kind === "FR" || kind === "PL") upper[j] = Infinity;
    if (kind === "BV") upper[j] = 1;
    if (["BV", "LI", "UI"].includes(kind)) this.integers.add(j);
    if (!["UP", "UI", "PL"].includes(kind)) this.hasLower.add(j);
    else if (value < 0 && !this.hasLower.has(j)) {
      lower[j] = -Infinity;
      this.notes.add("a negative upper bound on a column without a lower bound makes that lower bound −∞");
    }
  }

  #finish(): MpsModel {
    const { builder, objectiveName } = this;
    if (objectiveName !== undefined && this.rows.get(objectiveName) !== OBJECTIVE)
      refuse(
        this.name,
        `OBJNAME names ${show(objectiveName)}, but ROWS has no row of type N with that name`,
        "bad-syntax",
      );
    this.kinds.forEach((kind, i) => {
      if (kind === "N") return;
      const rhs = Math.max(-HUGE, Math.min(HUGE, this.sides[i]));
      const range = this.ranges.get(i) ?? (kind === "E" ? 0 : Infinity);
      const downward = kind === "L" || (kind === "E" && range < 0);
      const [lower, upper] = downward ? [rhs - Math.abs(range), rhs] : [rhs, rhs + Math.abs(range)];
      builder.rowLower[i] = lower <= -HUGE ? -Infinity : lower;
      builder.rowUpper[i] = upper >= HUGE ? Infinity : upper;
    });
    for (const column of this.unbounded) builder.upper[column] = 1;
    if (this.unbounded.size > 0)
      this.notes.add(
        "a column between integer markers that has no bound is taken to lie between 0 and 1, as HiGHS does",
      );
    return {
      program: builder.build(this.sense),
      integers: [...this.integers].sort((a, b) => a - b),
      columnNames: [...this.columns.keys()],
      rowNames: [...this.rows].filter(([, row]) => row !== OBJECTIVE).map(([name]) => name),
      notes: [...this.notes],
    };
  }
}
