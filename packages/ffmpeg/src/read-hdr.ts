// A video's HDR metadata, from its container and from the headers of its first frame. Neither takes a decoder, and
// ffmpeg.wasm has none for AV1.

import { RescaleError } from "@rescale/core/support";
import {
  CHROMATICITY_STEPS,
  type Chromaticity,
  type Clip,
  contentLightSchema,
  type HdrMetadata,
  hdrOf,
  LUMINANCE_STEPS,
  type MasteringDisplay,
  type MediaFile,
  masteringDisplaySchema,
} from "@rescale/core/video";
import { probeContents } from "./contents.ts";
import { dolbyVisionOf, type SideData, type Stream } from "./probe.ts";
import { FfmpegError, type FfmpegRunner } from "./runner.ts";

/** A field's name and value, in the stream's order. */
type Field = [name: string, value: number];

const TRACED_CODECS = ["hevc", "h264", "av1"];
const TRACED_FIELD = /([\w[\]]+) +[01]+ = (\d+)/g;
/** How HDR10+ begins its ITU-T T.35 message. */
const HDR10_PLUS = ",181,0,60,0,1,4,";

async function traceFirstFrame<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  file: File,
  { index, codec_name = "" }: Stream,
): Promise<Field[]> {
  if (!TRACED_CODECS.includes(codec_name)) return [];
  const tracing = ["-map", `0:${index}`, "-c", "copy", "-bsf:v", "trace_headers", "-frames:v", "1", "-f", "null", "-"];
  const log = await runner
    .run(["-v", "info", "-nostats", "-i", { file }, ...tracing])
    // The metadata comes ahead of a picture that is damaged.
    .catch((error: unknown) => (error instanceof FfmpegError ? error.log : Promise.reject(error)));
  return Array.from(log.matchAll(TRACED_FIELD), ([, name, value]) => [name, Number(value)]);
}

const inSteps = (value: number, steps: number): number => Math.round(value * steps) / steps;

/** From the chromaticities of red, green, blue and white. */
function masteringDisplayOf(points: number[][], least: number, most: number): MasteringDisplay | undefined {
  const [red, green, blue, white] = points.map(
    ([x, y]): Chromaticity => [inSteps(x, CHROMATICITY_STEPS), inSteps(y, CHROMATICITY_STEPS)],
  );
  const minLuminance = inSteps(least, LUMINANCE_STEPS);
  const maxLuminance = inSteps(most, LUMINANCE_STEPS);
  return masteringDisplaySchema.safeParse({ red, green, blue, white, minLuminance, maxLuminance }).data;
}

/** A field that is absent is no number, which the schemas refuse. */
function fromBitstream(fields: Field[], codec?: string): HdrMetadata {
  const values = new Map(fields);
  const field = (name: string): number => values.get(name) ?? Number.NaN;
  const point = (name: string, place: string, steps: number): number[] =>
    ["x", "y"].map((axis) => field(`${name}_${axis}${place}`) / steps);
  if (codec === "av1") {
    const primaries = [0, 1, 2].map((colour) => point("primary_chromaticity", `[${colour}]`, 2 ** 16));
    const points = [...primaries, point("white_point_chromaticity", "", 2 ** 16)];
    return {
      masteringDisplay: masteringDisplayOf(points, field("luminance_min") / 2 ** 14, field("luminance_max") / 2 ** 8),
      contentLight: contentLightSchema.safeParse({ maxCll: field("max_cll"), maxFall: field("max_fall") }).data,
    };
  }
  // An SEI has green first, and red last.
  const primaries = [2, 0, 1].map((colour) => point("display_primaries", `[${colour}]`, CHROMATICITY_STEPS));
  const [least, most] = ["min", "max"].map((end) => field(`${end}_display_mastering_luminance`) / LUMINANCE_STEPS);
  const levels = { maxCll: field("max_content_light_level"), maxFall: field("max_pic_average_light_level") };
  return {
    masteringDisplay: masteringDisplayOf([...primaries, point("white_point", "", CHROMATICITY_STEPS)], least, most),
    contentLight: contentLightSchema.safeParse(levels).data,
  };
}

function fromContainer({ side_data_list = [] }: Stream): HdrMetadata {
  const find = (type: string): SideData | undefined =>
    side_data_list.find(({ side_data_type }) => side_data_type === type);
  const display = find("Mastering display metadata");
  const light = find("Content light level metadata");
  const fraction = (name: string): number => {
    const [numerator, denominator] = String(display?.[name] ?? "0/1").split("/");
    return Number(numerator) / Number(denominator);
  };
  const points = ["red", "green", "blue", "white_point"].map((name) => [fraction(`${name}_x`), fraction(`${name}_y`)]);
  return {
    masteringDisplay: display && masteringDisplayOf(points, fraction("min_luminance"), fraction("max_luminance")),
    contentLight: contentLightSchema.safeParse({ maxCll: light?.max_content, maxFall: light?.max_average }).data,
  };
}

/** The base layer of profile 5, and of its like in AV1 and in 3D, is in Dolby's own colour space. */
function checkBaseLayer(name: string, { dv_profile, dv_bl_signal_compatibility_id }: SideData): void {
  if (dv_profile !== 5 && !(Number(dv_profile) >= 10 && dv_bl_signal_compatibility_id === 0)) return;
  throw new RescaleError(
    "invalid-input",
    `${name} is Dolby Vision of profile ${dv_profile}, whose colours are wrong without Dolby's metadata: ` +
      "convert it to HDR10 first, as ffmpeg's libplacebo filter can",
  );
}

/** The clip of `file` with the static metadata in its format, and with a note on any that changes from frame to frame. */
export async function withHdrMetadata<File extends MediaFile>(
  runner: FfmpegRunner<File>,
  clip: Clip,
  file: File,
): Promise<Clip> {
  const { video: stream } = await probeContents(runner, file);
  const notes = [...(clip.notes ?? [])];
  const dolbyVision = dolbyVisionOf(stream);
  if (dolbyVision) {
    checkBaseLayer(clip.name, dolbyVision);
    notes.push("The source has Dolby Vision: its base layer is read, and an encode leaves out the rest");
  }
  if (!hdrOf(clip.video.format)) return { ...clip, notes };

  const fields = await traceFirstFrame(runner, file, stream);
  const messages = fields.filter(([name]) => name.startsWith("itu_t_t35")).map(([, value]) => value);
  if (`,${messages},`.includes(HDR10_PLUS))
    notes.push("The source has HDR10+: it is read as HDR10, and an encode leaves out the dynamic metadata");
  const own = fromBitstream(fields, stream.codec_name);
  const outer = fromContainer(stream);
  const format = {
    ...clip.video.format,
    masteringDisplay: own.masteringDisplay ?? outer.masteringDisplay,
    contentLight: own.contentLight ?? outer.contentLight,
  };
  return { ...clip, notes, video: { ...clip.video, format } };
}
