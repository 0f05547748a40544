// The video files that a job can be saved as.

import { LOSSLESS } from "@rescale/core/media";
import {
  type MediaContext,
  usualRestoredEncoding,
  writeRestoredPlanes,
  writeRestoredVideo,
} from "@rescale/core/pipeline";
import type { Job } from "./job.ts";
import type { VideoExport } from "./protocol.ts";

export async function writeExport(job: Job, kind: VideoExport, context: MediaContext<Blob>): Promise<Blob> {
  if (kind === "small" || kind === "web") return job.smallVideo(context);
  const restored = await job.restored(context);
  if (kind === "restored.y4m") return writeRestoredPlanes(restored, context);
  return writeRestoredVideo(
    restored,
    kind === "restored.mp4" ? usualRestoredEncoding(restored.video.format) : LOSSLESS,
    context,
  );
}
