import { DEFAULT_ENCODER_SETTINGS, type EncoderName, encoderOf, isEightBitSdr, needsChoice } from "@rescale/core/media";
import { type Conversion, convertedFormat, describeDepth, type FrameFormat, rgbaFormat } from "@rescale/core/video";
import type { ReactNode } from "react";
import type { EncoderChoices } from "../../stores/encoder-choices.ts";
import { choose, useSession } from "../../stores/session.ts";
import { SelectField } from "./fields.tsx";

const KEEP: Conversion = { depth: undefined, sdr: undefined };
const EIGHT_BITS: Conversion = { ...KEEP, depth: 8 };
/** Of two that come to the same for a clip, the first is taken: it asks less of the next clip. */
const CONVERSIONS: Conversion[] = [KEEP, { ...KEEP, depth: 10 }, { depth: 10, sdr: true }, EIGHT_BITS];

/** Stands for the queue's clips, since each conversion makes something else of it. */
const ANY_CLIP: FrameFormat = { ...rgbaFormat({ width: 2, height: 2 }), transfer: "smpte2084" };
const NAMES_FOR_ANY_CLIP = ["Keep each clip's", "10-bit, keeping HDR", "10-bit SDR", "8-bit SDR"];

interface Props {
  /** Absent in the queue. */
  source?: FrameFormat;
  /** Absent where the codec follows the frames. */
  encoder?: EncoderName;
  /** It is in view for a deep or HDR clip, and folded away for any other. */
  isFolded?: boolean;
}

export function DepthField({ source, encoder, isFolded = false }: Props): ReactNode {
  const choices = useSession((session) => session.choices);
  const hasNoSay = encoder && !encoderOf({ codec: encoder.codec }).keepsHdr;
  if (hasNoSay || isFolded !== (!source || isEightBitSdr(source))) return null;
  const resultOf = (conversion: Conversion): string => describeDepth(convertedFormat(source ?? ANY_CLIP, conversion));
  const results = CONVERSIONS.map(resultOf);
  const labelOf = (result: string): string =>
    source ? `${result === results[0] ? "Keep" : "Convert to"} ${result}` : NAMES_FOR_ANY_CLIP[results.indexOf(result)];
  return (
    <SelectField
      label="Depth"
      value={resultOf(choices)}
      options={[...new Set(results)]}
      labelOf={labelOf}
      onChange={(result) => choose(CONVERSIONS[results.indexOf(result)])}
    />
  );
}

interface ChoiceProps {
  source: FrameFormat;
  encoder: EncoderName;
  /** Of the clip, where there are several. */
  name?: string;
  onCodec?(change: Partial<EncoderChoices>): void;
}

/** Shown only where the encoder cannot write what is asked of it. No work starts until then. */
export function DepthChoice({ source, encoder, name, onCodec = choose }: ChoiceProps): ReactNode {
  const choices = useSession((session) => session.choices);
  if (!needsChoice(source, encoder, choices)) return null;
  const { codec } = DEFAULT_ENCODER_SETTINGS;
  const wanted = describeDepth(convertedFormat(source, choices));
  return (
    <>
      <p className="warning" role="status">
        The {encoderOf(encoder).label} encoder here cannot write {wanted}
        {name && (
          <>
            , which <bdi>{name}</bdi> needs
          </>
        )}
        . Choose how to go on.
      </p>
      <div className="buttons">
        <button type="button" className="primary" onClick={() => onCodec({ codec })}>
          Use {encoderOf({ codec }).label}
        </button>
        <button type="button" onClick={() => choose(isEightBitSdr(source) ? KEEP : EIGHT_BITS)}>
          Use 8-bit SDR
        </button>
      </div>
    </>
  );
}
