// A clip that is within a size already. No encode can be better than its own stream.

import { type AudioChoice, needsOwnStream } from "@rescale/core/media";
import { type Attempt, type FileContext, writeCopy } from "@rescale/core/pipeline";
import { type NoteListener, RescaleError } from "@rescale/core/support";
import { type Clip, durationSeconds, frameCount, type MediaFile, sameSize } from "@rescale/core/video";
import { sum } from "../report/metrics.ts";
import { formatBytes } from "../text/units.ts";
import { aacBitratesWithin, audioShareOf, describeAudio } from "./audio.ts";
import type { PlanRequest } from "./request.ts";

/** Those that an MP4 takes, by ffmpeg's names. */
export const MP4_CODECS: Partial<Record<string, string>> = {
  h264: "H.264",
  hevc: "HEVC",
  av1: "AV1",
  vp9: "VP9",
  mpeg4: "MPEG-4",
};

export interface OwnBytes {
  video: number;
  all: number;
}

/** What a clip takes in its file. A trimmed one counts from the key frame that it leans on. Undefined for a folder. */
export async function ownBytesOf({ file, range, video }: Clip, { media }: FileContext): Promise<OwnBytes | undefined> {
  if (!file) return undefined;
  const [packets, all] = await Promise.all([media.packets(file), media.bytesOf(file)]);
  const sizes = packets.map(({ bytes }) => bytes);
  // The packets of some files, as of an interlaced broadcast, are not frames.
  if (!range || packets.length < range.firstFrame + frameCount(video.timing)) return { video: sum(sizes), all };
  const frames = frameCount(video.timing);
  const keyFrame = packets.findLastIndex(({ key }, frame) => key && frame <= range.firstFrame);
  const own = sum(sizes.slice(Math.max(keyFrame, 0), range.firstFrame + frames));
  return { video: own, all: own + Math.ceil(((all - sum(sizes)) * frames) / packets.length) };
}

/** A remux can lose what only the old container knew, such as a crop or the frames' order. */
async function showsTheSame(clip: Clip, copy: MediaFile, { media }: FileContext): Promise<boolean> {
  const { video, damage } = await media.open(copy, "the copy");
  const seconds = durationSeconds(video.timing);
  return (
    !damage &&
    sameSize(video.format, clip.video.format) &&
    `${video.pixelAspect}` === `${clip.video.pixelAspect}` &&
    frameCount(video.timing) === frameCount(clip.video.timing) &&
    Math.abs(seconds - durationSeconds(clip.video.timing)) <= seconds / frameCount(video.timing)
  );
}

/** Damage amid a long clip shows only once it is decoded, and is thrown then. */
async function decodeAll(clip: Clip, { signal, onProgress }: FileContext): Promise<void> {
  const total = frameCount(clip.video.timing);
  let done = 0;
  for await (const _ of clip.frames(0)) {
    signal.throwIfAborted();
    onProgress({ task: "Checking for damage", done: done++, total });
  }
}

/** The clip's own video stream in an MP4, with as much audio as the size leaves room for. Undefined if that cannot be. */
export async function copyIfItFits<File extends MediaFile>(
  clip: Clip,
  { target, model, scale, settings, named = {} }: PlanRequest,
  context: FileContext<File>,
): Promise<(Attempt<File> & { reason: string }) | undefined> {
  const { media, onNote } = context;
  const source = clip.file as File | undefined;
  if (target.mode !== "size" || model || scale || !source || clip.range || clip.damage || clip.convertedFrom)
    return undefined;
  if (needsOwnStream(settings)) return undefined;
  const size = target.value;
  const { codec, chroma } = named;
  const [streams, own] = await Promise.all([media.streams(source), ownBytesOf(clip, context)]);
  const codecName = MP4_CODECS[streams.codec];
  const isAsNamed = (codec ?? streams.codec) === streams.codec && streams.pixelFormat.includes(chroma ?? "");
  if (!own || own.video >= size || !codecName || !isAsNamed) return undefined;

  const seconds = durationSeconds(clip.video.timing);
  const room = (8 * (Math.min(size, own.all) - own.video)) / seconds;
  const choices: (AudioChoice | undefined)[] = [context.audio];
  // The picture does not get to starve the audio.
  if (
    context.audio === undefined &&
    streams.audio.length > 0 &&
    (own.all <= size || room >= audioShareOf(size, seconds))
  )
    choices.push(...aacBitratesWithin(room, streams.audio));

  for (const [place, audio] of choices.entries()) {
    const notes: Parameters<NoteListener>[] = [];
    const writing = { ...context, audio, onNote: (...note: Parameters<NoteListener>) => void notes.push(note) };
    const file = await writeCopy(clip, source, writing).catch((error: unknown) =>
      error instanceof RescaleError && error.code === "ffmpeg-failed" ? undefined : Promise.reject(error),
    );
    if (!file) return undefined;
    const bytes = await media.bytesOf(file);
    const isReencoded = audio !== undefined || streams.audio.some(({ suitsMp4 }) => !suitsMp4);
    const inflates = isReencoded && bytes > own.all && place < choices.length - 1;
    if (bytes > size || inflates) continue;
    if (!(await showsTheSame(clip, file, context))) return undefined;
    await decodeAll(clip, context);
    for (const note of notes) onNote?.(...note);
    const sound = await describeAudio(clip, file, writing);
    const reason = `The video fits into ${formatBytes(size)} as it is, so its ${codecName} stream is copied${sound ? `, and ${sound}` : ""}.`;
    return { file, bytes, reason };
  }
  return undefined;
}
