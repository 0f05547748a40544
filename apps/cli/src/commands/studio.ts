import { existsSync } from "node:fs";
import { join } from "node:path";
import { RescaleError } from "@rescale/core/support";
import { SITE } from "@rescale/library/node";
import { Command } from "commander";
import { portOption, sendError, serve } from "../serve.ts";

async function run({ port }: { port: number }): Promise<void> {
  if (!existsSync(join(SITE, "index.html")))
    throw new RescaleError("input-not-found", "the studio is not built yet: run npm start");
  const serveFile = (await import("serve-static")).default(SITE, { fallthrough: false });
  await serve("Rescale Studio", port, (request, response) => {
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    serveFile(request, response, (error) => sendError(response, error));
  });
}

export const studioCommand = new Command("studio")
  .description("serve the studio on this computer")
  .addOption(portOption(5173))
  .action(run);
