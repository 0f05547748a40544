import { RescaleError } from "@rescale/core/support";
import type { FfprobeOutput, Stream } from "./probe.ts";

/** A stream with fewer frames than this share of the longest one's is a cover, or a strip of thumbnails. */
const SHARE_OF_FRAMES = 1 / 4;

const areaOf = ({ width = 0, height = 0 }: Stream): number => width * height;

/** The stream to read: the largest video that is not a still. Dispositions do not tell, since a cover is often marked as the default. */
export function findMainVideo(name: string, { streams, packets }: FfprobeOutput): Stream {
  const videos = streams.filter(({ codec_type, disposition }) => codec_type === "video" && !disposition?.attached_pic);
  if (videos.length === 0) {
    const audio = streams.some(({ codec_type }) => codec_type === "audio");
    throw new RescaleError(
      "invalid-input",
      audio ? `${name} holds only audio, and no picture` : `${name} holds no picture`,
    );
  }
  const steps = videos.map(({ index }) => packets.filter(({ stream_index }) => stream_index === index).length - 1);
  const most = Math.max(...steps);
  const moving = videos.filter((_, video) => most < 0 || steps[video] >= SHARE_OF_FRAMES * most);
  return moving.sort((a, b) => areaOf(b) - areaOf(a))[0];
}
