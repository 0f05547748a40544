// The shipped models on the evaluation clips: their floors, and the figures that their cards and manifests publish.
// That takes hours. The short form measures three cards on one of the clips, and computes every other figure on a tiny one.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { shippedManifests } from "../../../testing/packages.ts";
import { hasShared, SHORT, sharedPath } from "../../../testing/shared.ts";
import { Pchip } from "../../metrics/src/index.ts";
import { CARDS, cardResultOf, FLAGS } from "../src/end-to-end/cards.ts";
import { clipsAt, tinyClip } from "../src/end-to-end/clips.ts";
import { asMarkdown, reportOf, scoreTableOf } from "../src/end-to-end/scores.ts";
import { mean } from "../src/end-to-end/table.ts";
import { DEMO, Workbench } from "../src/end-to-end/workbench.ts";

const QPS = [22, 27, 32, 37];
/** Another CPU or another build of an encoder may move a figure's last digit. */
const TOLERANCE_DB = 0.02;

const hasClips = hasShared("data/eval");
const bench = new Workbench();
afterAll(() => bench[Symbol.dispose]());
const evaluationClips = hasClips ? clipsAt(sharedPath("data/eval")) : [];
const clips = SHORT ? [tinyClip(bench, DEMO)] : evaluationClips;
const meansOf = async (name) => (await scoreTableOf(name, clips)).means;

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
    const { psnrRgb, bytes } = cardResultOf(report, name, qp);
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

const figuresIn = (text) => (text.match(/−?\d+\.\d\d\b/g) ?? []).map((figure) => Number(figure.replace("−", "-")));

/** One row of a card's table, by its headings. A card may leave columns out. */
function publishedRow(card, label) {
  const cellsOf = (first) => card.split("\n").find((line) => line.startsWith(`| ${first} `));
  const headings = cellsOf("Clip").split("|").slice(2, -1);
  const figures = figuresIn(cellsOf(label));
  return Object.fromEntries(headings.map((heading, column) => [heading.trim(), figures[column]]));
}

function expectFigures(published, measured) {
  expect(Object.keys(published).length).toBeGreaterThan(0);
  for (const [heading, figure] of Object.entries(published))
    expect(Math.abs(figure - measured[heading]), `${heading}: ${measured[heading]}`).toBeLessThan(TOLERANCE_DB);
}

/** The floors are for the evaluation clips. On the tiny clip, a figure must only exist. */
function expectAbove(figure, floor, message?) {
  expect([figure, floor].filter(Number.isFinite), message).toHaveLength(2);
  if (!SHORT) expect(figure, message).toBeGreaterThan(floor);
}

test.each(shipped)("$name has one set of figures in its card and its manifest", ({ name, id, score, card }) => {
  const means = publishedRow(card, "**Mean**");
  expect(Object.keys(CARDS[name])).toEqual(expect.arrayContaining(Object.keys(means)));
  expect(figuresIn(score)).toHaveLength(headlineOf(id, means).length);
  expectFigures(figuresIn(score), headlineOf(id, means));
});

test.runIf(SHORT && hasClips).each(["mimo-vrn@2", "selfc-codec@1", "live@2"])(
  "%s publishes what is measured on the smallest evaluation clip",
  async (name) => {
    const measured = {};
    for (const [heading, { flags, read }] of Object.entries(CARDS[name])) {
      const alone = flags.replace(/--model \S+/, `--model ${name}`);
      measured[heading] = read(await reportOf(sharedPath("data/eval/office-path.mp4"), alone));
    }
    expectFigures(publishedRow(shipped.find((model) => model.name === name).card, "office-path"), measured);
  },
);

