export { capAmong } from "./cap.ts";
export { Ladder } from "./ladder.ts";
export { buildLadderReport, type LadderReport, type Packaged, type RungReport } from "./report.ts";
export { type LadderRequest, nameOfStep, type Shelf, USUAL_LADDER } from "./request.ts";
export type { Rung } from "./rung.ts";
