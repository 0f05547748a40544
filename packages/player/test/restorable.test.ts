import { join } from "node:path";
import { expect, test } from "vitest";
import { probe, ROOT } from "../../../testing/media.ts";
import { readTag } from "../../core/src/pipeline/tag.ts";
import { obstacleToRestoring } from "../src/restorable.ts";

const tagOf = (name) => readTag({ name, comment: probe(join(ROOT, "testing/exports", name)).format.tags.comment });
const LIVE = tagOf("live-1.adapted.hevc.mp4");
const CLEANUP = tagOf("cleanup-1.h264.mp4");

test.each([
  ["no tag", undefined, {}, undefined],
  ["the shipped weights", LIVE, { isYuv420: true, colours: [LIVE.source] }, undefined],
  ["the shipped weights under another name", { model: { ...LIVE.model, id: "mine" } }, {}, undefined],
  ["other weights under the shipped name", { model: { ...LIVE.model, hash: "0" } }, {}, "unsupported-model"],
  ["another model", CLEANUP, {}, "unsupported-model"],
  ["a chain", { ...LIVE, after: CLEANUP.model }, {}, "unsupported-model"],
  ["sets of weights", { ...LIVE, format: 4 }, {}, undefined],
  ["HDR that only its tag states", { ...LIVE, format: 4, source: { transfer: "smpte2084" } }, {}, "unsupported-video"],
  ["a later format", { ...LIVE, format: 5 }, {}, "unsupported-model"],
  ["the tag of a 10-bit or HDR export", { ...LIVE, format: 3 }, {}, "unsupported-video"],
  ["other chroma", LIVE, { isYuv420: false }, "unsupported-video"],
  ["HDR in ffmpeg's words", LIVE, { colours: [{ transfer: "smpte2084" }] }, "unsupported-video"],
  ["10 bits", undefined, { colours: [{ depth: 10 }] }, "unsupported-video"],
  ["a wide gamut", undefined, { colours: [undefined, { primaries: "smpte432" }] }, "unsupported-video"],
])("a video with %s", (_, maker, picture, reason) => {
  expect(obstacleToRestoring(maker, picture)?.reason).toBe(reason);
});
