import {
  clipMeans,
  countedScores,
  describeExactFrames,
  exactFramesOf,
  formatScore,
  METRICS,
  type Metric,
  meanScore,
  metricsIn,
  type Point,
  rateOf,
  scoredFramesOf,
  spreadOf,
  vmafCaveat,
} from "@rescale/analysis/report";
import { describeEncoding, formatBytes } from "@rescale/analysis/text";
import { exactNameOf } from "@rescale/core/model";
import type { VideoInfo } from "@rescale/core/video";
import type { ReactNode } from "react";
import type { Series } from "../../engine/protocol.ts";
import { useSession } from "../../stores/session.ts";
import { seriesClass } from "../labels.ts";
import { OtherVerdicts } from "./Verdict.tsx";

/** These have a column each, and the other metrics share a row. */
const COLUMNS: Metric[] = ["psnrY", "psnrRgb", "ssimY"];

/** The means of the frames that are scored so far. They end as the report's. */
function summarise(series: Series, video: VideoInfo, exact: Set<number>) {
  const { scores, packets } = series;
  const frames = scoredFramesOf(series);
  const scored = scores.filter((score) => score !== undefined);
  const counted = countedScores(frames, exact);
  const between = countedScores(frames, exact, "between");
  return {
    ...series,
    scored: scored.length,
    mean: scored.length > 0 ? clipMeans(scored, counted) : undefined,
    between: between.length > 0 ? meanScore(between) : undefined,
    spread: counted.length > 0 ? spreadOf(counted) : undefined,
    rate: packets && rateOf(packets, video),
  };
}

/** What the network adds to the small video. */
function describePlayed({ played, psnrPlanes, vmaf }: Point): string {
  const figures = (y: number, own?: number | null): string =>
    `${y.toFixed(2)} dB${typeof own === "number" ? ` and VMAF ${formatScore(own, "vmaf")}` : ""}`;
  return `An ordinary player shows the small video at ${figures(played.psnrPlanes.y, played.vmaf)}; restored, it has ${figures(psnrPlanes.y, vmaf)}. The dB are of the Y plane, as ffmpeg gives them.`;
}

/** `video` is the part of the clip that is worked on, as it goes to the encoder. */
export function Scores({ video }: { video: VideoInfo }): ReactNode {
  const series = useSession((session) => session.status.results?.series) ?? [];
  const point = useSession((session) => session.status.results?.overview?.points[0]);
  const exact = exactFramesOf(series.map(scoredFramesOf));
  const rows = series.map((one) => summarise(one, video, exact));
  const frames = series.at(0)?.scores.length ?? 0;
  const caveat = vmafCaveat(video.format, series.at(0)?.scores.find(Boolean));
  const codec = series.at(0)?.encoding?.codec;
  return (
    <section>
      <h2>Means</h2>
      <table className="scores" aria-label="Clip means">
        <thead>
          <tr>
            {[...COLUMNS.map((metric) => METRICS[metric].name), "Video bytes"].map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        {rows.map(({ model, label, isRival, encoding, scored, mean, between, spread, rate }, index) => (
          <tbody key={exactNameOf(model) + label + Boolean(isRival)} className={seriesClass(index)}>
            <tr>
              <th scope="rowgroup" colSpan={4}>
                <i className="swatch" /> {label}
                <span>
                  {scored < frames
                    ? `${scored} of ${frames} frames`
                    : rate && `${rate.kbitPerSecond.toFixed(0)} kbit/s · ${rate.bitsPerPixel.toFixed(3)} bpp`}
                </span>
              </th>
            </tr>
            <tr>
              {COLUMNS.map((metric) => (
                <td key={metric} data-metric={metric}>
                  {formatScore(mean?.[metric], metric)}
                  {metric === "psnrY" && spread !== undefined && (
                    <small title="The standard deviation over the frames"> ±{spread.toFixed(1)}</small>
                  )}
                </td>
              ))}
              <td>{rate ? formatBytes(rate.bytes) : "–"}</td>
            </tr>
            {between && (
              <tr>
                {COLUMNS.map((metric) => (
                  <td key={metric}>{formatScore(between[metric], metric)}</td>
                ))}
                <td className="remark">in between</td>
              </tr>
            )}
            <tr>
              <td colSpan={4}>
                {metricsIn(mean ?? {})
                  .filter((metric) => !COLUMNS.includes(metric) && mean?.[metric] !== null)
                  .map((metric) => (
                    <p key={metric} data-metric={metric}>
                      <small>{METRICS[metric].name}</small> {formatScore(mean?.[metric], metric)}
                    </p>
                  ))}
              </td>
            </tr>
            {encoding && encoding.codec !== codec && (
              <tr>
                <td colSpan={4} className="remark">
                  {describeEncoding(encoding)}
                </td>
              </tr>
            )}
          </tbody>
        ))}
      </table>
      {exact.size > 0 && <p className="hint">{describeExactFrames(exact.size)}.</p>}
      {caveat && <p className="warning">{caveat}.</p>}
      <OtherVerdicts />
      {point && (point.hash !== null || point.scale * point.temporalFactor > 1) && (
        <p className="hint">{describePlayed(point)}</p>
      )}
    </section>
  );
}
