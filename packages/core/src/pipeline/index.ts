import "../support/dispose.ts";

export { chooseRestorer, type RestorerChoice } from "./choose-restorer.ts";
export { type Context, concerning, type FileContext, type MediaContext, type Progress } from "./context.ts";
export { conditionsOf, type Method, restoreGroup, shrinkGroup } from "./method.ts";
export { canRestore } from "./origin.ts";
export {
  type Attempt,
  bytesAtBitrate,
  describeMiss,
  isInside,
  PictureEncoder,
  usualLevel,
  videoBytesOf,
  type Window,
} from "./picture-encoder.ts";
export { pullFrames } from "./pull-frames.ts";
export {
  attachWeights,
  type DetachedTag,
  detachTag,
  formatSidecar,
  parseSidecar,
  type Sidecar,
  type SidecarRung,
} from "./sidecar.ts";
export { isPlaylistName, MAX_BYTES, MAX_RUNGS, SIDECAR_ID, WEIGHTS_FOLDER, weightsPath } from "./sidecar-layout.ts";
export { SmallVideo } from "./small-video.ts";
export { SourceVideo } from "./source-video.ts";
export { bytesOfWeights, formatTag, readTag, type Tag, tagNames } from "./tag.ts";
export { isKept, packetsByFrame, smallFrameAt, smallSize, smallSpan, windowToRestore } from "./windows.ts";
export { writeCopy } from "./write-copy.ts";
export {
  convertRestored,
  noteTracksLeftOut,
  type RestoredVideo,
  restoredFrames,
  usualRestoredEncoding,
  writeRestoredPlanes,
  writeRestoredVideo,
} from "./write-restored.ts";
export { writeRetagged } from "./write-retagged.ts";
export { lacksQp, type Restoring, SmallVideoWriter, withQpOfBitrate, writeSmallVideo } from "./write-small.ts";
