/** `coverpack/io`: readers and writers over strings and bytes. */
export { InputError, type InputProblem } from "../base/errors.js";
export { writeChosen } from "./chosen.js";
export { writePlan, writeTables } from "./csv/write.js";
export { writeGeoJson } from "./geojson/write.js";
export { type MpsModel, readMps } from "./mps.js";
export { readInstance, readResult, readTables } from "./read.js";
export type { Format, ReadOptions, Shape } from "./reading.js";
export { type ReportOptions, writeReport, writeSweepReport } from "./report/page.js";
export { writeSummary } from "./summary.js";
export type { Content } from "./text.js";
export { type ModelOptions, writeLp, writeMps } from "./write-model.js";
