// WebCodecs for Node, as devices that we do not have behave. It decodes nothing: each frame is flat.

import { vi } from "vitest";

/** What the known clips hold, and so what every stand-in's stream does. */
export const STORED = [40, 60, 200];

class Frame {
  constructor(source, init) {
    const { format = "RGBX", values = [], width, height, fullRange = true } = source;
    Object.assign(this, { format, values, codedWidth: width, codedHeight: height, duration: 0 });
    Object.assign(this, { displayWidth: width, displayHeight: height, visibleRect: { x: 0, y: 0, width, height } });
    Object.assign(this, { colorSpace: { fullRange }, ...init });
  }
  allocationSize() {
    return 1.5 * this.codedWidth * this.codedHeight;
  }
  async copyTo(bytes) {
    return [0, 1, 1.25].map((start, plane) => {
      const offset = start * this.codedWidth * this.codedHeight;
      bytes.fill(this.values[plane], offset);
      return { offset, stride: this.codedWidth / (plane ? 2 : 1) };
    });
  }
  close() {}
}

/** `behave` gets a decoder's configuration. It gives what differs from an exact frame, or the decoder's error. */
export function stubDecoders(behave = () => ({}), userAgent = "Chrome/150") {
  vi.stubGlobal("navigator", { userAgent });
  vi.stubGlobal("VideoFrame", Frame);
  vi.stubGlobal(
    "OffscreenCanvas",
    class {
      constructor(width, height) {
        Object.assign(this, { width, height });
      }
      getContext() {
        return { canvas: this, drawImage() {}, getImageData() {} };
      }
    },
  );
  vi.stubGlobal(
    "EncodedVideoChunk",
    class {
      constructor(init) {
        Object.assign(this, init);
      }
    },
  );
  vi.stubGlobal(
    "VideoDecoder",
    class extends EventTarget {
      static isConfigSupported = async () => ({ supported: true });
      decodeQueueSize = 0;
      constructor(callbacks) {
        super();
        this.callbacks = callbacks;
      }
      configure(config) {
        this.config = config;
      }
      decode(chunk) {
        queueMicrotask(() => this.answer(chunk));
      }
      answer({ timestamp }) {
        const { codedWidth: width, codedHeight: height, colorSpace } = this.config;
        const own = behave(this.config, timestamp);
        if (own instanceof Error) return this.callbacks.error(own);
        const exact = { format: "I420", values: STORED, width, height, fullRange: colorSpace.fullRange };
        this.callbacks.output(new Frame({ ...exact, ...own }, { timestamp }));
      }
      async flush() {}
      close() {}
    },
  );
}
