export { commandLine } from "./command.ts";
export { clipTable, DATASET_FORMATS, datasetOf, meanTable } from "./dataset.ts";
export { filesAsHtml, type Provenance, reportAsHtml, type ScoredFiles } from "./pages.ts";
export { CONTROLS, oneLine, tableAsText } from "./table.ts";
export { deltaTable, fileTable, hullTable, notesOnFiles, pointTable } from "./tables.ts";
