// Messages between processes. Node's own channel copies a frame four more times, which slows a light network by a tenth.

import type { Readable, Writable } from "node:stream";
import { deserialize, serialize } from "node:v8";
import type { Endpoint } from "comlink";

/** Stands in a message for bytes that follow it. */
interface Placeholder {
  bytesThatFollow: number;
}

const isPlaceholder = (value: unknown): value is Placeholder => (value as Placeholder)?.bytesThatFollow >= 0;

function replacing(value: unknown, replace: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((inner) => replacing(inner, replace));
  if (value?.constructor !== Object || isPlaceholder(value)) return replace(value);
  return Object.fromEntries(Object.entries(value as object).map(([key, inner]) => [key, replacing(inner, replace)]));
}

/** Its length, the message without its byte arrays, and then those. */
function partsOf(message: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const head = serialize(
    replacing(message, (leaf) => {
      if (!(leaf instanceof Uint8Array)) return leaf;
      arrays.push(leaf);
      return { bytesThatFollow: leaf.length };
    }),
  );
  return [new Uint8Array(Uint32Array.of(head.length).buffer), head, ...arrays];
}

/** Yields each array that the stream has to fill next. */
function* receive(deliver: (message: unknown) => void): Generator<Uint8Array, never> {
  for (const length = new Uint32Array(1); ; ) {
    yield new Uint8Array(length.buffer);
    const head = new Uint8Array(length[0]);
    yield head;
    const arrays: Uint8Array[] = [];
    const message = replacing(deserialize(head), (leaf) =>
      isPlaceholder(leaf) ? arrays[arrays.push(new Uint8Array(leaf.bytesThatFollow)) - 1] : leaf,
    );
    yield* arrays;
    deliver(message);
  }
}

/** For comlink. A byte array is not copied when it is sent, so it must not change afterwards. */
export function streamEndpoint(input: Readable, output: Writable): Endpoint {
  const target = new EventTarget();
  const wanted = receive((data) => target.dispatchEvent(new MessageEvent("message", { data })));
  let room = wanted.next().value;
  input.on("data", (chunk: Uint8Array) => {
    for (let rest = chunk; rest.length > 0; ) {
      const taken = Math.min(rest.length, room.length);
      room.set(rest.subarray(0, taken));
      rest = rest.subarray(taken);
      room = room.subarray(taken);
      while (room.length === 0) room = wanted.next().value;
    }
  });
  // A message that cannot be sent shows as the crash that caused it.
  output.on("error", () => {});
  return {
    postMessage(message) {
      for (const part of partsOf(message)) output.write(part);
    },
    addEventListener: (type, listener) => target.addEventListener(type, listener),
    removeEventListener: (type, listener) => target.removeEventListener(type, listener),
  };
}
