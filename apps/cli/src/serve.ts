import { once } from "node:events";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { oneLine } from "@rescale/analysis/publish";
import { isLoopbackHost, RescaleError } from "@rescale/core/support";
import { whole } from "@rescale/library/request";
import { Option } from "commander";
import { argument } from "./options.ts";

const MAX_PORT = 65_535;

export const portOption = (usual: number): Option =>
  new Option("--port <number>", "0 takes any free one")
    .env("PORT")
    .default(usual)
    .argParser(argument(whole(0, MAX_PORT).read));

export function sendError(
  response: ServerResponse,
  error?: { status?: number; headers?: Record<string, string> },
): void {
  if (response.headersSent) return void response.destroy();
  response.removeHeader("Content-Length");
  response.writeHead(error?.status ?? 500, error?.headers).end();
}

/** Serves this computer alone, until the command is stopped. */
export async function serve(
  what: string,
  port: number,
  listener: RequestListener,
  upgrade?: (request: IncomingMessage, socket: Duplex, head: Buffer) => void,
): Promise<void> {
  // Loaded only here, since every command would pay for it.
  const server = (await import("node:http")).createServer((request, response) =>
    isLoopbackHost(request.headers.host) ? listener(request, response) : sendError(response, { status: 403 }),
  );
  if (upgrade) server.on("upgrade", upgrade);
  await once(server.listen(port, "localhost"), "listening").catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE"
      ? new RescaleError("invalid-option", `port ${port} is in use: choose another with --port`)
      : error;
  });
  console.log(`${oneLine(what)} is at http://localhost:${(server.address() as AddressInfo).port}/`);
  await once(server, "close");
}
