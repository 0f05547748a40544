import "../support/dispose.ts";

export { type Context, concerning, type MediaContext, type Progress } from "./context.ts";
export { pullFrames } from "./pull-frames.ts";
export { chooseRestorer, type Restorer } from "./restorer.ts";
export { SmallVideo } from "./small-video.ts";
export { SourceVideo } from "./source-video.ts";
export { conditionsOf, type Method, restoreGroup, shrinkGroup, smallSize } from "./stages.ts";
export { readTag, type Tag } from "./tag.ts";
export { isKept, packetsByFrame, smallFrameAt, smallSpan, windowToRestore } from "./windows.ts";
export { encodeSmallVideo, noteExtrasLeftOut, type Restoration, writeRestoredVideo, writeSmallVideo } from "./write.ts";
