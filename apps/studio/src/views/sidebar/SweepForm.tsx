import { formatDuration, labelWithScale } from "@rescale/analysis/text";
import { type EncoderSettings, LOSSY_CODECS, MAX_QP } from "@rescale/core/media";
import { FULL_SIZE, shortNameOf } from "@rescale/core/model";
import { frameCount } from "@rescale/core/video";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import type { OpenClip, SweepRequest } from "../../engine/protocol.ts";
import { parseQps, useCurves } from "../../stores/curves.ts";
import { engine } from "../../stores/engine.ts";
import { mark, usePlayback } from "../../stores/playback.ts";
import { showProblem, useSession } from "../../stores/session.ts";
import { codecLabel } from "../labels.ts";
import { SelectField, TuningFields } from "./fields.tsx";
import { BackendField } from "./SettingsForm.tsx";

function ModelChoices(): ReactNode {
  const offered = useSession((session) => session.models).filter(({ id }) => id !== FULL_SIZE.info.id);
  const chosen = useCurves((form) => form.models);
  const toggle = (key: string): void =>
    useCurves.setState({ models: chosen.includes(key) ? chosen.filter((other) => other !== key) : [...chosen, key] });
  return (
    <section>
      <h2>Methods</h2>
      {offered.map((info) => {
        const key = shortNameOf(info);
        return (
          <label key={key} className="choice">
            <input type="checkbox" checked={chosen.includes(key)} onChange={() => toggle(key)} /> {labelWithScale(info)}
          </label>
        );
      })}
      <p className="hint">Each one's plain baselines, and the clip at full size, are always measured too.</p>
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

function StartButton(): ReactNode {
  const { models, settings, qps: qpText } = useCurves();
  const range = usePlayback((playback) => playback.range);
  const measured = useSession((session) => session.status.curves?.points.length);
  const backend = useSession((session) => session.status.backend?.name);
  const [seconds, setSeconds] = useState<number>();
  const request = useMemo((): SweepRequest | undefined => {
    const qps = parseQps(qpText);
    return qps && models.length > 0 ? { models, settings, qps, range } : undefined;
  }, [models, settings, qpText, range]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the estimate changes with the backend, and learns from each point
  useEffect(() => {
    if (request) engine.sweepSeconds(request).then(setSeconds, () => setSeconds(undefined));
  }, [request, measured, backend]);

  const fault = models.length === 0 ? "Choose a method." : `Give two or more QPs from 0 to ${MAX_QP}.`;
  return (
    <section>
      <button
        type="button"
        className="primary"
        disabled={!request}
        onClick={() => request && engine.startSweep(request).catch(showProblem)}
      >
        Measure the curves
      </button>
      <p className={request ? "hint" : "warning"}>
        {request ? seconds !== undefined && `This takes roughly ${formatDuration(seconds)}.` : fault}
      </p>
    </section>
  );
}

export function SweepForm({ clip }: { clip: OpenClip }): ReactNode {
  const settings = useCurves((form) => form.settings);
  const qps = useCurves((form) => form.qps);
  const change = (part: Partial<EncoderSettings>): void => useCurves.setState({ settings: { ...settings, ...part } });
  return (
    <>
      <ModelChoices />
      <section>
        <h2>Settings</h2>
        <SelectField<EncoderSettings["codec"]>
          label="Codec"
          value={settings.codec}
          options={LOSSY_CODECS}
          labelOf={codecLabel}
          onChange={(codec) => change({ codec })}
        />
        <div className="field">
          <label htmlFor="qps">QPs</label>
          <input
            id="qps"
            type="text"
            value={qps}
            onChange={({ target }) => useCurves.setState({ qps: target.value })}
          />
        </div>
        <TuningFields value={settings} onChange={change} />
        <BackendField />
      </section>
      <RangeFields clip={clip} />
      <StartButton />
    </>
  );
}
