import { once } from "node:events";
import { existsSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { RescaleError } from "@rescale/core/support";
import { SITE } from "@rescale/library/node";
import { Command, Option } from "commander";
import { wholeNumber } from "../options.ts";

const MAX_PORT = 65_535;

async function serve({ port }: { port: number }): Promise<void> {
  if (!existsSync(join(SITE, "index.html")))
    throw new RescaleError("input-not-found", "the studio is not built yet: run npm start");
  const { default: serveStatic } = await import("serve-static");
  const serveFile = serveStatic(SITE, { fallthrough: false });
  const { createServer } = await import("node:http");
  const server = createServer((request, response) => {
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    serveFile(request, response, (error?: { status?: number; headers?: Record<string, string> }) => {
      if (response.headersSent) return response.destroy();
      response.removeHeader("Content-Length");
      response.writeHead(error?.status ?? 500, error?.headers).end();
    });
  });
  await once(server.listen(port, "localhost"), "listening").catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE"
      ? new RescaleError("invalid-option", `port ${port} is in use: choose another with --port`)
      : error;
  });
  console.log(`Rescale Studio is at http://localhost:${(server.address() as AddressInfo).port}/`);
  await once(server, "close");
}

export const studioCommand = new Command("studio")
  .description("serve the studio on this computer")
  .addOption(
    new Option("--port <number>", "0 takes any free one")
      .env("PORT")
      .default(5173)
      .argParser((text) => wholeNumber(text, 0, MAX_PORT)),
  )
  .action(serve);