describe.runIf(SHORT || hasClips)(SHORT ? "on a tiny clip" : "on the evaluation clips", { timeout: 3_600_000 }, () => {
  test.each(shipped)("$name has every figure of its card", async ({ name, id, score, card }) => {
    const table = await scoreTableOf(name, clips);
    expect(asMarkdown(table)).not.toContain("NaN");
    if (SHORT) return;
    console.log(`${name}\n\n${asMarkdown(table)}`);
    expectFigures(figuresIn(score), headlineOf(id, table.means));
    expectFigures(publishedRow(card, "**Mean**"), table.means);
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
    expectAbove(means["Restored, PSNR-Y"], floor);
    expectAbove(means["Small video, luma"], 44);
    expectAbove(means["Small video, RGB"], 36);
  });

  test("version 2 of MIMO-VRN restores no clip worse than version 1", async () => {
    const first = await scoreTableOf("mimo-vrn@1", clips);
    const second = await scoreTableOf("mimo-vrn@2", clips);
    for (const [clip, row] of second.rows)
      expectAbove(row["Restored, PSNR-Y"], first.rows.get(clip)["Restored, PSNR-Y"], clip);
  });

  test("the centre loss steadies a group at little cost", async () => {
    const plain = await meansOf("mimo-vrn@1");
    const centred = await meansOf("mimo-vrn-c@1");
    expectAbove(plain.Swing, centred.Swing);
    expectAbove(centred["Restored, PSNR-Y"], plain["Restored, PSNR-Y"] - 0.5);
  });

  test("the deeper SelfC is better", async () => {
    const small = await meansOf("selfc@1");
    const large = await meansOf("selfc-large@1");
    expectAbove(large["Restored, PSNR-Y"], small["Restored, PSNR-Y"]);
  });

  test("cleanup gains on the plain encode", async () => {
    expectAbove(mean(Object.values(await meansOf("cleanup@1"))), 0.25);
  });

  test("selfc-codec beats Lanczos on every clip", async () => {
    const { rows, means } = await scoreTableOf("selfc-codec@1", clips);
    expectAbove(means["Over Lanczos"], 1);
    for (const [clip, row] of rows) expectAbove(row["Over Lanczos"], 0, clip);
  });

  // Its card says so. Turn this into a floor when a version reaches it.
  test("selfc-codec misses the full-size encode at that encode's QP 42", async () => {
    const gain = await meanOverClips(FLAGS.selfcCodec, (report) => {
      const { psnrY, bytes } = cardResultOf(report, "full-size", 42);
      return qualityAt(report, "selfc-codec@1", "psnrY", bytes) - psnrY;
    });
    console.log(`selfc-codec@1 at the bytes of full size's QP 42: ${gain.toFixed(2)} dB`);
    expectAbove(0, gain);
  });

  test.each(["tvrn@1", "tvrn-s@1"])("%s beats minterpolate", async (name) => {
    const means = await meansOf(name);
    expectAbove(means["In between"], means["In between, minterpolate"] + 2);
    expectAbove(means["Small video"], 38);
    for (const qp of QPS) expectAbove(await overMinterpolate(name, qp), 0, `QP ${qp}`);
  });

  test.each(QPS)("TVRN's restoration network gains through HEVC at QP %d", async (qp) => {
    expectAbove(await overMinterpolate("tvrn@1", qp), await overMinterpolate("tvrn-s@1", qp));
  });

  test("ristn beats plain upscaling", async () => {
    const means = await meansOf("ristn@1");
    expectAbove(means.RISTN, means.Bicubic + 1.5);
    expectAbove(means["H.264, over Lanczos"], 0);
  });

  // The pseudo-inverse has no weights, so its scores on these clips are constants.
  test.each([
    [1, 28.2],
    [2, 27.83],
    [3, 26.93],
  ])("md-avsr beats its pseudo-inverse at σ %d", async (blur, pseudoInverse) => {
    expectAbove((await meansOf("md-avsr@1"))[`σ ${blur}`], pseudoInverse + 0.8);
  });

  test.each([0.2, 1, 2, 3])("md-avsr beats Lanczos through H.264 at σ %d", async (blur) => {
    expectAbove((await meansOf("md-avsr@1"))[`H.264, σ ${blur}`], 0);
  });
});
