// A ladder as ffmpeg and a reader of its playlists see it.

import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { rescale } from "../../../testing/cli.ts";
import {
  damagedCopy,
  ffmpeg,
  H264,
  makeClip,
  probe,
  psnrByFfmpeg,
  ROOT,
  scratchFolder,
} from "../../../testing/media.ts";
import { qualityAt } from "../../bench/src/end-to-end/curve.ts";
import { adapt, compare, ladder, restore } from "../src/index.ts";

const scratch = scratchFolder(afterAll);
const at = (name) => join(scratch, name);
const read = (name) => readFileSync(at(name), "utf8");
const FRAMES = 25;
const FAST = { effort: "fast", keyint: 0.4 };
/** With a cut at frame 16. */
const filter = "rotate='PI*gte(n,16)',negate=enable='gte(n,16)'";
const picture = makeClip(at("picture.mp4"), { width: 128, height: 96, frames: FRAMES, filter, codec: H264 });
const title = at("title.mkv");
let report = null;

beforeAll(async () => {
  writeFileSync(at("words.srt"), "1\n00:00:00,200 --> 00:00:00,800\nHallo\n");
  const inputs = ["-i", picture, "-f", "lavfi", "-i", "sine=d=0.7", "-i", at("words.srt")];
  const maps = ["0", "1", "1", "2"].flatMap((input) => ["-map", input]);
  const tags = { "a:0": "language=ger", "a:1": 'title=The "maker"\nspeaks', s: "language=ger" };
  const flags = Object.entries(tags).flatMap(([stream, tag]) => [`-metadata:s:${stream}`, tag]);
  ffmpeg(...inputs, ...maps, "-c:v", "copy", "-c:a", "flac", ...flags, "-metadata", "comment=48.8584, 2.2945", title);
  ({ report } = await ladder(title, at("site"), FAST));
}, 300_000);

const attributesIn = (master, tag) =>
  [...read(master).matchAll(new RegExp(`^#EXT-X-${tag}:(.*)\\n(.*)`, "gm"))].map(([, list, uri]) => ({
    uri,
    ...Object.fromEntries(
      [...list.matchAll(/([\w-]+)=(?:"([^"]*)"|([^,]*))/g)].map(([, name, ...own]) => [name, own.join("")]),
    ),
  }));

function segmentsOf(playlist) {
  return [...read(playlist).matchAll(/#EXTINF:([\d.]+),\n(.*)/g)].map(([, seconds, name]) => ({
    seconds: Number(seconds),
    bits: 8 * statSync(at(join(dirname(playlist), name))).size,
  }));
}

const sumOf = (segments, field) => segments.reduce((sum, own) => sum + own[field], 0);
const averageOf = (segments) => sumOf(segments, "bits") / sumOf(segments, "seconds");

/** As RFC 8216 defines it, for a target duration of 1 second. */
function peakOf(segments) {
  const runs = segments.flatMap((_, from) => segments.map((_, to) => segments.slice(from, to + 1)));
  return Math.max(...runs.filter((run) => Math.abs(sumOf(run, "seconds") - 1) <= 0.5).map(averageOf));
}

function expectAlignedGops(site, rungs, wanted = [0, 10, 16]) {
  for (const { playlist } of rungs) {
    const { keys } = probe(at(`${site}/${playlist}`)).video;
    expect(keys.flatMap((isKey, frame) => (isKey ? frame : []))).toEqual(wanted);
    // Each segment decodes on its own, so its GOP is closed.
    const parts = ["init.mp4", "2.m4s"].map((name) => readFileSync(at(`${site}/${dirname(playlist)}/${name}`)));
    writeFileSync(at("alone.mp4"), Buffer.concat(parts));
    const [alone, all] = ["alone.mp4", `${site}/${playlist}`].map((name) =>
      String(ffmpeg("-i", at(name), "-fps_mode", "passthrough", "-f", "framecrc", "-")).match(/0x\w+$/gm),
    );
    expect(all).toHaveLength(FRAMES);
    expect(alone).toEqual(all.slice(wanted[1], wanted[2]));
  }
}

