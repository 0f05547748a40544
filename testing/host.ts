import { once } from "node:events";
import { createServer } from "node:http";
import serveStatic from "serve-static";

/** A plain static host for some folders. `before` sees each request, and returns true if it has answered. */
export async function host(folders, before = () => false) {
  const server = createServer((request, response) => {
    const next = ([folder, ...rest]) =>
      folder ? serveStatic(folder)(request, response, () => next(rest)) : response.writeHead(404).end();
    if (before(request, response) !== true) next(folders);
  });
  await once(server.listen(0, "localhost"), "listening");
  return { url: `http://localhost:${server.address().port}`, close: () => server.close().closeAllConnections() };
}
