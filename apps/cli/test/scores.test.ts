// The shipped models on the evaluation clips: their floors, and the figures that their cards and manifests publish.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Pchip } from "@rescale/metrics";
import { describe, expect, test } from "vitest";
import { asMarkdown, CARDS, clipsIn, FLAGS, mean, reportOf, resultOf, tableOf } from "../../../scripts/scores.js";
import { shippedManifests } from "../../../testing/packages.ts";
import { hasShared, sharedPath } from "../../../testing/shared.ts";

const QPS = [22, 27, 32, 37];
/** Another CPU or another build of an encoder may move a figure's last digit. */
const TOLERANCE_DB = 0.02;

const clips = hasShared("data/eval") ? clipsIn(sharedPath("data/eval")) : [];
const meansOf = async (name) => (await tableOf(name, clips)).means;

async function meanOverClips(flags, read) {
  const values = [];
  for (const clip of clips) values.push(read(await reportOf(clip, flags)));
  return mean(values);
}

/** Past its ends, a curve follows its last segment. */
function qualityAt({ results }, name, metric, bytes) {
  const x = Math.log(bytes);
  const points = results
    .filter((result) => result.name === name)
    .map((result) => ({ x: Math.log(result.bytes), y: result[metric] }))
    .sort((a, b) => a.x - b.x);
  if (x >= points[0].x && x <= points.at(-1).x) return new Pchip(points).at(x);
  const [a, b] = x < points[0].x ? points : points.slice(-2);
  return a.y + ((b.y - a.y) * (x - a.x)) / (b.x - a.x);
}

/** PSNR-RGB gained at the bytes that the model takes at this QP. */
const overMinterpolate = (name, qp) =>
  meanOverClips(FLAGS.tvrnHevc, (report) => {
    const { psnrRgb, bytes } = resultOf(report, name, qp);
    return psnrRgb - qualityAt(report, "minterpolate", "psnrRgb", bytes);
  });

const shipped = shippedManifests.map(({ id, version, score, folder }) => ({
  name: `${id}@${version}`,
  id,
  score,
  card: readFileSync(join(folder, "README.md"), "utf8"),
}));

/** The figures in a manifest's `score`, in their order. */
function headlineOf(id, means) {
  if (id === "cleanup") return [mean(Object.values(means))];
  if (id === "live") return [mean([means["×1, CRF 24"], means["×1, CRF 32"]])];
  if (id === "selfc-codec") return [-means["Over full size"], means["Over Lanczos"]];
  if (id === "ristn") return [means.RISTN, means.Bicubic];
  if (id === "md-avsr") return [means["σ 2"], means["Lanczos, σ 2"]];
  if (id.startsWith("tvrn")) return [means["In between"], means["In between, minterpolate"]];
  return [means["Restored, PSNR-Y"]];
}

function expectFigures(text, measured) {
  const published = (text.match(/−?\d+\.\d\d\b/g) ?? []).map((figure) => Number(figure.replace("−", "-")));
  expect(published, text).toHaveLength(measured.length);
  for (const [index, figure] of measured.entries())
    expect(Math.abs(published[index] - figure), `${figure} in ${text}`).toBeLessThan(TOLERANCE_DB);
}

