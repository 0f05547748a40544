export { type Alignment, atOffset, findAlignment } from "./alignment.ts";
export { type Encode, encodesOf } from "./encode.ts";
export { FileComparison, type FileMeasurement } from "./file-comparison.ts";
export { bestFirst } from "./ranking.ts";
export { commonArea } from "./registration.ts";
export { buildFileReport, type FileReport, type FileResult, rankedAmong, type Unscored } from "./report.ts";
