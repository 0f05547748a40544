import { formatDuration, labelWithScale } from "@rescale/analysis/text";
import { LOSSY_CODECS, needsChoice } from "@rescale/core/media";
import { FULL_SIZE, shortNameOf } from "@rescale/core/model";
import { frameCount } from "@rescale/core/video";
import { type ReactNode, useEffect, useId, useMemo, useState } from "react";
import type { OpenClip, SweepRequest } from "../../engine/protocol.ts";
import { readSweepForm, useCurves } from "../../stores/curves.ts";
import { type EncoderChoices, encoderSettingsOf, withinCodec } from "../../stores/encoder-choices.ts";
import { engine } from "../../stores/engine.ts";
import { useListedModels } from "../../stores/listed-models.ts";
import { byPurpose } from "../../stores/model-names.ts";
import { mark, usePlayback } from "../../stores/playback.ts";
import { showProblem, useSession } from "../../stores/session.ts";
import { DepthChoice, DepthField } from "./DepthFields.tsx";
import { CodecField, ControlField, TuningFields } from "./EncoderFields.tsx";
import { MoreSettings } from "./MoreSettings.tsx";
import { VmafField } from "./VmafField.tsx";

const LIST_LABELS = { qp: "QPs", crf: "CRFs", bitrate: "kbit/s" };

function ListField(props: {
  label: string;
  value: string;
  placeholder?: string;
  onChange(text: string): void;
}): ReactNode {
  const { label, value, placeholder, onChange } = props;
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        value={value}
        placeholder={placeholder}
        type="text"
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  );
}

function ModelChoices(): ReactNode {
  const offered = useListedModels().filter(({ id }) => id !== FULL_SIZE.info.id);
  const chosen = useCurves((form) => form.models);
  const [atFirst] = useState(chosen);
  const scales = useCurves((form) => form.scales);
  const toggle = (key: string): void =>
    useCurves.setState({ models: chosen.includes(key) ? chosen.filter((other) => other !== key) : [...chosen, key] });
  return (
    <section>
      <h2>Methods</h2>
      {byPurpose(offered).map(([heading, models]) => (
        <details key={heading} open={models.some((info) => atFirst.includes(shortNameOf(info)))}>
          <summary>{heading}</summary>
          {models.map((info) => {
            const key = shortNameOf(info);
            return (
              <label key={key} className="choice">
                <input type="checkbox" checked={chosen.includes(key)} onChange={() => toggle(key)} />{" "}
                {labelWithScale(info)}
              </label>
            );
          })}
        </details>
      ))}
      <ListField
        label="Ladder"
        placeholder="Lanczos at 720p, 540p"
        value={scales}
        onChange={(text) => useCurves.setState({ scales: text })}
      />
      <p className="hint">Each one's plain baselines, and the plain encode at full size, are always measured too.</p>
    </section>
  );
}

function RangeFields({ clip }: { clip: OpenClip }): ReactNode {
  const { start, count } = usePlayback((playback) => playback.range);
  const whole = { start: 0, count: frameCount(clip.video.timing) };
  return (
    <section>
      <h2>
        Range <small>{`frames ${start}–${start + count - 1}`}</small>
      </h2>
      <div className="buttons">
        <button type="button" title="At the playhead (I)" onClick={() => mark("in")}>
          Mark in
        </button>
        <button type="button" title="At the playhead (O)" onClick={() => mark("out")}>
          Mark out
        </button>
        <button type="button" onClick={() => usePlayback.setState({ range: whole })}>
          Whole clip
        </button>
      </div>
    </section>
  );
}

function StartButton(props: { children: ReactNode; sourceHeight: number; waitsForChoice: boolean }): ReactNode {
  const { children, sourceHeight, waitsForChoice } = props;
  const form = useCurves();
  const asked = useMemo(() => readSweepForm(form, sourceHeight), [form, sourceHeight]);
  const range = usePlayback((playback) => playback.range);
  const measured = useSession((session) => session.status.curves?.points.length);
  const backend = useSession((session) => session.status.backend?.name);
  const vmaf = useSession((session) => session.choices.vmaf);
  const isWorking = useSession(
    (session) => Boolean(session.status.curves?.pointsLeft) && session.status.activity === "working",
  );
  const [seconds, setSeconds] = useState<number>();
  const request = useMemo(
    (): SweepRequest | undefined =>
      typeof asked === "string" || waitsForChoice ? undefined : { ...asked, range, vmaf },
    [asked, range, vmaf, waitsForChoice],
  );

  // biome-ignore lint/correctness/useExhaustiveDependencies: the estimate changes with the backend, and learns from each point
  useEffect(() => {
    if (request) engine.sweeps.seconds(request).then(setSeconds, () => setSeconds(undefined));
  }, [request, measured, backend]);

  return (
    <section>
      {children}
      <button
        type="button"
        className="primary"
        disabled={!request}
        onClick={() => request && engine.sweeps.start(request).catch(showProblem)}
      >
        Measure the curves
      </button>
      <p className={typeof asked === "string" ? "warning" : "hint"}>
        {typeof asked === "string"
          ? asked
          : request && seconds !== undefined && !isWorking && `This takes roughly ${formatDuration(seconds)}.`}
      </p>
    </section>
  );
}

export function SweepForm({ clip }: { clip: OpenClip }): ReactNode {
  const settings = useCurves((form) => form.settings);
  const rates = useCurves((form) => form.rates);
  const change = (part: Partial<EncoderChoices>): void =>
    useCurves.setState({ settings: withinCodec({ ...settings, ...part }) });
  const source = clip.video.format;
  const encoder = encoderSettingsOf(settings);
  const waitsForChoice = useSession(({ choices }) => needsChoice(source, encoder, choices));
  return (
    <>
      <ModelChoices />
      <section>
        <h2>Settings</h2>
        <CodecField value={settings} codecs={LOSSY_CODECS} onChange={change} />
        <ControlField value={settings} onChange={change} />
        <ListField
          label={LIST_LABELS[settings.rate]}
          value={rates[settings.rate]}
          onChange={(text) => useCurves.setState({ rates: { ...rates, [settings.rate]: text } })}
        />
        <DepthField source={source} encoder={encoder} />
        <MoreSettings>
          <TuningFields value={settings} onChange={change} />
          <DepthField source={source} encoder={encoder} isFolded />
          <VmafField />
        </MoreSettings>
      </section>
      <RangeFields clip={clip} />
      <StartButton sourceHeight={source.height} waitsForChoice={waitsForChoice}>
        <DepthChoice source={source} encoder={encoder} onCodec={change} />
      </StartButton>
    </>
  );
}