test("its rungs start at VMAF 93, step down noticeably, and score what ffmpeg and compare measure", async () => {
  const { rungs, cap, saving } = report;
  const steps = rungs.filter(({ name }) => name !== cap);
  expect(steps.length).toBeGreaterThanOrEqual(3);
  expect(Math.abs(rungs[0].played.vmaf - 93.5)).toBeLessThanOrEqual(1);
  for (const [place, { bytes, played }] of steps.slice(1).entries()) {
    expect(steps[place].bytes / bytes).toBeGreaterThan(1.4);
    expect(steps[place].played.vmaf - played.vmaf).toBeGreaterThan(4);
  }
  expect(saving).toMatchObject({ against: "the best plain ladder", percent: expect.any(Number) });
  expect(JSON.parse(read("site/report.json"))).toMatchObject(report);
  expect(rungs[0].played.psnrPlaneY).toBeCloseTo(psnrByFfmpeg(at(`site/${rungs[0].playlist}`), picture).y, 1);

  const lowest = rungs.at(-1);
  const { results } = await compare(title, [at("site/master.m3u8")], { rung: lowest.name });
  expect(results[0]).toMatchObject({ bytes: lowest.bytes, psnrPlaneY: expect.closeTo(lowest.played.psnrPlaneY, 2) });
  expect(results[1].psnrPlaneY).toBeCloseTo(lowest.restored.psnrPlaneY, 1);
});

test("no rung is more than 0.2 dB below ffmpeg's own encode at any height, with the same key frame interval and cap", () => {
  for (const { name, bytes, codec, played, height: own } of report.rungs) {
    for (const height of [96, 64]) {
      const limits = ["-preset", "veryfast", "-g", 10, "-maxrate", codec.maxrate, "-bufsize", 2 * codec.maxrate];
      const flags = ["-vf", `scale=-2:${height}:flags=lanczos`, ...limits, "-bsf:v", "filter_units=remove_types=6"];
      const curve = [-1, 1].map((step) => {
        ffmpeg("-i", picture, ...flags, "-crf", codec.crf + step + 8 * Math.log2(height / own), at("plain.mp4"));
        const quality = psnrByFfmpeg(at("plain.mp4"), picture, "scale=128:96").y;
        return { bytes: probe(at("plain.mp4")).video.bytes, quality };
      });
      expect(played.psnrPlaneY, `${name} against ${height}p`).toBeGreaterThan(qualityAt(curve, bytes) - 0.2);
    }
  }
});

test("its playlists state what its segments measure, and hold no location", () => {
  const variants = attributesIn("site/master.m3u8", "STREAM-INF");
  const audio = segmentsOf("site/audio-1/playlist.m3u8");
  expect(sumOf(audio, "seconds")).toBeCloseTo(1, 1);
  expect(variants.map(({ uri }) => uri)).toEqual(report.rungs.map(({ playlist }) => playlist));
  for (const [place, variant] of variants.entries()) {
    const { width, height } = report.rungs[place];
    const video = segmentsOf(`site/${variant.uri}`);
    const { level } = probe(at(`site/${variant.uri}`)).video;
    expect(video.map(({ seconds }) => seconds)).toEqual([0.4, 0.24, 0.36]);
    expect(variant).toMatchObject({ RESOLUTION: `${width}x${height}`, "FRAME-RATE": "25.000", AUDIO: "audio" });
    // Level 1b, which is 9 here, is declared as 1.1.
    expect(variant.CODECS).toBe(`avc1.6400${(level === 9 ? 11 : level).toString(16).padStart(2, "0")},mp4a.40.2`);
    expect(variant.BANDWIDTH / (peakOf(video) + peakOf(audio))).toBeCloseTo(1, 1);
    expect(variant["AVERAGE-BANDWIDTH"] / (averageOf(video) + averageOf(audio))).toBeCloseTo(1, 1);
  }
  expect(attributesIn("site/master.m3u8", "MEDIA").map(({ NAME }) => NAME)).toContain("Deutsch");
  expect(read("site/master.m3u8")).toContain(`NAME="The 'maker' speaks",DEFAULT=NO`);
  expect(read("site/subtitles-1/subtitles.vtt")).toContain("00:00.200 --> 00:00.800\nHallo");
  expectAlignedGops("site", report.rungs);
  const files = readdirSync(at("site"), { recursive: true }).filter((name) => statSync(at(`site/${name}`)).isFile());
  expect(files.filter((name) => name.startsWith(".") || read(`site/${name}`).includes("48.8584"))).toEqual([]);
});

