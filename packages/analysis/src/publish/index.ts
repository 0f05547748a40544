export { commandLine } from "./command.ts";
export { DATASET_FORMATS, datasetOf } from "./dataset.ts";
export { ladderAsText, ladderPage } from "./ladder.ts";
export { type Illustrated, reportAsHtml } from "./pages.ts";
export { HLS_FILE, PLAYER_FILE, playerPage, VIDEO_FILE } from "./player-page.ts";
export { CONTROLS, oneLine, tableAsText } from "./table.ts";
export { datasetAsText, reportAsText } from "./text.ts";
