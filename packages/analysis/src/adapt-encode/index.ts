export { type AdaptedEncode, adaptEncode } from "./adapt-encode.ts";
export type { AdaptFigures } from "./figures.ts";
export type { AdaptRequest } from "./request.ts";
