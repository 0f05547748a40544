// What the settings make of the open clip's depth and HDR.

import { conversionFor, type EncoderName, needsChoice } from "@rescale/core/media";
import { type Conversion, convertedFormat, type FrameFormat } from "@rescale/core/video";
import type { OpenClip } from "../engine/protocol.ts";
import { encoderSettingsOf, encodingOf } from "./encoder-choices.ts";
import { type Choices, useSession } from "./session.ts";

/** Undefined while the user must choose. Without an encoder, the codec follows the frames. */
export function writtenFormat(
  source: FrameFormat,
  encoder: EncoderName | undefined,
  asked: Conversion,
): FrameFormat | undefined {
  if (!encoder) return convertedFormat(source, asked);
  return needsChoice(source, encoder, asked)
    ? undefined
    : convertedFormat(source, conversionFor(source, encoder, asked));
}

/** The one that the open job sends the clip through. */
function encoderFor({ hasSource }: OpenClip, choices: Choices): EncoderName | undefined {
  if (!hasSource) return undefined;
  return choices.job === "fit" ? encoderSettingsOf(choices) : encodingOf(choices);
}

/** Of the open job's videos. Undefined while the job waits for the user's choice. */
export function useWrittenFormat(clip: OpenClip): FrameFormat | undefined {
  const choices = useSession((session) => session.choices);
  const { format } = clip.video;
  return clip.hasSource && choices.job === "files" ? format : writtenFormat(format, encoderFor(clip, choices), choices);
}
