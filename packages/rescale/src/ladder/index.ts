export { MASTER } from "./layout.ts";
export { checkTitle } from "./limits.ts";
export { publishLadder } from "./publish.ts";
