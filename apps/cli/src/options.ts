import {
  BACKEND_CHOICES,
  type BackendChoice,
  CHROMA_FORMATS,
  CODECS,
  type CodecSettings,
  DEFAULT_FILTER_SCALE,
  DEFAULT_LOSSY,
  InputError,
  MAX_BLUR,
  MAX_QP,
  MAX_SCALE,
  MAX_SEED,
  PRESETS,
} from "@rescale/core";
import { InvalidArgumentError, Option } from "commander";

export interface CodecOptions {
  codec?: CodecSettings["codec"];
  qp?: number[];
  preset?: (typeof PRESETS)[number];
  chroma?: (typeof CHROMA_FORMATS)[number];
}

export interface RunOptions {
  backend: BackendChoice;
  scale?: number;
  blur?: number;
  force?: boolean;
}

export function wholeNumber(text: string, min: number, max: number): number {
  if (/^\s*\d+\s*$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
}

export const commaList = (text: string): string[] => [...new Set(text.split(",").map((item) => item.trim()))];

export const backendOption = new Option("--backend <name>", "what runs the model")
  .choices(BACKEND_CHOICES)
  .default("auto");
export const forceOption = new Option("--force", "overwrite files that exist");
export const jsonOption = new Option("--json", "print JSON");
export const scaleOption = new Option(
  "--scale <N>",
  `the factor of bicubic and lanczos (default: ${DEFAULT_FILTER_SCALE})`,
).argParser((text) => wholeNumber(text, 1, MAX_SCALE));

export const seedOption = new Option("--seed <N>", "draw a sample of the detail, in place of its mean").argParser(
  (text) => wholeNumber(text, 0, MAX_SEED),
);

export function blurOption(help: string): Option {
  return new Option("--blur <σ>", help).argParser((text) => {
    if (/^\s*(\d+\.?\d*|\.\d+)\s*$/.test(text) && Number(text) <= MAX_BLUR) return Number(text);
    throw new InvalidArgumentError(`It must be a number from 0 to ${MAX_BLUR}.`);
  });
}

export const degradingBlurOption = blurOption("for md-avsr: blur the clip before it is shrunk");

export function codecOptions(codecHelp: string, qpHelp: string): Option[] {
  return [
    new Option("--codec <name>", codecHelp).choices(CODECS),
    new Option("--qp <N>", qpHelp).argParser((text) => commaList(text).map((qp) => wholeNumber(qp, 0, MAX_QP))),
    new Option("--preset <name>", `the encoder's preset (default: ${DEFAULT_LOSSY.preset})`).choices(PRESETS),
    new Option("--chroma <format>", `chroma subsampling (default: ${DEFAULT_LOSSY.chroma})`).choices(CHROMA_FORMATS),
  ];
}

export const asksForLossy = ({ qp, preset, chroma }: CodecOptions): boolean => Boolean(qp ?? preset ?? chroma);

/** One setting for each QP. */
export function codecSettings(
  codec: CodecSettings["codec"],
  options: CodecOptions,
  defaultQps: number[],
): CodecSettings[] {
  if (codec === "lossless") {
    if (asksForLossy(options)) throw new InputError("--qp, --preset and --chroma are for hevc and h264, not lossless");
    return [{ codec }];
  }
  const { qp: qps = defaultQps, preset = DEFAULT_LOSSY.preset, chroma = DEFAULT_LOSSY.chroma } = options;
  return qps.map((qp) => ({ codec, qp, preset, chroma }));
}
