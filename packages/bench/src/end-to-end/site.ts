import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import serveStatic from "serve-static";

/** Serves a folder on localhost, isolated as `rescale studio` serves its own. */
export async function serveFolder(folder: string): Promise<{ url: string } & Disposable> {
  const files = serveStatic(folder);
  const server = createServer((request, response) => {
    response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
    response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
    files(request, response, () => response.writeHead(404).end());
  });
  await once(server.listen(0, "localhost"), "listening");
  return {
    url: `http://localhost:${(server.address() as AddressInfo).port}/`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}