describe.skipIf(clips.length === 0)("on the evaluation clips", { timeout: 3_600_000 }, () => {
  test.each(shipped)("$name publishes what is measured", async ({ name, id, score, card }) => {
    expect(Object.keys(CARDS), "scripts/scores.js has its columns").toContain(name);
    const table = await tableOf(name, clips);
    console.log(`${name}\n\n${asMarkdown(table)}`);
    expectFigures(score, headlineOf(id, table.means));
    // A card may leave columns out.
    const headings = /^\| Clip +\| (.*?) +\|$/m.exec(card)[1].split(/ +\| /);
    expect(Object.keys(table.means)).toEqual(expect.arrayContaining(headings));
    expectFigures(
      /^\| \*\*Mean\*\*.*/m.exec(card)[0],
      headings.map((heading) => table.means[heading]),
    );
  });

  test.each([
    ["mimo-vrn@1", 34.8],
    ["mimo-vrn@2", 36.5],
    ["mimo-vrn-c@1", 34.3],
    ["lstm-vrn@1", 32],
    ["lstm-vrn@2", 32.4],
    ["selfc@1", 32],
    ["selfc-large@1", 32],
  ])("%s restores to %d dB, from a natural small video", async (name, floor) => {
    const means = await meansOf(name);
    expect(means["Restored, PSNR-Y"]).toBeGreaterThanOrEqual(floor);
    expect(means["Small video, luma"]).toBeGreaterThanOrEqual(44);
    expect(means["Small video, RGB"]).toBeGreaterThanOrEqual(36);
  });

  test("version 2 of MIMO-VRN restores no clip worse than version 1", async () => {
    const first = await tableOf("mimo-vrn@1", clips);
    const second = await tableOf("mimo-vrn@2", clips);
    for (const [clip, row] of second.rows)
      expect(row["Restored, PSNR-Y"], clip).toBeGreaterThanOrEqual(first.rows.get(clip)["Restored, PSNR-Y"]);
  });

  test("the centre loss steadies a group at little cost", async () => {
    const plain = await meansOf("mimo-vrn@1");
    const centred = await meansOf("mimo-vrn-c@1");
    expect(centred.Swing).toBeLessThan(plain.Swing);
    expect(centred["Restored, PSNR-Y"]).toBeGreaterThanOrEqual(plain["Restored, PSNR-Y"] - 0.5);
  });

  test("the deeper SelfC is better", async () => {
    const small = await meansOf("selfc@1");
    const large = await meansOf("selfc-large@1");
    expect(large["Restored, PSNR-Y"]).toBeGreaterThan(small["Restored, PSNR-Y"]);
  });

  test("cleanup gains on the plain encode", async () => {
    expect(mean(Object.values(await meansOf("cleanup@1")))).toBeGreaterThanOrEqual(0.25);
  });

  test("selfc-codec beats Lanczos on every clip", async () => {
    const { rows, means } = await tableOf("selfc-codec@1", clips);
    expect(means["Over Lanczos"]).toBeGreaterThanOrEqual(1);
    for (const [clip, row] of rows) expect(row["Over Lanczos"], clip).toBeGreaterThan(0);
  });

  // Version 1 misses this floor, as its card says.
  test.fails("selfc-codec reaches the full-size encode at that encode's QP 42", async () => {
    const gain = await meanOverClips(FLAGS.selfcCodec, (report) => {
      const { psnrY, bytes } = resultOf(report, "full-size", 42);
      return qualityAt(report, "selfc-codec@1", "psnrY", bytes) - psnrY;
    });
    console.log(`selfc-codec@1 at the bytes of full size's QP 42: ${gain.toFixed(2)} dB`);
    expect(gain).toBeGreaterThanOrEqual(0);
  });

  test.each(["tvrn@1", "tvrn-s@1"])("%s beats minterpolate", async (name) => {
    const means = await meansOf(name);
    expect(means["In between"]).toBeGreaterThanOrEqual(means["In between, minterpolate"] + 2);
    expect(means["Small video"]).toBeGreaterThanOrEqual(38);
    for (const qp of QPS) expect(await overMinterpolate(name, qp), `QP ${qp}`).toBeGreaterThan(0);
  });

  test.each(QPS)("TVRN's restoration network gains through HEVC at QP %d", async (qp) => {
    expect(await overMinterpolate("tvrn@1", qp)).toBeGreaterThan(await overMinterpolate("tvrn-s@1", qp));
  });

  test("ristn beats plain upscaling", async () => {
    const means = await meansOf("ristn@1");
    expect(means.RISTN).toBeGreaterThanOrEqual(means.Bicubic + 1.5);
    expect(means["H.264, over Lanczos"]).toBeGreaterThanOrEqual(0);
  });

  // The pseudo-inverse has no weights, so its scores on these clips are constants.
  test.each([
    [1, 28.2],
    [2, 27.83],
    [3, 26.93],
  ])("md-avsr beats its pseudo-inverse at σ %d", async (blur, pseudoInverse) => {
    expect((await meansOf("md-avsr@1"))[`σ ${blur}`]).toBeGreaterThanOrEqual(pseudoInverse + 0.8);
  });

  test.each([0.2, 1, 2, 3])("md-avsr beats Lanczos through H.264 at σ %d", async (blur) => {
    expect((await meansOf("md-avsr@1"))[`H.264, σ ${blur}`]).toBeGreaterThanOrEqual(0);
  });
});
