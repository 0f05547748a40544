// What a source holds beside its picture is in both exports, or is named as left out.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { ffmpeg, H264, probe, scratchFolder } from "../../../testing/media.ts";
import { contextOf, HEVC, nativeMedia, startBackend } from "../../../testing/pipeline.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { filterModel } from "../../core/src/model/filters.ts";
import {
  noteTracksLeftOut,
  usualRestoredEncoding,
  writeCopy,
  writeRestoredVideo,
  writeSmallVideo,
} from "../../core/src/pipeline/index.ts";
import { SmallVideo } from "../../core/src/pipeline/small-video.ts";
import { holdsCoordinates, trim } from "../../core/src/video/index.ts";
import { mapStreams } from "../src/stream-mapping.ts";

const scratch = scratchFolder(afterAll);
const media = nativeMedia(scratch);
const backend = await startBackend("wasm");
const model = filterModel("bicubic", 2);

const COMMENT = 'Take 2; a="b" #\\\r\n第二\\';
const PLACE = "+48.8577+002.2950/";
const CHAPTERS = ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=0\nEND=4\ntitle=Opening\n";

function textFile(name, text) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

function patternWithSound(seconds) {
  return ["-f", "lavfi", "-i", `testsrc2=s=32x32:d=${seconds}`, "-f", "lavfi", "-i", `sine=d=${seconds}`];
}

function makeSource(name, subtitle, ...options) {
  const tags = { title: "Pattern", comment: COMMENT, creation_time: "2020-02-03T04:05:06Z", location: PLACE };
  const args = patternWithSound(0.4);
  args.push("-i", textFile("line.srt", Buffer.from(`1\n00:00:00,100 --> 00:00:00,300\n${subtitle}\n`, "latin1")));
  args.push("-i", textFile("chapters.txt", CHAPTERS), ...H264, "-c:a", "aac");
  args.push("-metadata:s:a", "language=deu", "-metadata:s:s", "language=eng");
  for (const [key, value] of Object.entries(tags)) args.push("-metadata", `${key}=${value}`);
  ffmpeg(...args, ...options, join(scratch, name));
  return media.open(join(scratch, name), name);
}

function contentsOf(file) {
  const args = ["-v", "error", "-of", "json", "-show_streams", "-show_format", "-show_chapters", file];
  const { streams, format, chapters } = JSON.parse(execFileSync("ffprobe", args).toString());
  return {
    ...Object.fromEntries(Object.entries(format.tags).map(([key, value]) => [key.toLowerCase(), value])),
    ...Object.fromEntries(streams.map(({ codec_type, tags }) => [codec_type, tags?.language ?? tags?.filename])),
    chapters: chapters.map(({ tags }) => tags.title),
  };
}

async function roundTrip(clip, encoding, container, keepLocation) {
  const notes = [];
  const context = { ...contextOf(backend, media), keepLocation, onNote: (note) => notes.push(note) };
  const small = await writeSmallVideo(clip, { ...model, encoding }, context);
  await using video = new SmallVideo(await media.open(small, "small"), model);
  const restored = await writeRestoredVideo(
    video.restored(context),
    container === "mkv" ? LOSSLESS : usualRestoredEncoding(video.original.format),
    context,
  );
  return { small, restored, notes, context, restoration: video.restored(context) };
}

const KEPT = {
  title: "Pattern",
  creation_time: "2020-02-03T04:05:06.000000Z",
  audio: "deu",
  subtitle: "eng",
  chapters: ["Opening"],
};

test("from an MP4 through an MKV and back, all is kept but the location", async () => {
  const clip = await makeSource("a.mp4", "Hello", "-c:s", "mov_text");
  const { small, restored, notes, context, restoration } = await roundTrip(clip, LOSSLESS, "mp4", false);
  expect(contentsOf(small)).toMatchObject(KEPT);
  expect(contentsOf(restored)).toMatchObject({ ...KEPT, comment: COMMENT });
  expect(ffmpeg("-i", restored, "-f", "srt", "-").toString()).toMatch(/00:00:00,100 --> 00:00:00,300\s.*Hello/);
  expect(readFileSync(small, "latin1")).not.toMatch(/48\.85/);
  await noteTracksLeftOut(restoration, "a folder", context);
  expect(notes).toEqual([
    "Converted for the MKV: subtitles (mov_text, eng) to srt",
    expect.stringMatching(/^The location is left out/),
    "Converted for the MP4: subtitles (subrip, eng) to mov_text",
    expect.stringMatching(/only pictures: audio \(aac, deu\), subtitles .*the chapters.*the recording date/),
  ]);
});

