import { parseBitrate, parseSeconds, RATE_LABELS } from "@rescale/analysis/text";
import { type CodecName, encoderOf, lossyEncoderOf, PRESETS, type Tune } from "@rescale/core/media";
import { type ReactNode, useId } from "react";
import { type EncoderChoices, levelRangeOf, rateModesFor, usesWebCodecs } from "../../stores/encoder-choices.ts";
import { useSession } from "../../stores/session.ts";
import { codecLabel } from "../labels.ts";
import { NumberField, SelectField } from "./fields.tsx";

const RATE_OPTIONS = { qp: "Constant QP", crf: "Constant quality (CRF)", bitrate: "Target bitrate" };
const TUNE_OPTIONS: Record<Tune | "none", string> = {
  none: "For the eye",
  psnr: "For PSNR",
  ssim: "For SSIM",
  animation: "Animation",
  grain: "Grain",
  fastdecode: "Fast decoding",
  zerolatency: "Zero latency",
  film: "Film",
  stillimage: "Still images",
  vq: "Visual quality",
};

const parseKbit = (text: string): number => parseBitrate(text, "k") / 1000;

interface Props {
  value: EncoderChoices;
  onChange(change: Partial<EncoderChoices>): void;
}

export function CodecField({ value, codecs, onChange }: Props & { codecs: readonly CodecName[] }): ReactNode {
  const hasAv1 = useSession((session) => session.hasAv1);
  const offered = codecs.filter(
    (codec) => encoderOf({ codec }).inWasm || (usesWebCodecs(codec) && hasAv1) || value.codec === codec,
  );
  return (
    <SelectField
      label="Codec"
      value={value.codec}
      options={offered}
      labelOf={codecLabel}
      onChange={(codec) => onChange({ codec })}
    />
  );
}

export function ControlField({ value, onChange }: Props): ReactNode {
  if (value.codec === "lossless") return null;
  return (
    <SelectField
      label="Control"
      value={value.rate}
      options={rateModesFor(value)}
      labelOf={(mode) => RATE_OPTIONS[mode]}
      onChange={(rate) => onChange({ rate })}
    />
  );
}

/** The browser's AV1 encoder has only key frames. Where the motion search `isPlanned`, it is not asked for. */
export function TuningFields({ value, onChange, isPlanned }: Props & { isPlanned?: boolean }): ReactNode {
  if (value.codec === "lossless") return null;
  const keyFrames = (
    <NumberField
      label="Keyint"
      unit="s"
      placeholder="automatic"
      parse={parseSeconds}
      value={value.keyint}
      range={[0.001, 3600]}
      onChange={(keyint) => onChange({ keyint })}
    />
  );
  if (usesWebCodecs(value.codec)) return keyFrames;
  return (
    <>
      <SelectField label="Preset" value={value.preset} options={PRESETS} onChange={(preset) => onChange({ preset })} />
      <SelectField
        label="Tune"
        value={value.tune}
        options={["none", ...lossyEncoderOf({ codec: value.codec }).tunes]}
        labelOf={(tune) => TUNE_OPTIONS[tune]}
        onChange={(tune) => onChange({ tune })}
      />
      <SelectField
        label="Chroma"
        value={value.chroma}
        options={lossyEncoderOf({ codec: value.codec }).chromas}
        labelOf={(chroma) => [...chroma].join(":")}
        onChange={(chroma) => onChange({ chroma })}
      />
      {keyFrames}
      <NumberField
        label="Maxrate"
        unit="kbit/s"
        placeholder="no cap"
        parse={parseKbit}
        value={value.maxrate && value.maxrate / 1000}
        range={[1, 999_999]}
        onChange={(kbit) => onChange({ maxrate: kbit && Math.round(1000 * kbit) })}
      />
      {!isPlanned && (
        <label className="choice">
          <input
            type="checkbox"
            checked={value.wideSearch ?? false}
            onChange={({ target }) => onChange({ wideSearch: target.checked || undefined })}
          />{" "}
          Wide motion search <small>(for scrolling)</small>
        </label>
      )}
    </>
  );
}

export function RateField({ value, onChange }: Props): ReactNode {
  const id = useId();
  const { rate } = value;
  if (value.codec === "lossless") return null;
  if (rate === "bitrate") {
    const change = (kbit = 1): void => onChange({ bitrate: Math.round(1000 * kbit) });
    return (
      <NumberField
        label="Bitrate"
        unit="kbit/s"
        parse={parseKbit}
        value={value.bitrate / 1000}
        range={[1, 999_999]}
        onChange={change}
      />
    );
  }
  const [min, max] = levelRangeOf(value);
  return (
    <div className="field">
      <label htmlFor={id}>{RATE_LABELS[rate]}</label>
      <input
        id={id}
        min={min}
        max={max}
        type="range"
        value={value[rate]}
        onChange={({ target }) => onChange({ [rate]: target.valueAsNumber })}
      />
      <span aria-hidden>{value[rate]}</span>
    </div>
  );
}
