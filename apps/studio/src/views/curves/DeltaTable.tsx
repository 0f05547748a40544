import { type Curve, compareCurves, METRICS, type Metric, pairWithBaselines, titleOf } from "@rescale/analysis/report";
import type { ReactNode } from "react";

function signed(value: number | null, digits: number): string {
  const format = { signDisplay: "exceptZero", minimumFractionDigits: digits, maximumFractionDigits: digits } as const;
  return value?.toLocaleString("en", format).replace("-", "−") ?? "–";
}

export function DeltaTable({ curves, metric }: { curves: Curve[]; metric: Metric }): ReactNode {
  const pairs = pairWithBaselines(curves);
  if (pairs.length === 0) return null;
  return (
    <table className="deltas" aria-label="Bjøntegaard deltas">
      <thead>
        <tr>
          <th scope="col">Method</th>
          <th scope="col">Baseline</th>
          <th scope="col">
            BD-{titleOf(metric)} <small>above 0 is better</small>
          </th>
          <th scope="col">
            BD-rate, % <small>below 0 is better</small>
          </th>
        </tr>
      </thead>
      <tbody>
        {pairs.map(({ curve, baseline }) => {
          const { quality, rate, note } = compareCurves(curve, baseline, metric);
          return (
            <tr key={`${curve.label}/${baseline.label}`}>
              <th scope="row">{curve.label}</th>
              <td>
                {baseline.label} {note && <small>({note})</small>}
              </td>
              <td>{signed(quality, METRICS[metric].digits)}</td>
              <td>{signed(rate, 1)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
