// Apart from the other decoders, since mediabunny asks only once which browser it is in.

import { openAsBlob } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { H264, makeClip, scratchFolder } from "../../../testing/media.ts";
import { openWithWebCodecs } from "../src/open.ts";
import { STORED, stubDecoders } from "./stand-ins.ts";

const scratch = scratchFolder(afterAll);

test("Chrome on Android gives planes too", async () => {
  stubDecoders(undefined, "Mozilla/5.0 (Linux; Android 10; K) Chrome/150.0.0.0 Mobile");
  const path = makeClip(join(scratch, "clip.mp4"), { width: 32, height: 32, frames: 3, codec: H264 });
  const clip = await openWithWebCodecs(await openAsBlob(path), "clip.mp4");
  const { value: planes } = await clip.frames(0).next();
  expect([planes[0], planes[32 ** 2], planes.at(-1)]).toEqual(STORED);
});