test("up restores a rung with its sound in step, and its subtitles", async () => {
  const result = await restore(at("site/master.m3u8"), at("up.mp4"), { rung: report.rungs.at(-1).height });
  expect(result).toMatchObject({ width: 128, height: 96, frames: FRAMES, notes: [], damage: null });
  const { video, audio, format } = probe(at("up.mp4"));
  expect([video.times[0], audio.times[0], audio.tags.language, format.nb_streams]).toEqual([0, 0, "ger", 4]);
});

test.each([
  ["hevc", /^hvc1\.1\./],
  ["av1", /^av01\.0\./],
])("%s gets aligned GOPs too, at the heights and bitrates that are named", async (codec, name) => {
  const named = { ...FAST, codec, height: "64p, 96", bitrate: "60k,200k" };
  const { rungs, saving } = (await ladder(picture, at(codec), named)).report;
  expect(rungs.map((rung) => rung.name)).toEqual(["96p-200k", "64p-60k"]);
  for (const { CODECS } of attributesIn(`${codec}/master.m3u8`, "STREAM-INF")) expect(CODECS).toMatch(name);
  expect(saving.against).toBe("the same rungs without the network");
  expectAlignedGops(codec, rungs, codec === "av1" ? [0, 10, 20] : undefined);
});

test("a job queue spreads its rungs, a kill loses only the unfinished one, and other options are refused", async () => {
  const command = ["ladder", picture, at("jobs"), "--bitrate", "200k,100k,50k", "--height", 96, "--effort", "fast"];
  const killed = rescale(command);
  const finished = at("jobs/.rescale-work/200k.done.json");
  await expect.poll(() => existsSync(finished), { timeout: 120_000, interval: 20 }).toBe(true);
  killed.child.kill("SIGKILL");
  await killed;
  const { mtimeMs } = statSync(finished);
  expect((await rescale([...command, "--plan"])).stdout).toBe("100k\n50k\n");
  await expect(ladder(picture, at("jobs"), FAST)).rejects.toThrow(/unfinished ladder .*other options; add `force`/);

  const line = [process.execPath, join(ROOT, "apps/cli/rescale.js"), ...command].map((word) => `'${word}'`).join(" ");
  await promisify(execFile)("sh", ["-c", `${line} --plan | xargs -P 2 -I {} ${line} --only {}`]);
  expect(statSync(finished).mtimeMs).toBe(mtimeMs);
  const options = { bitrate: "200k,100k,50k", height: 96, effort: "fast" };
  const tasks = [];
  await ladder(picture, at("jobs"), { ...options, onProgress: ({ task }) => tasks.push(task) });
  expect(tasks).toEqual(["Packaging"]);
  expect((await ladder(picture, at("jobs"), options)).notes).toEqual([expect.stringContaining("already")]);

  writeFileSync(at("jobs/96p-50k/notes.txt"), "mine");
  await ladder(picture, at("jobs"), { ...options, bitrate: "80k", force: true });
  expect(readdirSync(at("jobs")).filter((name) => /^(\.|96p)/.test(name))).toEqual(["96p-50k", "96p-80k"]);
  expect(readdirSync(at("jobs/96p-50k"))).toEqual(["notes.txt"]);
});

