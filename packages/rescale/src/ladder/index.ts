export { MASTER } from "./layout.ts";
export { publishLadder } from "./publish.ts";
