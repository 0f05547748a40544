// The video files that a job can be saved as.

import { atRate, DEFAULT_ENCODER_SETTINGS, DEFAULT_QP, type Encoding, isLossy, LOSSLESS } from "@rescale/core/media";
import {
  type MediaContext,
  usualRestoredEncoding,
  writeRestoredPlanes,
  writeRestoredVideo,
} from "@rescale/core/pipeline";
import type { Job } from "./job.ts";
import { playsInBrowsers, type VideoExport } from "./protocol.ts";

const USUAL_ENCODING = atRate(DEFAULT_ENCODER_SETTINGS, "qp", DEFAULT_QP);

/** H.264 in place of an encoding that not every browser plays. Undefined if they all do. */
export function encodingForBrowsers(encoding: Encoding): Encoding | undefined {
  if (playsInBrowsers(encoding)) return undefined;
  return { ...(isLossy(encoding) ? encoding : USUAL_ENCODING), codec: "h264", chroma: "420" };
}

export async function writeExport(job: Job, kind: VideoExport, context: MediaContext<Blob>): Promise<Blob> {
  if (kind === "small" || kind === "web") return job.smallVideo(context);
  const restoration = await job.restoration(context);
  if (kind === "restored.y4m") return writeRestoredPlanes(restoration, context);
  return writeRestoredVideo(restoration, kind === "restored.mp4" ? usualRestoredEncoding(job.size) : LOSSLESS, context);
}
