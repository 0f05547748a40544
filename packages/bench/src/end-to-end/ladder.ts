// A ladder's rungs, unrestored, against ffmpeg's best at the same bytes, key frame interval and peak rate.

import { basename, parse } from "node:path";
import type { LadderReport } from "@rescale/library";
import type { Setup } from "./benchmark.ts";
import { type Point, qualityAt } from "./curve.ts";
import { formatDb, formatShare, heading, row } from "./table.ts";
import type { Word } from "./workbench.ts";

/** More than the planner tries. */
const SCALES = [1, 1.2, 4 / 3, 1.5, 1.75, 2, 2.5, 3, 4];
/** Quality has one peak over the scales, so those within this factor of a rung's own show whether it is there. */
const NEAR = 1.51;

type Rung = LadderReport["rungs"][number];

/** The better of a capped CRF and of two passes, each brought to the rung's bytes along the CRF's curve. */
function plainAt({ bench }: Setup, clip: string, { codec, bytes, kbitPerSecond }: Rung, size: number[], gop: number) {
  const { preset = "", maxrate = 0 } = codec.codec === "lossless" ? {} : codec;
  const file = bench.at("plain.mp4");
  function encode(...rate: Word[]): Point {
    const picture = ["-an", "-vf", `scale=${size.join(":")}:flags=lanczos`, "-fps_mode", "passthrough"];
    const limits = ["-preset", preset, "-g", gop, "-maxrate", maxrate, "-bufsize", 2 * maxrate];
    bench.ffmpeg("-i", clip, ...picture, ...limits, ...rate, "-bsf:v", "filter_units=remove_types=6", file);
    return { bytes: bench.videoBytes(file), quality: bench.psnr(file, clip).luma };
  }
  const twoPasses = [1, 2].map((pass) => encode("-b:v", Math.round(1000 * kbitPerSecond), "-pass", pass))[1];
  let crf = 28;
  let near = encode("-crf", crf);
  for (let tries = 0; tries < 4 && Math.abs(near.bytes / bytes - 1) > 0.04; tries++) {
    crf = Math.min(Math.max(crf + 6 * Math.log2(near.bytes / bytes), 1), 49);
    near = encode("-crf", crf);
  }
  const curve = [near, encode("-crf", crf + 2)];
  const atBytes = qualityAt(curve, bytes);
  return { crf: atBytes, twoPasses: atBytes + twoPasses.quality - qualityAt(curve, twoPasses.bytes) };
}

export async function* ladder(setup: Setup): AsyncIterable<string> {
  const { bench, kept, flags, short } = setup;
  yield heading(
    "Clip",
    "Rung",
    "VMAF",
    "ffmpeg's best",
    "Against it, dB",
    "The network, dB",
    "Saved, hull against hull",
  );
  for (const clip of setup.clips) {
    const name = [basename(clip), "ladder", ...flags].join(".");
    const options = short ? ["--effort", "fast", "--bitrate", "100k", "--height", 64] : flags;
    const {
      rungs,
      saving,
      clip: title,
    } = await kept.value<LadderReport>(
      name,
      () => JSON.parse(bench.rescale("ladder", clip, kept.at(name), "--json", ...options)).report,
    );
    for (const rung of rungs) {
      const { keyint = 0 } = rung.codec.codec === "lossless" ? {} : rung.codec;
      const gop = Math.round((keyint * title.frames) / title.seconds);
      const own = title.height / rung.height;
      const rivals = SCALES.filter((scale) => Math.max(scale / own, own / scale) < (short ? 1.1 : NEAR)).flatMap(
        (scale) => {
          const size = [title.width, title.height].map((side) => 2 * Math.round(side / scale / 2));
          const { crf, twoPasses } = plainAt(setup, clip, rung, size, gop);
          return [
            { label: `${size[1]}p, CRF`, quality: crf },
            { label: `${size[1]}p, two passes`, quality: twoPasses },
          ];
        },
      );
      const [best] = rivals.sort((a, b) => b.quality - a.quality);
      const played = bench.psnr(kept.at(`${name}/${rung.playlist}`), clip).luma;
      const figures = [played - best.quality, rung.restored.psnrPlaneY - rung.lanczos.psnrPlaneY].map(formatDb);
      const saved = saving && rung === rungs[0] ? formatShare(saving.percent / 100) : "";
      yield row(parse(clip).name, rung.name, rung.played.vmaf?.toFixed(1) ?? "–", best.label, ...figures, saved);
    }
  }
}
