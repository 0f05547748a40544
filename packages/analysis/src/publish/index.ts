export { commandLine } from "./command.ts";
export { DATASET_FORMATS, datasetOf } from "./dataset.ts";
export { type Illustrated, reportAsHtml } from "./pages.ts";
export { CONTROLS, oneLine, tableAsText } from "./table.ts";
export { datasetAsText, reportAsText } from "./text.ts";
