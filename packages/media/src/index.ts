export { openWithWebCodecs } from "./open.ts";
export { readSampleTable } from "./sample-table.ts";
