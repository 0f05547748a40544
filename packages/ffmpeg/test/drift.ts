import { demoFrames } from "../../../testing/media.ts";
import { lossy, signal } from "../../../testing/pipeline.ts";
import { steadyTiming } from "../../core/src/video/timing.ts";

const format = { width: 128, height: 128, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange: false };
const [picture] = demoFrames(128, 200, 1);

/** A picture that scrolls up and down under some noise, with no cut. */
function frameAt(frame) {
  const top = Math.abs(((3 * frame) % 120) - 60);
  const grain = (at) => (Math.imul(at + 1, 2654435761) * (frame + 1)) % 7;
  return new Uint8Array(1.5 * 128 * 128)
    .fill(128)
    .map((grey, at) => (at < 128 * 128 ? 16 + 0.8 * picture[4 * (128 * top + at)] + grain(at) : grey));
}

/** With a `bitrate`, in two passes. */
export async function encodeDrift(media, fields, count = 2) {
  const video = { format, timing: steadyTiming(count, 25, 1), pixelAspect: [1, 1] };
  async function* frames() {
    for (let frame = 0; frame < count; frame++) yield frameAt(frame);
  }
  const request = () => ({ video, frames: frames(), encoding: lossy(fields), signal });
  return media.encode({ ...request(), firstPass: fields.bitrate && (await media.firstPass(request())) });
}

export const keyFramesOf = async (media, file) =>
  (await media.packets(file)).flatMap(({ key }, frame) => (key ? frame : []));
