// An HDR10 source, and what plain ffprobe finds of its metadata in a file.

import { execFileSync } from "node:child_process";

export const HDR10 = { primaries: "bt2020", transfer: "smpte2084" };

export const HDR10_METADATA = {
  masteringDisplay: {
    red: [0.68, 0.32],
    green: [0.265, 0.69],
    blue: [0.15, 0.06],
    white: [0.3127, 0.329],
    minLuminance: 0.005,
    maxLuminance: 4000,
  },
  contentLight: { maxCll: 1234, maxFall: 321 },
};

const X265_PARAMETERS = [
  "log-level=error:colorprim=bt2020:transfer=smpte2084:colormatrix=bt2020nc:max-cll=1234,321",
  "master-display=G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(40000000,50)",
];

/** ffmpeg's options for a stream with that metadata. */
export const X265_HDR10 = ["-c:v", "libx265", "-pix_fmt", "yuv420p10le", "-x265-params", X265_PARAMETERS.join(":")];

/** From the first frame or the stream. AV1 has steps of its own, so values are rounded to four places. */
export function hdrMetadataByFfprobe(file) {
  const first = ["-select_streams", "v", "-read_intervals", "%+#1", "-show_frames", "-show_streams"];
  const { frames, streams } = JSON.parse(execFileSync("ffprobe", ["-v", "error", ...first, "-of", "json", file]));
  const found = Object.assign({}, ...[streams[0], frames[0]].flatMap(({ side_data_list = [] }) => side_data_list));
  function value(name) {
    const [numerator, denominator] = found[name].split("/");
    return Number((numerator / denominator).toFixed(4));
  }
  const point = (name) => [value(`${name}_x`), value(`${name}_y`)];
  return {
    masteringDisplay: found.red_x && {
      red: point("red"),
      green: point("green"),
      blue: point("blue"),
      white: point("white_point"),
      minLuminance: value("min_luminance"),
      maxLuminance: value("max_luminance"),
    },
    contentLight: found.max_content && { maxCll: found.max_content, maxFall: found.max_average },
  };
}
