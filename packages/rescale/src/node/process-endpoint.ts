import type { EventEmitter } from "node:events";
import type { Endpoint } from "comlink";

/** Bytes arrive as unaligned views of their message, and frames must have buffers of their own. */
function withOwnBytes(value: unknown): unknown {
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(value)) return value.map(withOwnBytes);
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value as object).map(([key, inner]) => [key, withOwnBytes(inner)]));
}

/** For comlink, either end of the channel to a process that was forked with advanced serialisation. */
export function processEndpoint(channel: EventEmitter, send: (message: object) => void): Endpoint {
  const target = new EventTarget();
  channel.on("message", (message) =>
    target.dispatchEvent(new MessageEvent("message", { data: withOwnBytes(message) })),
  );
  return {
    postMessage: (message) => send(message),
    addEventListener: (type, listener) => target.addEventListener(type, listener),
    removeEventListener: (type, listener) => target.removeEventListener(type, listener),
  };
}
