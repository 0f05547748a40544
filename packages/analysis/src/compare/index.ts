export { type Encode, encodesOf } from "./encode.ts";
export { FileComparison, type FileMeasurement } from "./file-comparison.ts";
export { findOffset } from "./pairing.ts";
export { buildFileReport, describeBest, type FileReport, type FileResult, filesAsCsv, rateOfFile } from "./report.ts";