test("from an MKV through an MP4, the location is kept on request, and what has no place is named", async () => {
  const attachment = ["-attach", textFile("font.ttf", "font"), "-metadata:s:t", "mimetype=font/ttf"];
  const clip = await makeSource("b.mkv", "Hello", ...attachment, "-metadata", "camera=Pinhole");
  const { restored, notes } = await roundTrip(clip, HEVC, "mkv", true);
  expect(contentsOf(restored)).toMatchObject({ ...KEPT, comment: COMMENT, location: PLACE });
  expect(notes[0]).toBe('Left out of the MP4: the attachment font.ttf, the tag "camera"');
  const lossless = await writeSmallVideo(clip, { ...model, encoding: LOSSLESS }, contextOf(backend, media));
  expect(contentsOf(lossless)).toMatchObject({ attachment: "font.ttf", camera: "Pinhole" });
});

test("subtitles that cannot be converted are named, and do not cost the export", async () => {
  const notes = [];
  const context = { ...contextOf(backend, media), onNote: (note) => notes.push(note) };
  const clip = await makeSource("c.mkv", "Not UTF-8: \xe9", "-c:s", "copy");
  const small = await writeSmallVideo(clip, { ...model, encoding: HEVC }, context);
  expect(contentsOf(small).audio).toBe("deu");
  expect(notes[0]).toBe("Left out of the MP4: subtitles (subrip, eng)");
});

const CUES = [
  "00:00:00,100 --> 00:00:00,400\nBefore",
  "00:00:00,800 --> 00:00:01,200\nInto",
  "00:00:01,400 --> 00:00:01,600\nWithin",
  "00:00:01,800 --> 00:00:02,300\nOut of",
  "00:00:02,500 --> 00:00:02,800\nAfter",
];
const srtOf = (cues) => cues.map((cue, index) => `${index + 1}\n${cue}\n\n`).join("");

test.each([
  ["mp4", "mp4", "mov_text"],
  ["mp4", "mkv", "mov_text"],
  ["mkv", "mp4", "srt"],
  ["mkv", "mkv", "srt"],
  ["ts", "mp4", undefined],
  ["ts", "mkv", undefined],
])("a trim from %s to %s keeps that second of the audio and the subtitles", async (from, to, subtitles) => {
  const name = `long-${to}.${from}`;
  const inputs = patternWithSound(3);
  if (subtitles) inputs.push("-i", textFile("cues.srt", srtOf(CUES)), "-c:s", subtitles);
  ffmpeg(...inputs, ...H264, "-c:a", "aac", "-avoid_negative_ts", "disabled", join(scratch, name));
  const clip = trim(await media.open(join(scratch, name), name), { start: 1, end: 2 });
  const encoding = to === "mp4" ? HEVC : LOSSLESS;
  const small = await writeSmallVideo(clip, { ...model, encoding }, contextOf(backend, media));
  // A second has 43.07 packets of AAC.
  expect([43, 44]).toContain(probe(small).audio.hashes.length);
  if (!subtitles) return;
  expect(ffmpeg("-copyts", "-i", small, "-f", "srt", "-").toString()).toBe(
    srtOf([
      "00:00:00,000 --> 00:00:00,200\nInto",
      "00:00:00,400 --> 00:00:00,600\nWithin",
      "00:00:00,800 --> 00:00:01,000\nOut of",
    ]),
  );
});

