import { BlobSource, Input, MP4 } from "mediabunny";
import { afterEach, expect, test, vi } from "vitest";
import { timingFromTimestamps } from "../../core/src/video/timing.ts";
import { encodeAv1 } from "../src/encode-av1.ts";
import { stubDecoders } from "./stand-ins.ts";

afterEach(() => vi.unstubAllGlobals());

class Chunk {
  type = "key";
  byteLength = 1;
  timestamp = 0;
  duration = 40_000;
  copyTo() {}
}

/** As AMD's does, it pads to a multiple of 64×16, unless software is asked for. */
class PaddingEncoder extends EventTarget {
  static isConfigSupported = async (config) => ({ supported: true, config });
  state = "configured";
  encodeQueueSize = 0;
  constructor({ output }) {
    super();
    this.output = output;
  }
  configure({ codec, width, height, hardwareAcceleration }) {
    const padded = (side, step) => (hardwareAcceleration === "prefer-software" ? side : step * Math.ceil(side / step));
    this.decoderConfig = { codec, codedWidth: padded(width, 64), codedHeight: padded(height, 16) };
  }
  encode() {
    this.output(new Chunk(), { decoderConfig: this.decoderConfig });
  }
  async flush() {}
  close() {}
}

test("AV1 has the size that was asked for, on a machine whose hardware encoder pads", async () => {
  stubDecoders();
  vi.stubGlobal("VideoEncoder", PaddingEncoder);
  vi.stubGlobal("EncodedVideoChunk", Chunk);
  const format = { width: 80, height: 36, layout: "yuv420p", depth: 8, matrix: "bt709", fullRange: false };
  const video = { format, timing: timingFromTimestamps([0], 1, 25), pixelAspect: [1, 1] };
  const request = { video, frames: [new Uint8Array(1.5 * 80 * 36)], signal: new AbortController().signal };
  const file = await encodeAv1(request, { rate: { mode: "qp", value: 30 } });
  const track = await new Input({ source: new BlobSource(file), formats: [MP4] }).getPrimaryVideoTrack();
  expect([await track.getCodedWidth(), await track.getCodedHeight()]).toEqual([80, 36]);
});
