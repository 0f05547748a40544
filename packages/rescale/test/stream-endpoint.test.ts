import { PassThrough } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { streamEndpoint } from "../src/node/stream-endpoint.ts";

test("messages arrive whole and in order, however the stream cuts them", async () => {
  const message = fc.record(
    { id: fc.string(), frames: fc.array(fc.uint8Array()), floats: fc.float32Array() },
    { noNullPrototype: true },
  );
  const property = fc.asyncProperty(
    fc.array(message, { minLength: 1 }),
    fc.integer({ min: 1, max: 99 }),
    async (sent, size) => {
      const written = new PassThrough({ highWaterMark: 2 ** 20 });
      const read = new PassThrough();
      const sender = streamEndpoint(new PassThrough(), written);
      const received = [];
      streamEndpoint(read, new PassThrough()).addEventListener("message", ({ data }) => received.push(data));
      for (const one of sent) sender.postMessage(one);
      for (let bytes = written.read(); bytes.length > 0; bytes = bytes.subarray(size))
        read.write(bytes.subarray(0, size));
      await new Promise(setImmediate);
      expect(received).toEqual(sent);
      // The kernels read a frame as 32-bit pixels.
      for (const frame of received.flatMap(({ frames }) => frames)) expect(frame.byteOffset).toBe(0);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