test.each([
  ["Apple's key", { tags: { "com.apple.quicktime.location.iso6709": PLACE } }],
  ["coordinates under any key", { tags: { spot: PLACE } }],
  ["a tag of the video track", { video: { tags: { gps_latitude: "48.8577" } } }],
  ["an action camera's track", { tracks: [{ index: 1, codec_type: "data", codec_tag_string: "gpmd", tags: {} }] }],
  [
    "a drone's subtitles",
    { tracks: [{ index: 1, codec_type: "subtitle", codec_name: "mov_text", tags: { handler_name: "DJI.Subtitle" } }] },
  ],
])("a location in %s is left out", (_, extras) => {
  for (const container of ["mp4", "mkv"]) {
    const { options, tags, notes } = mapStreams(
      { tags: {}, video: { tags: {} }, tracks: [], chapters: [], ...extras },
      { container },
    );
    expect(JSON.stringify([options, tags])).not.toMatch(/48\.85|2:1/);
    expect(notes.map(([note]) => note)).toEqual([expect.stringMatching(/^The location is left out/)]);
  }
});

test.each([
  "+12.3456+065.4321/",
  "Shot at +12.3456-065.4321+010.000/ on Monday",
  "+1234+06543/",
  "12.3456, -65.4321",
  "https://maps.example/?q=12.3456%2C65.4321",
  "geo:12.34,65.43",
  "12°20'44.2\"N 65°25'55.6\"E",
  "12 deg 20' 44.16\" N, 65 deg 25' 55.56\" E",
  "12.34° S, 65.43° W",
  "N12.3456 E65.4321",
  "[latitude: 12.3456] [longitude: 65.4321]",
  "GPS(65.43,12.34,18)",
])("%s is a location", (text) => expect(holdsCoordinates(text)).toBe(true));

test.each([
  "Take 2",
  "2020-02-03T04:05:06.123+01:00",
  "f/2.8, 23.976 fps, 1.85:1",
  "x264 0.164.3095, 10.5 s long",
  "00:00:01.000 00:00:02.000",
  "S01E02",
])("%s is no location", (text) => expect(holdsCoordinates(text)).toBe(false));

describe("no byte of an export tells the location", async () => {
  const SPOT = "Filmed at 12.3456, 65.4321";
  const place = /12\.3456|65\.4321/;
  const args = patternWithSound(0.4);
  args.push("-i", textFile("log.srt", srtOf([`00:00:00,000 --> 00:00:00,300\n[latitude: 12.3456]`])));
  args.push("-i", textFile("spots.txt", CHAPTERS.replace("Opening", SPOT)), ...H264, "-c:a", "aac");
  for (const key of ["comment", "title"]) args.push("-metadata", `${key}=${SPOT}`);
  ffmpeg(...args, "-metadata:s:a", `title=${SPOT}`, join(scratch, "located.mkv"));
  const clip = await media.open(join(scratch, "located.mkv"), "located.mkv");
  const context = contextOf(backend, media);

  test.each([
    ["mp4", HEVC],
    ["mkv", LOSSLESS],
  ])("in an %s", async (container, encoding) => {
    const { small, restored, notes } = await roundTrip(clip, encoding, container, false);
    for (const file of [small, restored]) expect(readFileSync(file, "latin1")).not.toMatch(place);
    // Versions of ffmpeg list the tags in different orders.
    for (const name of ["the chapters", "subtitles", '"title"', '"comment"'])
      expect(notes[0]).toMatch(new RegExp(`^The location is left out.*${name}`));
  });

  test("in a copy", async () => {
    expect(readFileSync(await writeCopy(clip, clip.file, context), "latin1")).not.toMatch(place);
  });

  test("in what is made of an export that holds it", async () => {
    const { small, restored } = await roundTrip(clip, HEVC, "mp4", true);
    expect(contentsOf(restored).comment).toBe(SPOT);
    const notes = [];
    const own = { ...context, onNote: (note) => notes.push(note) };
    await using video = new SmallVideo(await media.open(small, "small"), model);
    const again = [
      await writeRestoredVideo(video.restored(own), LOSSLESS, own),
      await writeSmallVideo(video.clip, { ...model, encoding: HEVC }, own),
    ];
    for (const file of again) expect(readFileSync(file, "latin1")).not.toMatch(place);
    expect(notes.filter((note) => /^The location is left out.*"comment"/.test(note))).toHaveLength(2);
  });
});
