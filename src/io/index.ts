/** `coverpack/io`: readers and writers over strings and bytes. */
export { InputError, type InputProblem, type ProblemCode } from "../base/errors.js";
export { writePlan, writeTables } from "./csv/write.js";
export { writeGeoJson } from "./geojson/write.js";
export { type ColumnSummary, type Inspection, inspect } from "./inspect.js";
export { type MpsModel, readMps } from "./models/read-mps.js";
export { type ModelOptions, writeLp, writeModel, writeMps } from "./models/write.js";
export { writeFlags } from "./options/spelling.js";
export type { Format, ReadOptions, Shape, SideFile } from "./options/types.js";
export { writeChosen } from "./output/chosen.js";
export { writeSummary } from "./output/summary.js";
export { readInstance, readResult, readTables } from "./read.js";
export type { ColumnRole, TableReading } from "./readings/offers.js";
export { type ReportOptions, writeReport, writeSweepReport } from "./report/page.js";
export type { Content } from "./syntax/text.js";
export type { ColumnKind } from "./tables/profile.js";
