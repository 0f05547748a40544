// Fitting a clip to a size for any player: in the studio that `rescale studio` serves, against `down`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { parse } from "node:path";
import type { Browser } from "@playwright/test";
import type { Setup } from "./benchmark.ts";
import { formatSeconds, heading, row } from "./table.ts";
import { openUnwatched } from "./unwatched-page.ts";
import { RESCALE, secondsOf } from "./workbench.ts";

/** Of the source's bytes. */
const SHARE = 0.25;
/** The studio's default. The faster the encoder, the more the page's own work counts. */
const PRESET = "veryfast";

const FIELD = 'document.querySelector(".sidebar form input")';

async function secondsToFit(browser: Browser, url: string, clip: string, size: string): Promise<number> {
  await using page = await openUnwatched(browser, url);
  await page.chooseFile(clip);
  await page.until(`${FIELD}?.focus(), ${FIELD}?.type`);
  await page.type(size);
  return await secondsOf(async () => {
    await page.until(`${FIELD}.form.requestSubmit(), "started"`);
    const outcome = await page.until('document.querySelector(".sidebar .primary, [role=alert]")?.textContent');
    if (!outcome.includes("Save the")) throw new Error(outcome);
  });
}

export async function* studioFit({ bench, clips, effort, flags, short, startBrowser }: Setup): AsyncIterable<string> {
  await using browser = await startBrowser({ software: false });
  const [node, cli] = RESCALE;
  using server = spawn(node, [cli, "studio", "--port", "0", ...flags], { stdio: ["ignore", "pipe", "inherit"] });
  const [url] = /http:\S+/.exec(String(await once(server.stdout, "data"))) ?? [];

  yield heading("Clip", "Size", "Studio", "`down`", "Ratio");
  for (const clip of clips) {
    const size = `${Math.ceil(((short ? 0.9 : SHARE) * statSync(clip).size) / 1000)} KB`;
    const studio = await secondsToFit(browser, `${url}#job=fit&effort=${effort}&preset=${PRESET}`, clip, size);
    const request = ["--size", size, "--for", "any-player", "--effort", effort, "--preset", PRESET, "--force"];
    const down = await secondsOf(() => bench.rescale("down", clip, "fitted.mp4", ...request));
    yield row(parse(clip).name, size, ...[studio, down].map(formatSeconds), (studio / down).toFixed(2));
  }
}
