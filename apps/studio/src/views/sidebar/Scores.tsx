import {
  countedScores,
  describeExactFrames,
  exactFramesOf,
  formatScore,
  METRICS,
  meanScore,
  type Point,
  rateOf,
  scoredFramesOf,
  spreadOf,
} from "@rescale/analysis/report";
import { formatBytes } from "@rescale/analysis/text";
import { exactNameOf } from "@rescale/core/model";
import type { VideoInfo } from "@rescale/core/video";
import type { ReactNode } from "react";
import type { Series } from "../../engine/protocol.ts";
import { useSession } from "../../stores/session.ts";
import { seriesClass } from "../labels.ts";
import { OtherVerdicts } from "./Verdict.tsx";

function summarise(series: Series, video: VideoInfo, exact: Set<number>) {
  const { model, label, scores, packets } = series;
  const frames = scoredFramesOf(series);
  const counted = countedScores(frames, exact);
  const countedBetween = countedScores(frames, exact, "between");
  const [mean, between] = [counted, countedBetween].map((own) => (own.length > 0 ? meanScore(own) : undefined));
  const rate = packets && rateOf(packets, video);
  const scored = scores.filter(Boolean).length;
  // The stored planes' scores take every frame, as ffmpeg and libvmaf do.
  const ofAll = scored > 0 ? meanScore(scores.filter((score) => score !== undefined)) : undefined;
  return { model, label, scored, ofAll, mean, between, spread: mean && spreadOf(counted), rate };
}

/** What the network adds to the small video. */
function describePlayed({ played, psnrPlanes, vmaf }: Point): string {
  const figures = (y: number, own?: number | null): string =>
    `${y.toFixed(2)} dB${typeof own === "number" ? ` and VMAF ${formatScore(own, "vmaf")}` : ""}`;
  return `An ordinary player shows the small video at ${figures(played.psnrPlanes.y, played.vmaf)}; restored, it has ${figures(psnrPlanes.y, vmaf)}. The dB are of the Y plane, as ffmpeg gives them.`;
}

/** `video` is the part of the clip that is worked on. */
export function Scores({ video }: { video: VideoInfo }): ReactNode {
  const series = useSession((session) => session.status.results?.series) ?? [];
  const point = useSession((session) => session.status.results?.point);
  const exact = exactFramesOf(series.map(scoredFramesOf));
  const rows = series.map((one) => summarise(one, video, exact));
  const frames = series.at(0)?.scores.length ?? 0;
  const isCoded = series.at(0)?.encoding?.codec !== "lossless";
  return (
    <section>
      <h2>Means</h2>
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
        {rows.map(({ model, label, scored, ofAll, mean, between, spread, rate }, index) => (
          <tbody key={exactNameOf(model) + label} className={seriesClass(index)}>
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
            {isCoded && (
              <tr>
                <td colSpan={4}>
                  <small>{METRICS.psnrPlaneY.name}</small> {formatScore(ofAll?.psnrPlaneY, "psnrPlaneY")}
                </td>
              </tr>
            )}
            {ofAll?.vmaf !== undefined && (
              <tr>
                <td colSpan={2}>
                  <small>VMAF</small> {formatScore(ofAll.vmaf, "vmaf")}
                </td>
                <td colSpan={2}>
                  <small>VMAF-NEG</small> {formatScore(ofAll.vmafNeg, "vmafNeg")}
                </td>
              </tr>
            )}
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
      {exact.size > 0 && <p className="hint">{describeExactFrames(exact.size)}.</p>}
      <OtherVerdicts />
      {point && (point.hash !== null || point.scale * point.temporalFactor > 1) && (
        <p className="hint">{describePlayed(point)}</p>
      )}
    </section>
  );
}
