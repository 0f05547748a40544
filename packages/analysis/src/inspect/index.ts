export { difference, ssimHeatMap } from "./difference.ts";
export { detailBands, hiddenPattern } from "./hidden-detail.ts";
