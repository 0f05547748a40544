import { parseBitrate } from "@rescale/analysis/text";
import {
  ALL_PRESETS,
  CHROMA_FORMATS,
  CODECS,
  DEFAULT_ENCODER_SETTINGS,
  MAX_AV1_LEVEL,
  TUNES,
} from "@rescale/core/media";
import { DEFAULT_FILTER_SCALE, MAX_BLUR, MAX_SCALE, MAX_SEED } from "@rescale/core/model";
import { MAX_FRAME_SIDE } from "@rescale/core/video";
import { nodeBackends } from "@rescale/library/node";
import { METRIC_OPTIONS } from "@rescale/library/operations";
import { InvalidArgumentError, Option } from "commander";

export function wholeNumber(text: string, min: number, max: number): number {
  if (/^\s*\d+\s*$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
}

export function decimalNumber(text: string, min: number, max = Number.POSITIVE_INFINITY): number {
  if (/^\s*(\d+\.?\d*|\.\d+)\s*$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a number from ${min} ${Number.isFinite(max) ? `to ${max}` : "on"}.`);
}

export const commaList = (text: string): string[] => [...new Set(text.split(",").map((item) => item.trim()))];

export const BACKEND_NAMES = nodeBackends(true).map(({ name }) => name);

export const backendOption = new Option("--backend <name>", "what runs the model")
  .choices(["auto", ...BACKEND_NAMES])
  .default("auto");
export const forceOption = new Option("--force", "overwrite files that exist");
export const jsonOption = new Option("--json", "print JSON");

/** With `several`, it takes a list with commas. */
function numberOption(flag: string, help: string, read: (text: string) => number, several: boolean): Option {
  return new Option(`${flag} <N${several ? ",…" : ""}>`, help).argParser((text): number | number[] => {
    const values = commaList(text).map(read);
    if (!several && values.length > 1)
      throw new InvalidArgumentError(`Only eval takes several values; here give one ${flag}.`);
    return several ? values : values[0];
  });
}

export function scaleOptions(heightHelp: string, several = false): Option[] {
  const scaleHelp = `the scale of live (default: 1), or of bicubic and lanczos (default: ${DEFAULT_FILTER_SCALE}), such as 1.5`;
  return [
    numberOption("--scale", scaleHelp, (text) => decimalNumber(text, 1, MAX_SCALE), several),
    numberOption(
      "--height",
      `in place of --scale: ${heightHelp}`,
      (text) => wholeNumber(text, 2, MAX_FRAME_SIDE),
      several,
    ),
  ];
}

export const seedOption = new Option("--seed <N>", "draw a sample of the detail, in place of its mean").argParser(
  (text) => wholeNumber(text, 0, MAX_SEED),
);

export function blurOption(help: string): Option {
  return new Option("--blur <σ>", help).argParser((text) => decimalNumber(text, 0, MAX_BLUR));
}

export const degradingBlurOption = blurOption("for md-avsr: blur the clip before it is shrunk");

export function codecOptions(codecHelp: string, qpHelp: string, several = false): Option[] {
  return [
    new Option("--codec <name>", codecHelp).choices(CODECS),
    numberOption("--qp", qpHelp, (text) => wholeNumber(text, 0, MAX_AV1_LEVEL), several),
    numberOption(
      "--crf",
      "constant quality, in place of --qp",
      (text) => decimalNumber(text, 0, MAX_AV1_LEVEL),
      several,
    ),
    numberOption(
      "--bitrate",
      "the video's bitrate in two passes, such as 800k, in place of --qp",
      parseBitrate,
      several,
    ),
    new Option(
      "--preset <name>",
      `the encoder's preset; numbers are for av1 (default: ${DEFAULT_ENCODER_SETTINGS.preset})`,
    ).choices(ALL_PRESETS),
    new Option("--tune <name>", "what the encoder favours (default: none, its own tuning for the eye)").choices(TUNES),
    new Option("--chroma <format>", `chroma subsampling (default: ${DEFAULT_ENCODER_SETTINGS.chroma})`).choices(
      CHROMA_FORMATS,
    ),
  ];
}

export const locationOption = new Option(
  "--keep-location",
  "keep where the clip was recorded, which is otherwise left out",
);

export const audioOption = new Option(
  "--audio <copy|none|64k>",
  "copy the audio, drop it, or encode it as AAC (default: copy)",
);

export const adaptOption = new Option(
  "--adapt",
  "let live learn the clip, and send its new weights if they are worth their bytes",
);

/** What `eval` and `compare` share. */
export function scoringOptions(csvHelp: string): Option[] {
  return [
    new Option("--metric <name>", "what the verdict and the charts go by; vmaf and vmaf-neg also add those scores")
      .choices([...METRIC_OPTIONS.keys()])
      .default("psnr-y"),
    new Option("--temporal", "also measure tOF and warping error"),
    new Option("--csv <FILE>", csvHelp),
    new Option("--html <FILE>", "also write the whole report as one page, with the worst frames"),
  ];
}
