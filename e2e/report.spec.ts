// The screen, every export, the queue and the CLI must give one run the same verdict, figures and names.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { METRICS } from "../packages/analysis/src/report/metric-table.ts";
import { rescale } from "../testing/cli.ts";
import { H264, makeClip, scratchFolder } from "../testing/media.ts";
import { test } from "./studio.ts";

const scratch = scratchFolder(test.afterAll);
const textOf = (path) => readFileSync(path, "utf8");

/** MS-SSIM needs 176 pixels inside the border. At 4 frames a second, a sample is 10 frames. */
function clipOf(frames, picture = "null") {
  const filter = `${picture},setpts=N/4/TB,fps=4`;
  return makeClip(join(scratch, "clip.mp4"), { width: 192, height: 192, frames, filter, codec: H264 });
}

/** So regular that adapted weights are worth their bytes. */
const PATTERN = "format=yuv420p,geq=lum='50+125*mod(floor(X/3)*floor(Y/5)+N,2)':cb=128:cr=128";

// Each reader gives what one surface says by one metric: the verdict's `lines`, and each method's `[label, score]`.

const shown = (score, metric) => Number(score).toFixed(METRICS[metric].digits);

async function readScreen(page, metric) {
  const lines = await page
    .locator(".answer .verdict p:not(:empty), .sidebar p.verdict")
    .or(page.getByRole("region", { name: "Sample" }).locator(".hint"))
    .allTextContents();
  const isSample = (line) => Number(line.includes("sample"));
  const scores = await page
    .getByRole("table", { name: "Clip means" })
    .locator("tbody")
    .evaluateAll(
      (methods, metric) =>
        methods.map((method) => {
          const ownText = (element) =>
            [...element.childNodes].flatMap((node) => (node.nodeType === Node.TEXT_NODE ? node.data : [])).join("");
          return ["th", `[data-metric=${metric}]`].map((part) => ownText(method.querySelector(part)).trim());
        }),
      metric,
    );
  return { lines: lines.sort((a, b) => isSample(a) - isSample(b)), scores };
}

const linesOf = ({ sentences, sample }) => (sample ? [...sentences, sample] : sentences);

function readJson({ verdicts, results }, metric) {
  return { lines: linesOf(verdicts[metric]), scores: results.map((one) => [one.label, shown(one[metric], metric)]) };
}

/** The stored planes share a column. */
function scoresInTable([heading, ...rows], metric) {
  const column = heading.indexOf(metric === "psnrPlaneY" ? "planes Y / U / V" : METRICS[metric].name);
  return rows.map((row) => [row[0], row[column].split(" / ")[0]]);
}

async function readHtml(page, html, metric) {
  const { lines, table, command } = await page.evaluate((html) => {
    const report = new DOMParser().parseFromString(html, "text/html");
    const texts = (elements) => [...elements].map(({ textContent }) => textContent);
    return {
      lines: texts(report.querySelectorAll("p.verdict")),
      table: [...report.querySelector("table").rows].map(({ cells }) => texts(cells)),
      command: report.querySelector("pre").textContent,
    };
  }, html);
  return { said: { lines, scores: scoresInTable(table, metric) }, command };
}

function readTerminal(text, metric) {
  const paragraphs = text.trim().split("\n\n");
  const table = paragraphs[2].split("\n").map((line) => line.split(/ {2,}/));
  return { lines: paragraphs[1].split("\n"), scores: scoresInTable(table, metric) };
}

function rowsOf(csv) {
  const cellsOf = (line) =>
    [...line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g)].map(([, quoted, bare]) => bare ?? quoted);
  const [heading, ...rows] = csv.trim().split("\n").map(cellsOf);
  return rows.map((row) => Object.fromEntries(heading.map((column, index) => [column, row[index]])));
}

/** A verdict leads with its saving, if it has one. */
function expectSaving([first], saving) {
  const [, percent, sign, against] = / takes ([\d.]+)% (fewer|more) bytes than (.*), at equal /.exec(first) ?? [];
  expect([percent, sign, against]).toEqual(
    saving
      ? [Math.abs(saving.percent).toFixed(1), saving.percent < 0 ? "more" : "fewer", saving.against]
      : [undefined, undefined, undefined],
  );
}

/** A CSV of frames gives its means as ffmpeg and the papers take them, and one of points has a row for each. */
function expectCsv(rows, { lines, scores }, winner, metric) {
  const { column } = METRICS[metric];
  const mean = (values) => values.reduce((total, value) => total + value) / values.length;
  const means = [...new Set(rows.map(({ label }) => label))].map((label) => {
    const values = rows.filter((row) => row.label === label).map((row) => Number(row[column]));
    const ofErrors = -10 * Math.log10(mean(values.map((value) => 10 ** (-value / 10))));
    return [label, shown(metric === "psnrPlaneY" ? ofErrors : mean(values), metric)];
  });
  expect(means).toEqual(scores);
  expect(rows[0]).toMatchObject({ verdict: lines.join(" "), metric: column, winner });
  expectSaving(
    lines,
    rows[0].saving_percent && { percent: Number(rows[0].saving_percent), against: rows[0].saving_against },
  );
}

