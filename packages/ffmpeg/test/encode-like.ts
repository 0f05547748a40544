import { noise } from "../../../testing/media.ts";
import { signal } from "../../../testing/pipeline.ts";
import { codedFormat } from "../../core/src/media/coded-format.ts";
import { atDepth } from "../../core/src/video/depth.ts";
import { bytesPerFrame } from "../../core/src/video/frame.ts";
import { frameCount, frameEdges } from "../../core/src/video/timing.ts";

/** Encodes tiny frames of noise with a clip's timing, tags and audio. */
export function encodeLike(media, { video, file }, encoding, comment?) {
  const format = codedFormat({ width: 16, height: 16 }, video.format, encoding);
  const shallow = { ...format, depth: 8 };
  async function* frames() {
    for (let frame = 0; frame < frameCount(video.timing); frame++)
      yield atDepth(noise(bytesPerFrame(shallow), frame), shallow, format.depth);
  }
  return media.encode({ video: { ...video, format }, frames: frames(), encoding, comment, tracksFrom: file, signal });
}

export const timesOf = ({ video }) => frameEdges(video.timing).slice(0, -1);
