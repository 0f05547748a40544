// Encodes with the ffmpeg of the computer that serves the page, if that is this one and `rescale studio` offers it.

import { ENCODER_PATH, type EncodeReply, type EncodeRequest, type MediaIo, SERVED_CODECS } from "@rescale/core/media";
import { isLoopbackHost, RescaleError } from "@rescale/core/support";
import { bytesPerFrame } from "@rescale/core/video";
import { asFresh } from "./media.ts";

/** Of frames that are sent and not yet taken. They let the page work while the encoder is busy. */
const BYTES_AHEAD = 2 ** 24;
const LEAST_FRAMES_AHEAD = 2;

const serverHasGone = (): RescaleError =>
  new RescaleError("ffmpeg-failed", "the studio's server has stopped, and it does the encoding: start it again");

/** A static host has none, and a server that is started again has a new one. */
async function fetchToken(): Promise<string | undefined> {
  if (!isLoopbackHost(location.host)) return undefined;
  const answer = await fetch(ENCODER_PATH, { method: "POST" })
    .then((response) => response.json())
    .catch(() => undefined);
  return answer?.token;
}

/** It runs one pass at a time, and the server keeps a first pass's log for as long as it is open. */
class Connection {
  #untaken = 0;
  #parts: Blob[] = [];
  #isDone = false;
  #fault?: unknown;
  #wake = (): void => {};

  private constructor(
    private readonly socket: WebSocket,
    private readonly signal: AbortSignal,
  ) {
    socket.onopen = () => this.#wake();
    socket.onclose = () => this.#end(serverHasGone());
    socket.onmessage = ({ data }) => (data instanceof Blob ? this.#parts.push(data) : this.#hear(JSON.parse(data)));
    signal.addEventListener("abort", this.close);
  }

  static async open(signal: AbortSignal): Promise<Connection> {
    const token = await fetchToken();
    signal.throwIfAborted();
    if (!token) throw serverHasGone();
    const socket = new WebSocket(`ws://${location.host}${ENCODER_PATH}?token=${token}`);
    const connection = new Connection(socket, signal);
    await connection.#until(() => socket.readyState === WebSocket.OPEN);
    return connection;
  }

  readonly close = (): void => this.#end(this.signal.reason ?? serverHasGone());

  async run({ video, encoding, comment, frames }: EncodeRequest, pass?: 1 | 2): Promise<Blob> {
    const ahead = Math.max(LEAST_FRAMES_AHEAD, BYTES_AHEAD / bytesPerFrame(video.format));
    this.#isDone = false;
    this.#parts = [];
    try {
      this.socket.send(JSON.stringify({ video, encoding, comment, pass }));
      for await (const frame of frames) {
        await this.#until(() => this.#untaken < ahead);
        this.#untaken++;
        this.socket.send(frame);
      }
      await this.#until(() => this.#isDone);
      return new Blob(this.#parts);
    } catch (error) {
      this.#end(error);
      throw error;
    }
  }

  #hear(reply: EncodeReply): void {
    if (reply.kind === "failed") this.#end(new RescaleError("ffmpeg-failed", reply.message));
    else if (reply.kind === "taken") this.#untaken--;
    else this.#isDone = true;
    this.#wake();
  }

  #end(fault: unknown): void {
    this.#fault ??= fault;
    this.signal.removeEventListener("abort", this.close);
    this.socket.close();
    this.#wake();
  }

  async #until(isReady: () => boolean): Promise<void> {
    while (!this.#fault && !isReady()) await new Promise<void>((wake) => (this.#wake = wake));
    if (this.#fault) throw this.#fault;
  }
}

const isServedCodec = ({ encoding }: EncodeRequest): boolean => SERVED_CODECS.some((codec) => codec === encoding.codec);

/** Whether it `isServed` is asked once, and nothing ever stands in, so that no comparison mixes two builds of an encoder. */
export function withServedEncoder(own: MediaIo<Blob>): { media: MediaIo<Blob>; isServed: Promise<boolean> } {
  const isServed = fetchToken().then(Boolean);
  const media: MediaIo<Blob> = {
    ...own,
    async firstPass(request) {
      if (!isServedCodec(request) || !(await isServed)) return own.firstPass(request);
      const connection = await Connection.open(request.signal);
      await connection.run(request, 1);
      return connection;
    },
    async encode(request) {
      if (!isServedCodec(request) || !(await isServed)) return own.encode(request);
      const { firstPass, tracksFrom, signal } = request;
      const connection = firstPass instanceof Connection ? firstPass : await Connection.open(signal);
      const picture = await connection.run(request, firstPass && 2);
      if (!firstPass) connection.close();
      // The source's file stays in the page.
      return tracksFrom ? own.remux(picture, "mp4", request) : asFresh(picture);
    },
  };
  return { media, isServed };
}