function expectSvg(svg, { lines, scores }, metric) {
  const caption = [...svg.matchAll(/class="verdict"[^>]*>([^<]*)/g)].map(([, line]) => line);
  expect(caption.join(" ")).toBe(lines.join(" "));
  expect(svg).toContain(`>${METRICS[metric].name}`);
  for (const [label] of scores) expect(svg).toContain(`>${label}</text>`);
}

const winnerOf = ({ verdicts, results }, metric) => results[verdicts[metric].winner]?.label ?? "";

/** Each sentence's figure must follow from results that the report holds. */
function expectGrounded({ verdict, results }, metric) {
  const [ours] = results;
  expect(verdict.standings.map(({ against }) => against).sort()).toEqual([...results.keys()].slice(1));
  for (const { against, gain, equalBytes, sentence } of verdict.standings) {
    const theirs = results[against];
    const correction = equalBytes ? (theirs.slope?.[metric] ?? 0) * Math.log2(ours.bytes / theirs.bytes) : 0;
    expect(gain).toBeCloseTo(ours[metric] - theirs[metric] - correction, 9);
    const [, figure = "0", decimals = shown(0, metric).slice(2)] = / is (\d+\.(\d+)) /.exec(sentence) ?? [];
    expect(Math.abs(gain).toFixed(decimals.length)).toBe(Number(figure).toFixed(decimals.length));
    expect(sentence).toContain(theirs.label);
  }
}

async function readEachMetric(studio, read) {
  const said = {};
  for (const metric of Object.keys(METRICS)) {
    await studio.choose("Judge by", metric);
    said[metric] = await test.step(METRICS[metric].name, () => read(metric));
  }
  return said;
}

/** Without ffmpeg on its PATH the CLI encodes with ffmpeg.wasm, as the studio does, and so must give the same bytes. */
async function runCli(command, ...more) {
  const args = [...command.split(" ").slice(1), "--backend", "wasm", "--force", ...more];
  const { status, stdout, stderr } = await rescale(args, { cwd: scratch, env: { ...process.env, PATH: "" } });
  expect(status, stderr).toBe(0);
  return stdout;
}

// A report holds the verdict by every metric. The terminal prints one, so the runs share the metrics among them.
// Version 1 of `live` gives the same report as version 2, in a fifth of the time.
const RUNS = [
  { name: "lossless", link: "model=mimo-vrn&codec=lossless", frames: 5, printed: ["psnrY"] },
  { name: "lossy", link: "model=live@1-x2&codec=h264&qp=27", frames: 3, printed: ["psnrPlaneY", "ssimY", "vmaf"] },
  { name: "adapted", link: "model=live@1-x2&codec=h264&qp=20&adapt=true", frames: 3, picture: PATTERN, printed: [] },
  {
    name: "sampled",
    link: "model=lanczos-x2&codec=h264&rate=crf&crf=27",
    frames: 16,
    printed: ["psnrRgb", "msSsimY", "vmafNeg"],
  },
];

