import {
  judgesOnlyBetween,
  meanBetween,
  meanScore,
  type PartialMeasurement,
  rateOf,
  spreadOf,
} from "@rescale/analysis/report";
import { formatBytes, labelOf } from "@rescale/analysis/text";
import { exactNameOf } from "@rescale/core/model";
import { frameCount } from "@rescale/core/video";
import type { ReactNode } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { useSession } from "../../stores/session.ts";
import { type Outcome, verdict } from "./verdict.ts";

function summarise({ model, scores, packets }: PartialMeasurement, { video }: OpenClip, judgesBetween: boolean) {
  const known = scores.filter((score) => score !== undefined);
  const mean = known.length > 0 ? meanScore(known) : undefined;
  const rate = packets && rateOf(packets, video);
  const whole = known.length === scores.length;
  const between = meanBetween(scores, model);
  const judged = judgesBetween ? between : mean;
  const outcome: Outcome | undefined =
    whole && judged && rate ? { label: labelOf(model), ...judged, ...rate } : undefined;
  return { model, scored: known.length, mean, between, spread: mean && spreadOf(known), rate, outcome };
}

export function Scores({ clip }: { clip: OpenClip }): ReactNode {
  const series = useSession((session) => session.status.results?.series);
  const codec = useSession((session) => session.choices.codec);
  const judgesBetween = judgesOnlyBetween(codec, series?.map(({ model }) => model) ?? []);
  const rows = series?.map((one) => summarise(one, clip, judgesBetween)) ?? [];
  const frames = frameCount(clip.video.timing);
  const [ours, ...baselines] = rows.map((row) => row.outcome);
  return (
    <section>
      <h2>Clip means</h2>
      <table className="scores" aria-label="Clip means">
        <thead>
          <tr>
            {["PSNR-Y", "PSNR-RGB", "SSIM-Y", "Video bytes"].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        {rows.map(({ model, scored, mean, between, spread, rate }, index) => (
          <tbody key={exactNameOf(model)} className={`series-${index}`}>
            <tr>
              <th scope="rowgroup" colSpan={4}>
                <i className="swatch" /> {labelOf(model)}
                <span>
                  {scored < frames
                    ? `${scored} of ${frames} frames`
                    : rate && `${rate.kbitPerSecond.toFixed(0)} kbit/s · ${rate.bitsPerPixel.toFixed(3)} bpp`}
                </span>
              </th>
            </tr>
            <tr>
              <td>
                {mean?.psnrY.toFixed(2) ?? "–"}
                {spread !== undefined && (
                  <small title="The standard deviation over the frames"> ±{spread.toFixed(1)}</small>
                )}
              </td>
              <td>{mean?.psnrRgb.toFixed(2) ?? "–"}</td>
              <td>{mean?.ssimY?.toFixed(4) ?? "–"}</td>
              <td>{rate ? formatBytes(rate.bytes) : "–"}</td>
            </tr>
            {between && (
              <tr>
                <td>{between.psnrY.toFixed(2)}</td>
                <td>{between.psnrRgb.toFixed(2)}</td>
                <td>{between.ssimY?.toFixed(4) ?? "–"}</td>
                <td className="remark">in between</td>
              </tr>
            )}
          </tbody>
        ))}
      </table>
      <div className="verdict" role="status">
        {ours && judgesBetween && <p>In the frames in between:</p>}
        {ours && baselines.map((theirs) => theirs && <p key={theirs.label}>{verdict(ours, theirs)}</p>)}
      </div>
    </section>
  );
}
