// A video's frames as its container's index lists them, which spares decoding it before the work starts.

import { findDamage } from "./damage.ts";
import { type Frame, type ProbedContainer, packetsOf, type Stream } from "./probe.ts";

/** Each of their packets is one frame, unless the picture is interlaced. */
const ONE_FRAME_A_PACKET = ["h264", "hevc", "av1", "vp9", "ffv1", "prores", "dnxhd"];
const MAY_BE_INTERLACED = ["h264", "ffv1", "prores"];

/** Undefined where the index could be wrong about a healthy file, or the file shows any sign of damage. */
export function framesByIndex(container: ProbedContainer, video: Stream): Frame[] | undefined {
  const { codec_name: codec = "", field_order: order = MAY_BE_INTERLACED.includes(codec) ? "" : "progressive" } = video;
  if (!container.indexed || !ONE_FRAME_A_PACKET.includes(codec) || order !== "progressive") return undefined;

  const packets = packetsOf(container, video);
  // An edit list hides packets, and those before the first key frame give no picture.
  const shown = packets.filter(({ flags }) => !flags.includes("D")).sort((a, b) => a.pts - b.pts);
  const startsWhole = packets.at(0)?.flags.includes("K") && shown.length > 0 && shown[0].pts >= packets[0].pts;
  const timesRise = shown.every(({ pts }, at) => Number.isFinite(pts) && (at === 0 || pts > shown[at - 1].pts));
  const lacksDisplayOrder = Boolean(video.has_b_frames) && packets.every(({ pts, dts }) => pts === dts);
  if (!startsWhole || !timesRise || lacksDisplayOrder) return undefined;

  const { width, height, pix_fmt } = video;
  const frames = shown.map(({ pts, duration }) => ({ width, height, pix_fmt, duration, best_effort_timestamp: pts }));
  return findDamage("", container, video, { frames, log: container.log }) ? undefined : frames;
}