test("adapt gives somebody's ladder a sidecar, and changes only one line of it", async () => {
  const drawn = at("drawn.mp4");
  ffmpeg("-f", "lavfi", "-i", "testsrc=s=128x96:d=0.4,drawgrid=w=13:h=11:c=white", ...H264, "-crf", 4, drawn);
  const scaled = ["-map", 0, "-map", 0, "-filter:v:0", "scale=64:48", "-filter:v:1", "scale=16:12", "-b:v", "900k"];
  const hls = ["-hls_playlist_type", "vod", "-var_stream_map", "v:0 v:1", "-master_pl_name", "my master.m3u8"];
  ffmpeg("-i", drawn, ...scaled, ...hls, at("theirs/%v/list.m3u8"));
  const master = at("theirs/my master.m3u8");
  const before = `\uFEFF${readFileSync(master, "utf8").replaceAll("\n", "\r\n")}`;
  writeFileSync(master, before);

  const { file, rungs, notes } = await adapt(drawn, master, { effort: "fast" });
  expect(file).toBe(at("theirs/my master.rescale.json"));
  expect(notes).toEqual([expect.stringContaining("enlarges by at most 4")]);
  expect(readFileSync(master, "utf8").replace(/#EXT-X-SESSION-DATA:.*\r\n/, "")).toBe(before);
  const [{ name, scores }] = rungs;
  const { results } = await compare(drawn, [master], { rung: name });
  expect(results[1].psnrPlaneY).toBeCloseTo(scores.restored, 2);
  expect(scores.restored).toBeGreaterThan(scores.upscaled);
  await expect(adapt(drawn, master)).rejects.toMatchObject({ code: "output-exists" });
  await expect(adapt(drawn, master, at("out.mp4"))).rejects.toThrow("leave out");
});

const replaceIn = (name, from, to) => writeFileSync(at(name), read(name).replace(from, to));
const top = (name) => `broken/${dirname(report.rungs[0].playlist)}/${name}`;

test.each([
  ["no playlist", () => writeFileSync(at("broken/master.m3u8"), "<html>"), "does not start with #EXTM3U"],
  ["a huge playlist", () => truncateSync(at("broken/master.m3u8"), 9e6), "past the limit of 8.00 MB"],
  ["a master that is cut off", () => replaceIn("broken/master.m3u8", /\n.*\n$/, ""), "lacks its URI"],
  ["a playlist that is cut off", () => replaceIn(top("playlist.m3u8"), /#EXTINF:0.36.*/s, ""), "cut off or still live"],
  ["a host", () => replaceIn(top("playlist.m3u8"), "2.m4s", "http://localhost:1/2.m4s"), "nothing is fetched"],
  ["a way out", () => replaceIn(top("playlist.m3u8"), "2.m4s", "../%2e%2e/picture.mp4"), "outside the master"],
  ["a key", () => replaceIn(top("playlist.m3u8"), "\n\n", '\n#EXT-X-KEY:METHOD=AES-128,URI="k"\n'), "is encrypted"],
  ["a missing segment", () => rmSync(at(top("2.m4s"))), "2.m4s of the ladder does not exist"],
  ["a short segment", () => truncateSync(at(top("2.m4s")), 400), /damaged|cut off/],
  ["a playlist as a segment", () => cpSync(at("site/master.m3u8"), at(top("init.mp4"))), "are damaged"],
  ["a damaged sidecar", () => truncateSync(at("broken/master.rescale.json"), 300), "is not valid JSON"],
  ["a newer sidecar", () => replaceIn("broken/master.rescale.json", '"format":1', '"format":2'), "a newer Rescale"],
])("%s is refused with its cause", async (_, damage, cause) => {
  rmSync(at("broken"), { recursive: true, force: true });
  cpSync(at("site"), at("broken"), { recursive: true });
  damage();
  await expect(restore(at("broken/master.m3u8"), at("refused.mp4"))).rejects.toThrow(cause);
  expect(existsSync(at("refused.mp4"))).toBe(false);
});

test("a bad title, folder or option is refused before any work, and leaves nothing", async () => {
  ffmpeg("-i", picture, "-frames:v", 3, "-vf", "setpts=N*8*3600/TB", "-fps_mode", "passthrough", at("long.mkv"));
  for (const [input, options, cause] of [
    [damagedCopy(picture, at("damaged.mp4")), {}, "ignoreDamage"],
    [at("long.mkv"), {}, "past a ladder's limit"],
    [picture, { height: 720 }, "more than the clip's own height"],
    [picture, { height: "96,64", bitrate: "1M,500k,200k" }, "one of each"],
    [picture, { bitrate: "1M", maxrate: "500k" }, "must be at least"],
    [picture, { bitrate: "1M", targetVmaf: 90 }, "cannot go together"],
  ])
    await expect(ladder(input, at("none"), options)).rejects.toThrow(cause);
  expect(existsSync(at("none"))).toBe(false);
  await expect(ladder(picture, scratch)).rejects.toThrow("is not empty");
  await expect(ladder(at("site/master.m3u8"), at("site"), { force: true })).rejects.toThrow("is the input itself");
  await expect(restore(at("site/master.m3u8"), at("no.mp4"), { rung: 540 })).rejects.toThrow(report.rungs[0].name);
  const init = at(`site/${dirname(report.rungs[0].playlist)}/init.mp4`);
  await expect(restore(at("site/master.m3u8"), init, { force: true })).rejects.toThrow("a part of the input");
});