for (const { name, link, frames, picture, printed } of RUNS) {
  test(`the ${name} run has one verdict on the screen, in each export, in the queue and in the CLI`, async ({
    studio,
    page,
  }) => {
    const clip = clipOf(frames, picture);
    await studio.visit(`/#${link}&vmaf=true&backend=wasm`);
    await studio.open(clip);
    await studio.finished();

    const commands = {};
    const exportJson = async () => JSON.parse(textOf(await studio.export("Scores (JSON)", scratch)));
    let report = await exportJson();
    let screen = await readEachMetric(studio, async (metric) => {
      const said = await readScreen(page, metric);
      report = await exportJson();
      expect([report.metric, report.verdict]).toEqual([metric, report.verdicts[metric]]);
      expect(readJson(report, metric)).toEqual(said);
      expectGrounded(report, metric);
      expectSaving(said.lines, report.saving);
      const winner = winnerOf(report, metric);
      const offered = await page.getByRole("button", { name: "Switch to" }).allTextContents();
      expect(offered).toEqual(report.verdict.winner ? [`Switch to ${winner}`] : []);
      expectCsv(rowsOf(textOf(await studio.export("Scores (CSV)", scratch))), said, winner, metric);
      const html = await readHtml(page, textOf(await studio.export("Report (HTML)", scratch)), metric);
      expect(html.said).toEqual(said);
      commands[metric] = html.command;
      return said;
    });
    const { lines } = screen.psnrPlaneY;
    expect(lines.join(" ")).toMatch(/Full size \(plain /);
    expect(lines.join(" ")).toMatch(/At the same /);
    if (name === "lossy")
      expect(lines.slice(0, 2).join(" ")).toMatch(/% \w+ bytes than .* A player without the network /);
    expect(lines.includes("This rests on a sample: frames 0–9 of the clip's 16.")).toBe(name === "sampled");
    expect(report.results[0].adaptation?.choice).toBe(name === "adapted" ? "adapted" : undefined);

    await test.step("the report's command", async () => {
      const files = ["csv", "svg", "html"].flatMap((kind) => [`--${kind}`, `cli.${kind}`]);
      async function expectFiles(metric) {
        const said = screen[metric];
        expectCsv(rowsOf(textOf(join(scratch, "cli.csv"))), said, winnerOf(report, metric), metric);
        expectSvg(textOf(join(scratch, "cli.svg")), said, metric);
        expect((await readHtml(page, textOf(join(scratch, "cli.html")), metric)).said).toEqual(said);
      }
      const json = JSON.parse(await runCli(commands.vmaf, "--json", ...files));
      await expectFiles("vmaf");
      for (const metric of Object.keys(METRICS)) {
        expect(readJson(json, metric)).toEqual(screen[metric]);
        expect(winnerOf(json, metric)).toBe(winnerOf(report, metric));
      }
      for (const metric of printed) {
        expect(readTerminal(await runCli(commands[metric], ...files), metric)).toEqual(screen[metric]);
        await expectFiles(metric);
      }
    });

    // The queue never samples.
    if (name === "sampled") {
      await page.getByRole("button", { name: "Whole clip" }).click();
      await studio.finished();
      screen = await readEachMetric(studio, (metric) => readScreen(page, metric));
      report = await exportJson();
      expect(report.verdict.sample).toBeNull();
    }

    await test.step("the queue", async () => {
      writeFileSync(join(scratch, "empty.mp4"), "");
      await studio.dropAll([clip, join(scratch, "empty.mp4")]);
      const queue = page.getByRole("dialog", { name: "Queue" });
      await queue.getByRole("button", { name: "Remove empty.mp4" }).click();
      await queue.getByRole("button", { name: "Start" }).click();
      await expect(queue.getByRole("button", { name: "Export all" })).toBeEnabled({ timeout: 400_000 });
      const row = queue.getByRole("row", { name: "clip.mp4" });
      for (const [metric, said] of Object.entries(screen)) {
        await queue.getByLabel("Judge by").selectOption(metric);
        await expect(row.locator(".verdict")).toHaveText(said.lines);
        await expect(queue.getByRole("columnheader").nth(2)).toHaveText(METRICS[metric].name);
        await expect(row.locator(".figure").nth(1)).toHaveText(said.scores[0][1]);
        const summary = page.waitForEvent("download", (file) => file.suggestedFilename() === "summary.csv");
        await queue.getByRole("button", { name: "Export all" }).click();
        expectCsv(rowsOf(textOf(await (await summary).path())), said, winnerOf(report, metric), metric);
      }
    });
  });
}

test("curves have one verdict on the screen and in each export", async ({ studio, page }) => {
  await studio.visit("/#job=files&vmaf=true&backend=wasm");
  await studio.open(clipOf(3));
  await page.getByRole("button", { name: "Rate–distortion" }).click();
  await page.getByRole("checkbox", { name: /SelfC/, checked: true }).click();
  await page.getByLabel("Ladder").fill("2");
  await studio.choose("Codec", "h264");
  await page.getByLabel("QPs").fill("27, 39");
  for (const key of ["ArrowRight", "i"]) await page.getByRole("slider", { name: "Playhead" }).press(key);
  await page.getByRole("button", { name: "Measure the curves" }).click();
  const room = page.getByRole("region", { name: "Rate–distortion" });
  await expect(room.getByRole("status")).toContainText("wins", { timeout: 400_000 });

  for (const [metric, { name }] of Object.entries(METRICS)) {
    await studio.choose("Metric", metric);
    const report = JSON.parse(textOf(await studio.export("Curves (JSON)", scratch)));
    const lines = linesOf(report.verdict);
    expect(lines.slice(-2)).toEqual([
      expect.stringContaining(`By ${name}, `),
      expect.stringContaining("frames 1–2 of"),
    ]);
    expectSaving(lines, report.saving);
    await expect(room.getByRole("status")).toHaveText(lines.join(" "));
    const labels = [...new Set(report.results.map(({ label }) => label))];
    await expect(room.locator(".curve-lines label")).toHaveText(labels);
    const rows = rowsOf(textOf(await studio.export("Curves (CSV)", scratch)));
    expect(rows[0]).toMatchObject({ verdict: lines.join(" "), winner: winnerOf(report, metric) });
    expectSvg(textOf(await studio.export("Curves (SVG)", scratch)), readJson(report, metric), metric);
    const { said } = await readHtml(page, textOf(await studio.export("Report (HTML)", scratch)), metric);
    expect(said.lines).toEqual(lines);
    expect(said.scores.sort()).toEqual(readJson(report, metric).scores.sort());
  }
});
