import { existsSync } from "node:fs";
import type { RequestListener } from "node:http";
import { constants } from "node:os";
import { join } from "node:path";
import { ENCODER_PATH } from "@rescale/core/media";
import { RescaleError } from "@rescale/core/support";
import { SITE } from "@rescale/library/node";
import { Command } from "commander";
import { portOption, sendError, serve } from "../serve.ts";
import { STOP_SIGNALS } from "../terminal.ts";

async function run({ port, ffmpeg }: { port: number; ffmpeg: boolean }): Promise<void> {
  if (!existsSync(join(SITE, "index.html")))
    throw new RescaleError("input-not-found", "the studio is not built yet: run npm start");
  const serveFile = (await import("serve-static")).default(SITE, { fallthrough: false });
  const encoder = ffmpeg ? (await import("@rescale/library/node/encoder-server")).encoderServer() : undefined;
  // An exit ends the encodes, and removes their files.
  for (const signal of STOP_SIGNALS) process.on(signal, () => process.exit(128 + constants.signals[signal]));
  const answer: RequestListener = (request, response) => {
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    if (encoder && request.method === "POST" && request.url === ENCODER_PATH) encoder.giveToken(request, response);
    else serveFile(request, response, (error) => sendError(response, error));
  };
  await serve("Rescale Studio", port, answer, encoder?.upgrade);
}

export const studioCommand = new Command("studio")
  .description("serve the studio on this computer")
  .addOption(portOption(5173))
  .option("--no-ffmpeg", "let the page encode with ffmpeg.wasm, as it does on a static host")
  .action(run);
