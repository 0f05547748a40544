import "../support/dispose.ts";

export { type Context, concerning, type FileContext, type MediaContext, type Progress } from "./context.ts";
export {
  type Attempt,
  bytesAtBitrate,
  describeMiss,
  isInside,
  PictureEncoder,
  usualLevel,
  type Window,
} from "./picture-encoder.ts";
export { pullFrames } from "./pull-frames.ts";
export { chooseRestorer, type Restorer } from "./restorer.ts";
export { SmallVideo } from "./small-video.ts";
export { SourceVideo } from "./source-video.ts";
export { conditionsOf, type Method, onPlanes, restoreGroup, shrinkGroup, smallSize } from "./stages.ts";
export { bytesOfWeights, readTag, type Tag, tagNames } from "./tag.ts";
export { isKept, packetsByFrame, smallFrameAt, smallSpan, windowToRestore } from "./windows.ts";
export { writeCopy } from "./write-copy.ts";
export {
  noteExtrasLeftOut,
  type Restoration,
  restoredFrames,
  usualRestoredEncoding,
  writeRestoredPlanes,
  writeRestoredVideo,
} from "./write-restored.ts";
export { lacksQp, type Restoring, SmallVideoWriter, withQpOfBitrate, writeSmallVideo } from "./write-small.ts";
