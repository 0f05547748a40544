export { encodeAv1 } from "./encode-av1.ts";
export { openWithWebCodecs } from "./open.ts";
export { readSampleTable } from "./sample-table.ts";
