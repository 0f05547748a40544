// A small ladder whose rungs and stretches all have other weights, so that a frame with the wrong ones shows.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packSet } from "../packages/core/src/model/weight-change.ts";
import { weightsPath } from "../packages/core/src/pipeline/sidecar-layout.ts";
import { randomSet } from "../packages/player/test/with-sets.ts";
import { rescale } from "../testing/cli.ts";
import { DEMO, decodeRgba, ffmpeg, H264, probe } from "../testing/media.ts";
import { SIZE } from "./player.ts";

export const FPS = 3;
const FRAMES = 18;
/** From the top down. Two have one size. */
export const RUNGS = ["96p-60k", "64p-30k", "64p-16k"];
/** They change inside a GOP, and at its start. */
const STRETCHES = [
  { start: 0, set: 0 },
  { start: 7, set: 1 },
  { start: 15, set: 0 },
];

function framesOf(file) {
  const all = decodeRgba(file);
  const length = 4 * SIZE.width * SIZE.height;
  return Array.from({ length: FRAMES }, (_, frame) => all.subarray(frame * length, (frame + 1) * length));
}

/** In `folder/site`. Its model is version 1 of `live`, which a software adapter keeps up with. */
export async function makeLadder(folder) {
  const at = (name) => join(folder, name);
  writeFileSync(at("words.srt"), "1\n00:00:00,000 --> 00:00:06,000\nHello\n");
  const picture = `crop=${SIZE.width}:${SIZE.height}:300:130,eq=contrast=0.8,setpts=N/${FPS}/TB`;
  const inputs = ["-i", DEMO, "-f", "lavfi", "-i", "sine", "-i", at("words.srt"), "-map", "0:v", "-map", 1, "-map", 2];
  ffmpeg(...inputs, "-vf", picture, "-r", FPS, "-t", FRAMES / FPS, ...H264, "-c:s", "mov_text", at("title.mp4"));
  const rungs = ["--height", RUNGS.map(parseFloat), "--bitrate", RUNGS.map((name) => name.split("-")[1])];
  await Promise.all([
    rescale(["ladder", at("title.mp4"), at("site"), ...rungs, "--keyint", 1, "--effort", "fast", "--audio", "32k"]),
    rescale(["down", at("title.mp4"), at("v1.mp4"), "--model", "live@1"]),
  ]);
  const { model } = JSON.parse(probe(at("v1.mp4")).format.tags.comment.slice("rescale:".length));

  const sidecar = JSON.parse(readFileSync(at("site/master.rescale.json"), "utf8"));
  mkdirSync(at("site/rescale-weights"));
  for (const [place, rung] of sidecar.rungs.entries()) {
    rung.tag = { ...rung.tag, format: 4, model: { ...model, scale: rung.tag.model.scale } };
    rung.stretches = STRETCHES;
    rung.sets = [0, 1].map((set) => {
      const lumaOffsets = new Int8Array(256).fill(6 * (2 * place + set) - 15);
      const bytes = packSet({ ...randomSet(model, 2 * place + set), step: 1 / 64, lumaOffsets });
      const hash = createHash("sha256").update(bytes).digest("hex");
      writeFileSync(at(`site/${weightsPath(hash)}`), bytes);
      return hash;
    });
  }
  sidecar.cap = sidecar.rungs[1].playlist;
  writeFileSync(at("site/master.rescale.json"), JSON.stringify(sidecar));

  const restored = await Promise.all(
    RUNGS.map(async (name) => {
      await rescale(["up", at("site/master.m3u8"), at(`${name}.mkv`), "--rung", name]);
      return framesOf(at(`${name}.mkv`));
    }),
  );
  const weights = sidecar.rungs.map(({ sets }) => sets.map((hash) => `/site/${weightsPath(hash)}`));
  return { source: framesOf(at("title.mp4")), restored, weights };
}
