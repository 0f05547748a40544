// A ladder's report, as the terminal and its page show it.

import { encodingFrom } from "@rescale/core/media";
import type { LadderReport, RungReport } from "../ladder/report.ts";
import { drawChart } from "../report/chart.ts";
import { holding } from "../report/markup.ts";
import { formatScore } from "../report/metrics.ts";
import { describeEncoder } from "../text/labels.ts";
import { formatBytes, formatKbit } from "../text/units.ts";
import { tableAsHtml } from "./page.ts";
import { playerPage } from "./player-page.ts";
import { oneLine, type Table, tableAsText } from "./table.ts";

function weightsOf({ network, weightBytes }: RungReport): string {
  return { adapted: formatBytes(weightBytes), generic: "generic", none: "no network" }[network];
}

function tableOf({ rungs }: LadderReport): Table {
  return {
    heading: ["Rung", "Size", "kbit/s", "BANDWIDTH", "Weights", "PSNR", "PSNR restored", "VMAF", "VMAF restored"],
    rows: rungs.map((rung) => [
      rung.name,
      `${rung.width}×${rung.height}`,
      formatKbit(rung.kbitPerSecond),
      String(rung.bandwidth),
      weightsOf(rung),
      ...(["psnrPlaneY", "vmaf"] as const).flatMap((metric) =>
        [rung.played, rung.network === "none" ? undefined : rung.restored].map((own) =>
          formatScore(own?.[metric], metric),
        ),
      ),
    ]),
    textColumns: 2,
  };
}

function methodOf({ clip, rungs: [{ codec, framesRestored }] }: LadderReport): string {
  const sampled = framesRestored < clip.frames ? `, and the network's gain on ${framesRestored} of them` : "";
  // These two differ from rung to rung.
  const common = { ...codec, maxrate: undefined, wideSearch: undefined };
  return (
    `${describeEncoder(encodingFrom(common))}. PSNR is that of the luma plane, in dB, at the source's size. ` +
    `The scores are measured on all ${clip.frames} frames${sampled}. Weights count as video bytes.`
  );
}

export function ladderAsText(report: LadderReport): string {
  return [report.verdict.map(oneLine).join("\n"), tableAsText(tableOf(report)), oneLine(methodOf(report))].join("\n\n");
}

export function ladderPage(title: string, playlist: string, report: LadderReport): string {
  const { verdict, clip } = report;
  const options = { width: 900, height: 440, theme: "dark", metric: "psnrPlaneY", ladder: report } as const;
  const parts = [
    holding("h2", verdict.join(" ")),
    tableAsHtml(tableOf(report)),
    holding("p", methodOf(report), { class: "method" }),
    drawChart([], { ...clip, firstFrame: 0 }, options).svg,
  ];
  return playerPage(title, playlist, parts.join("\n"));
}
