import { CHROMA_FORMATS, CODECS, DEFAULT_ENCODER_SETTINGS, MAX_QP, PRESETS } from "@rescale/core/media";
import { DEFAULT_FILTER_SCALE, MAX_BLUR, MAX_SCALE, MAX_SEED } from "@rescale/core/model";
import { nodeBackends } from "@rescale/library/node";
import { InvalidArgumentError, Option } from "commander";

export function wholeNumber(text: string, min: number, max: number): number {
  if (/^\s*\d+\s*$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
}

export const commaList = (text: string): string[] => [...new Set(text.split(",").map((item) => item.trim()))];

export const BACKEND_NAMES = nodeBackends(true).map(({ name }) => name);

export const backendOption = new Option("--backend <name>", "what runs the model")
  .choices(["auto", ...BACKEND_NAMES])
  .default("auto");
export const forceOption = new Option("--force", "overwrite files that exist");
export const jsonOption = new Option("--json", "print JSON");
export const scaleOption = new Option(
  "--scale <N>",
  `the scale of bicubic and lanczos (default: ${DEFAULT_FILTER_SCALE})`,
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
    new Option("--preset <name>", `the encoder's preset (default: ${DEFAULT_ENCODER_SETTINGS.preset})`).choices(
      PRESETS,
    ),
    new Option("--chroma <format>", `chroma subsampling (default: ${DEFAULT_ENCODER_SETTINGS.chroma})`).choices(
      CHROMA_FORMATS,
    ),
  ];
}

export const locationOption = new Option(
  "--keep-location",
  "keep where the clip was recorded, which is otherwise left out",
);
