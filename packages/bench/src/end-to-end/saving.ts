// Bytes saved at equal quality: the network's share against our best plain encode, and all of it against ffmpeg's.

import { basename, dirname, parse } from "node:path";
import type { Setup } from "./benchmark.ts";
import { bytesAt, type Point, qualityAt, sideOf } from "./curve.ts";
import { Encodes, type Scored } from "./encodes.ts";
import { CRF_STEP, isCrf } from "./plain.ts";
import { bold, formatDb, formatShare, heading, mean, row } from "./table.ts";

const CRFS = [26, 34];
/** The best plain encode's curve bends where its scale changes, so it is measured close by: at these multiples of the bytes. */
const NEAR = { factor: 1.25, steps: 3 };

type Quality = (scored: Scored) => number;

const luma: Quality = (scored) => scored.luma;
const chroma: Quality = (scored) => scored.chroma;
/** VMAF flattens towards 100, so it is interpolated as the logarithm of what it lacks. */
const vmafNeg: Quality = (scored) => -Math.log(Math.max(100 - (scored.vmafNeg ?? Number.NaN), 0.01));

const pointOf = (scored: Scored, quality: Quality): Point => ({ bytes: scored.bytes, quality: quality(scored) });
const curveOf = (encodes: Map<number, Scored>, quality: Quality): Point[] =>
  [...encodes.values()].map((scored) => pointOf(scored, quality));

/** NaN where the curve does not reach that quality. */
function saved(scored: Scored, curve: Point[], quality: Quality): number {
  return sideOf(curve, quality(scored)) === 0 ? 1 - scored.bytes / bytesAt(curve, quality(scored)) : Number.NaN;
}

interface Column {
  title: string;
  value: number;
  format(value: number): string;
}

/** A row for each CRF. */
async function* rowsOf(setup: Setup, clip: string, crfs: number[]) {
  const metrics: Record<string, Quality> = setup.vmaf ? { PSNR: luma, "VMAF-NEG": vmafNeg } : { PSNR: luma };
  const encodes = new Encodes(setup, clip);
  const ffmpeg = new Map<number, Scored>();
  for (const crf of crfs) ffmpeg.set(crf, await encodes.plain(crf));

  /** Adds points to ffmpeg's curve until it comes near this encode. */
  async function reach(scored: Scored, quality: Quality): Promise<void> {
    for (;;) {
      const side = ffmpeg.size > 1 ? sideOf(curveOf(ffmpeg, quality), quality(scored)) : 1;
      const crf = side > 0 ? Math.min(...ffmpeg.keys()) - CRF_STEP : Math.max(...ffmpeg.keys()) + CRF_STEP;
      if (side === 0 || !isCrf(setup.codec, crf)) return;
      ffmpeg.set(crf, await encodes.plain(crf));
    }
  }

  for (const crf of crfs) {
    const best = new Map<number, Scored>();
    async function addBest(step: number): Promise<Scored> {
      const scored = await encodes.restored(await encodes.down(crf, "any-player", NEAR.factor ** step));
      best.set(step, scored);
      return scored;
    }
    const bestCurve = (quality: Quality): Point[] => curveOf(best, quality);
    const plain = await addBest(0);
    await addBest(1);

    const ours = await encodes.down(crf, "restored");
    const exits = new Map<string, Scored>();
    for (const exit of setup.exits) exits.set(exit, await encodes.restored(ours, exit));
    for (const scored of [plain, ...exits.values()]) {
      for (const quality of Object.values(metrics)) {
        await reach(scored, quality);
        while (best.size <= NEAR.steps && sideOf(bestCurve(quality), quality(scored)) > 0) await addBest(best.size);
      }
    }

    const ffmpegCurve = (quality: Quality): Point[] => curveOf(ffmpeg, quality);
    const savings = (share: string, curve: typeof bestCurve): Column[] =>
      Object.entries(metrics).flatMap(([metric, quality]) =>
        [...exits].map(([exit, scored]) => ({
          title: `${share}, ${metric}, ${exit}`,
          value: saved(scored, curve(quality), quality),
          format: formatShare,
        })),
      );
    const gain = (title: string, score: number, quality: Quality): Column => ({
      title: `${title}, dB`,
      value: score - qualityAt(bestCurve(quality), ours.bytes),
      format: formatDb,
    });
    const [restored] = exits.values();
    const columns = [
      ...savings("Network", bestCurve),
      ...savings("All", ffmpegCurve),
      { title: "Settings and scale, PSNR", value: saved(plain, ffmpegCurve(luma), luma), format: formatShare },
      gain("Luma", restored.luma, luma),
      gain("Chroma", restored.chroma, chroma),
      gain("Without the network", await encodes.played(ours), luma),
    ];
    yield { labels: [parse(clip).name, crf, ours.label], columns };
  }
}

const cellOf = ({ value, format }: Column): string => (Number.isFinite(value) ? format(value) : "–");

export async function* saving(setup: Setup): AsyncIterable<string> {
  const crfs = setup.levels ?? CRFS.slice(0, setup.short ? 1 : undefined);
  const folders = new Map<string, Column[][]>();
  for (const clip of setup.clips.filter((path) => setup.isWanted(parse(path).name))) {
    for await (const { labels, columns } of rowsOf(setup, clip, crfs)) {
      if (folders.size === 0) yield heading("Clip", "CRF", "Chosen", ...columns.map(({ title }) => title));
      folders.set(dirname(clip), [...(folders.get(dirname(clip)) ?? []), columns]);
      yield row(...labels, ...columns.map(cellOf));
    }
  }
  for (const [folder, rows] of folders) {
    const means = rows[0].map((column, at) => ({ ...column, value: mean(rows.map((columns) => columns[at].value)) }));
    yield row(bold(`Mean of ${basename(folder)}`), "", "", ...means.map(cellOf).map(bold));
  }
}
