// Lends this computer's ffmpeg to the studio's page. A connection has a scratch folder, and its end is the end of the work.

import { randomUUID } from "node:crypto";
import { on } from "node:events";
import { createReadStream } from "node:fs";
import { rm } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { promisify } from "node:util";
import { ENCODER_PATH, type EncodeReply, encodeOrderSchema, type FirstPass } from "@rescale/core/media";
import { isLoopbackHost, messageOf } from "@rescale/core/support";
import { type Bytes, bytesPerFrame, frameCount, MAX_FRAME_SIDE, type VideoInfo } from "@rescale/core/video";
import { type WebSocket, WebSocketServer } from "ws";
import { hasFfmpeg } from "./ffmpeg.ts";
import { NodeWorkspace } from "./workspace.ts";

/** Three planes of two bytes a sample. */
const LARGEST_FRAME = 6 * MAX_FRAME_SIDE ** 2;
const CHUNK_BYTES = 2 ** 22;

/** No other site can send our origin, nor read the token. */
const isFromOwnPage = ({ headers: { host, origin } }: IncomingMessage): boolean =>
  isLoopbackHost(host) && origin === `http://${host}`;

async function encodeFor(socket: WebSocket): Promise<void> {
  const stop = new AbortController();
  const { signal } = stop;
  socket.on("close", () => stop.abort()).on("error", () => stop.abort());
  const messages: AsyncIterator<Bytes[]> = on(socket, "message", { signal, highWaterMark: 4 });
  const next = async (): Promise<Bytes> => (await messages.next()).value[0];
  const send = promisify<string | Bytes>(socket.send.bind(socket));
  const reply = (message: EncodeReply): Promise<void> => send(JSON.stringify(message));

  async function* framesOf({ format, timing }: VideoInfo): AsyncGenerator<Bytes> {
    for (let left = frameCount(timing); left > 0; left--) {
      const frame = await next();
      if (frame.length !== bytesPerFrame(format)) throw new Error("a frame has not the size that was ordered");
      await reply({ kind: "taken" });
      yield frame;
    }
  }

  try {
    using workspace = await NodeWorkspace.open({ input: "the studio", alsoRead: [], signal, onNote: console.error });
    let firstPass: FirstPass | undefined;
    for (;;) {
      const { data: order, error } = encodeOrderSchema.safeParse(JSON.parse(String(await next())));
      if (error)
        throw new Error(`the encode is invalid at ${error.issues[0].path.join(".")}: ${error.issues[0].message}`);
      const request = { ...order, frames: framesOf(order.video), signal };
      if (order.pass === 1) firstPass = await workspace.media.firstPass(request);
      else {
        const file = await workspace.media.encode({ ...request, firstPass: order.pass && firstPass });
        for await (const chunk of createReadStream(file, { highWaterMark: CHUNK_BYTES })) await send(chunk);
        await rm(file);
      }
      await reply({ kind: "done" });
    }
  } catch (error) {
    socket.send(JSON.stringify({ kind: "failed", message: messageOf(error) } satisfies EncodeReply));
    // It may be paused, and would then never hear the page close.
    socket.resume();
    socket.close();
  }
}

export interface EncoderServer {
  /** Answers a POST to `ENCODER_PATH`. */
  giveToken(request: IncomingMessage, response: ServerResponse): void;
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void;
}

/** Undefined on a computer without ffmpeg. */
export function encoderServer(): EncoderServer | undefined {
  if (!hasFfmpeg()) return undefined;
  const token = randomUUID();
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: LARGEST_FRAME,
    verifyClient: ({ req }: { req: IncomingMessage }) =>
      isFromOwnPage(req) && req.url === `${ENCODER_PATH}?token=${token}`,
  });
  return {
    giveToken(request, response) {
      if (isFromOwnPage(request)) response.end(JSON.stringify({ token }));
      else response.writeHead(403).end();
    },
    upgrade: (request, socket, head) => sockets.handleUpgrade(request, socket, head, encodeFor),
  };
}
