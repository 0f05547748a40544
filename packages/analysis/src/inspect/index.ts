export { difference, ssimHeatMap } from "./contrast.ts";
export { detailBands, hiddenPattern } from "./hidden-detail.ts";
