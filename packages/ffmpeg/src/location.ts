// Which of a file's tags and tracks tell where it was recorded.

import { holdsCoordinates, type MediaFile } from "@rescale/core/video";
import { type Contents, type SourceTrack, TEXT_SUBTITLES } from "./contents.ts";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";

const LOCATION_KEY = /location|gps|xyz|latitude|longitude|altitude|coordinates|iso6709|(^|[._ -])(geo|(lat|lon|lng)$)/;
/** The telemetry of action cameras and drones, of which some is stored as subtitles, and files of GPS tracks. */
const LOCATION_TRACK = /\b(gpmd|camm|djmd|rtmd|gps|dji\W?(subtitle|meta))\b|\.(gpx|kml|kmz|nmea)\b/i;
/** A camera's log starts with the recording, and has a fix by then. */
const LOG_SECONDS = 120;

export function isLocationTag(key: string, value: string): boolean {
  return LOCATION_KEY.test(key) || holdsCoordinates(key) || holdsCoordinates(value);
}

export function isLocationTrack({ codec_type, codec_tag_string, tags }: SourceTrack): boolean {
  const names = [codec_tag_string, tags.handler_name, tags.title, tags.filename];
  if (codec_type === "audio" || codec_type === "video") return false;
  return LOCATION_TRACK.test(names.join()) || holdsCoordinates(tags.filename ?? "");
}

/** A drone's subtitles lose the handler name that marks them when they are remuxed, so their text is read. */
export async function findPositionLogs<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  { tracks }: Contents,
  signal: AbortSignal,
): Promise<SourceTrack[]> {
  const logs: SourceTrack[] = [];
  for (const track of tracks.filter(({ codec_name = "" }) => TEXT_SUBTITLES.test(codec_name))) {
    const input = ["-v", "error", "-threads", "1", "-t", String(LOG_SECONDS), "-i", { file }];
    const decoder = new TextDecoder();
    let text = "";
    try {
      for await (const chunk of runner.stream([...input, "-map", `0:${track.index}`, "-f", "srt"], signal))
        text += decoder.decode(chunk, { stream: true });
    } catch (error) {
      // A camera writes plain ASCII, which always converts.
      if (!(error instanceof FfmpegError)) throw error;
    }
    const cues = text.split("-->").slice(1);
    // A line of dialogue may name a place too.
    if (cues.filter(holdsCoordinates).length > cues.length / 4) logs.push(track);
  }
  return logs;
}
