import {
  parseBitrate,
  parseBitrates,
  parseChoice,
  parseHeight,
  parseNumber,
  parseScale,
  splitNumbers,
} from "@rescale/analysis/text";
import {
  ALL_PRESETS,
  CHROMA_FORMATS,
  CODECS,
  DEFAULT_ENCODER_SETTINGS,
  MAX_AV1_LEVEL,
  TUNES,
} from "@rescale/core/media";
import { DEFAULT_FILTER_SCALE, MAX_BLUR, MAX_SCALE, MAX_SEED } from "@rescale/core/model";
import { messageOf } from "@rescale/core/support";
import { MAX_FRAME_SIDE } from "@rescale/core/video";
import { nodeBackends } from "@rescale/library/node";
import { METRIC_OPTIONS } from "@rescale/library/operations";
import { InvalidArgumentError, Option } from "commander";

/** Makes a refusal of `parse` commander's, which names the option. */
export function argument<T>(parse: (text: string) => T): (text: string) => T {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(`${messageOf(error).replace(`"${text}"`, "It")}.`);
    }
  };
}

export function wholeNumber(text: string, min: number, max: number, parse = parseNumber): number {
  const value = parse(text);
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new Error(`It must be a whole number from ${min} to ${max}`);
}

function decimalNumber(text: string, min: number, max: number, parse = parseNumber): number {
  const value = parse(text);
  if (value >= min && value <= max) return value;
  throw new Error(`It must be a number from ${min} to ${max}`);
}

export function choiceOption(flags: string, help: string, choices: readonly string[]): Option {
  return new Option(flags, help).choices(choices).argParser(argument((text) => parseChoice(text, choices)));
}

export const commaList = (text: string): string[] => [...new Set(text.split(",").map((item) => item.trim()))];

export const BACKEND_NAMES = nodeBackends(true).map(({ name }) => name);

export const backendOption = choiceOption("--backend <name>", "what runs the model", [
  "auto",
  ...BACKEND_NAMES,
]).default("auto");
export const forceOption = new Option("--force", "overwrite files that exist");
export const jsonOption = new Option("--json", "print JSON");
export const damageOption = new Option("--ignore-damage", "exit 0 even if a source is cut off or damaged");

/** With `several`, it takes a list with commas. */
function numberOption(
  flag: string,
  help: string,
  read: (text: string) => number,
  several: boolean,
  readList = (text: string): number[] => splitNumbers(text).map(read),
): Option {
  if (several) return new Option(`${flag} <N,…>`, help).argParser(argument((text) => [...new Set(readList(text))]));
  return new Option(`${flag} <N>`, help).argParser(
    argument((text) => {
      // `read` refuses a comma between two digits as ambiguous.
      if (/\D,|,\D/.test(text)) throw new Error(`Only eval takes several values; here give one ${flag}`);
      return read(text);
    }),
  );
}

export function scaleOptions(heightHelp: string, several = false): Option[] {
  const scaleHelp = `the scale of live (default: 1), or of bicubic and lanczos (default: ${DEFAULT_FILTER_SCALE}), such as 1.5`;
  return [
    numberOption("--scale", scaleHelp, (text) => decimalNumber(text, 1, MAX_SCALE, parseScale), several),
    numberOption(
      "--height",
      `in place of --scale: ${heightHelp}`,
      (text) => wholeNumber(text, 2, MAX_FRAME_SIDE, parseHeight),
      several,
    ),
  ];
}

export const seedOption = new Option("--seed <N>", "draw a sample of the detail, in place of its mean").argParser(
  argument((text) => wholeNumber(text, 0, MAX_SEED)),
);

export function blurOption(help: string): Option {
  return new Option("--blur <σ>", help).argParser(argument((text) => decimalNumber(text, 0, MAX_BLUR)));
}

export const degradingBlurOption = blurOption("for md-avsr: blur the clip before it is shrunk");

/** What each command's help says of the options whose defaults differ. */
interface CodecHelp {
  codec: string;
  qp: string;
  crf?: string;
  defaultPreset?: string;
}

export function codecOptions(help: CodecHelp, several = false): Option[] {
  return [
    choiceOption("--codec <name>", help.codec, CODECS),
    numberOption("--qp", help.qp, (text) => wholeNumber(text, 0, MAX_AV1_LEVEL), several),
    numberOption(
      "--crf",
      help.crf ?? "constant quality, in place of --qp",
      (text) => decimalNumber(text, 0, MAX_AV1_LEVEL),
      several,
    ),
    numberOption(
      "--bitrate",
      "the video's bitrate in two passes, such as 800k, in place of --qp",
      parseBitrate,
      several,
      parseBitrates,
    ),
    choiceOption(
      "--preset <name>",
      `the encoder's preset; numbers are for av1 (default: ${help.defaultPreset ?? DEFAULT_ENCODER_SETTINGS.preset})`,
      ALL_PRESETS,
    ),
    choiceOption("--tune <name>", "what the encoder favours (default: none, its own tuning for the eye)", TUNES),
    choiceOption(
      "--chroma <format>",
      `chroma subsampling (default: ${DEFAULT_ENCODER_SETTINGS.chroma})`,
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
    choiceOption(
      "--metric <name>",
      "what the verdict and the charts go by (default: psnr-plane-y, or psnr-y through the lossless codec); vmaf and vmaf-neg also add those scores",
      [...METRIC_OPTIONS.keys()],
    ),
    new Option("--temporal", "also measure tOF and warping error"),
    new Option("--csv <FILE>", csvHelp),
    new Option("--html <FILE>", "also write the whole report as one page, with the worst frames"),
  ];
}
