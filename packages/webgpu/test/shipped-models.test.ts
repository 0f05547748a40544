import { afterAll, describe, expect, test, vi } from "vitest";
import { demoFrames, largestDifference } from "../../../testing/media.ts";
import { shippedManifests } from "../../../testing/packages.ts";
import { contextOf, framesOf, HEVC, lossy, startBackend } from "../../../testing/pipeline.ts";
import { ON_OTHER_ADAPTER } from "../../../testing/shared.ts";
import { meterGpu } from "../../bench/src/meter.ts";
import { StoredFrames } from "../../core/src/backend/frames.ts";
import { LOSSLESS } from "../../core/src/media/encoding.ts";
import { withSettings } from "../../core/src/model/model.ts";
import { restoreGroup, shrinkGroup } from "../../core/src/pipeline/method.ts";
import { windowToRestore } from "../../core/src/pipeline/windows.ts";
import { bytesPerFrame, rgbaFormat, scaleSize } from "../../core/src/video/frame.ts";
import { shippedModels } from "../../rescale/src/node/packages.ts";

const gpu = await startBackend("webgpu");
const cpu = await startBackend("wasm");
// On a second driver, only what runs our own kernels is new.
const backends = { webgpu: gpu };
if (!ON_OTHER_ADAPTER) for (const name of ["ort-webgpu", "native"]) backends[name] = await startBackend(name);
afterAll(() => gpu[Symbol.dispose]());
const models = (await shippedModels()).list();

/** A condition that no model meets has outlived its field, and would leave its test out. */
function shippedThat(condition) {
  const found = models.filter(({ info }) => info.hash && condition(info));
  if (found.length === 0) throw new Error(`no shipped model meets ${condition}`);
  return found;
}

const shipped = shippedThat(() => true);
const small = { width: 9, height: 5 };

/** Both take the size of the small video. */
async function down(model, backend, small) {
  const size = scaleSize(small, model.info.scale);
  const framesPerGroup = model.info.restorer.group;
  using input = backend.upload(
    demoFrames(size.width, size.height, framesPerGroup + model.info.shrinker.neighbours.after),
    rgbaFormat(size),
  );
  const encoding = model.info.trainedFor === "lossy" ? HEVC : LOSSLESS;
  using output = await shrinkGroup(input, { ...model, encoding }, contextOf(backend), framesPerGroup);
  return await framesOf(backend, output);
}

async function up(model, backend, small, qp = 30) {
  const { scale } = model.info;
  const framesPerGroup = model.info.restorer.group;
  const frames = demoFrames(
    small.width,
    small.height,
    windowToRestore({ start: 0, count: framesPerGroup }, model.info).count,
  );
  const method = { ...model, encoding: qp === null ? LOSSLESS : lossy({ qp }) };
  using input = backend.upload(frames, rgbaFormat(small));
  using output = await restoreGroup(
    input,
    { ...scaleSize(small, scale), count: framesPerGroup },
    method,
    contextOf(backend),
  );
  return await framesOf(backend, output);
}

/** As a coded file is restored. RGB frames would cost such a model two more waits, to get their planes. */
function upOnPlanes(model, backend, small) {
  const format = { ...rgbaFormat(small), layout: "yuv420p" };
  const input = new StoredFrames([new Uint8Array(bytesPerFrame(format)).fill(100)], format);
  return model.restorer.run(input, { ...small, count: 1, format }, { qp: 27 }, contextOf(backend));
}

describe.each(shipped)("$info.id $info.version", (plain) => {
  const model = withSettings(plain, { seed: 7, blur: 1.5 });

  test.each(Object.entries(backends))("gives on %s what it does on WASM", async (_, backend) => {
    for (const stage of [down, up]) {
      const expected = await stage(model, cpu, small);
      expect(expected).toHaveLength(model.info.restorer.group / (stage === down ? model.info.temporalFactor : 1));
      expect(largestDifference(await stage(model, backend, small), expected)).toBeLessThanOrEqual(1);
    }
  });

  test("allocates and compiles nothing once it is warm, and waits once each way", async () => {
    const restore = model.info.restorer.channels === "rgb" ? up : upOnPlanes;
    const roundTrip = async () => [await down(model, gpu, small), await restore(model, gpu, small)];
    await roundTrip();
    using meter = meterGpu();
    await roundTrip();
    expect(meter.takeCounts()).toMatchObject({ allocations: 0, compilations: 0, readBacks: 2, waits: 2 });
  });
});

describe.skipIf(ON_OTHER_ADAPTER).each([
  ["shrinker", down],
  ["restorer", up],
])("the %s", (half, stage) => {
  test.each(shippedThat((info) => info[half].network))(
    "of $info.id $info.version gives the same in tiles",
    async (plain) => {
      const model = withSettings(plain, { seed: 7, blur: 1.5 });
      const { id, version } = model.info;
      const { receptiveField } = shippedManifests.find(
        (manifest) => manifest.id === id && manifest.version === version,
      );
      // Only a frame that is more than twice as wide as the model sees is tiled.
      const wide = { width: Math.max(151, Math.ceil(2.3 * Math.max(...Object.values(receptiveField)))), height: 2 };
      const { tilePixels } = cpu;
      using copy = vi.spyOn(cpu, "copy");
      const whole = await stage(model, cpu, wide);
      const copiesUntiled = copy.mock.calls.length;
      cpu.tilePixels = 1;
      const tiled = await stage(model, cpu, wide).finally(() => Object.assign(cpu, { tilePixels }));
      expect(copy.mock.calls.length).toBeGreaterThan(2 * copiesUntiled);
      expect(largestDifference(tiled, whole)).toBeLessThanOrEqual(1);
    },
  );
});

test.skipIf(ON_OTHER_ADAPTER).each(shippedThat((info) => info.restorer.takes.qp))(
  "$info.id $info.version is told the QP, held inside its range",
  async (plain) => {
    const model = withSettings(plain, { seed: 7, blur: 1.5 });
    const at = (qp) => up(model, cpu, small, qp);
    const [lowest, highest] = model.info.restorer.takes.qp;
    expect(largestDifference(await at(0), await at(lowest))).toBe(0);
    // A range of one QP tells only lossy from lossless.
    const other = highest > lowest ? await at(highest) : await up(model, cpu, small, null);
    expect(largestDifference(other, await at(lowest))).toBeGreaterThan(0);
  },
);

test.each(shippedThat((info) => info.restorer.takes.seed))(
  "$info.id $info.version gives one result for each seed, and one without any",
  async (plain) => {
    const drawn = [];
    for (const seed of [undefined, undefined, 0, 0, 1]) drawn.push(await up(withSettings(plain, { seed }), cpu, small));
    expect(drawn.slice(1).map((frames, i) => largestDifference(frames, drawn[i]) > 0)).toEqual([
      false,
      true,
      false,
      true,
    ]);
    expect(largestDifference(await up(plain, gpu, small), drawn[0])).toBeLessThanOrEqual(1);
  },
);

test("a frame that a GPU's buffer cannot hold is tiled", async () => {
  const model = shipped.find(({ info }) => info.id === "cleanup");
  const wide = { width: 160, height: 8 };
  using narrow = await startBackend("webgpu");
  Object.defineProperty(narrow.gpu, "maxBufferBytes", { value: 400_000 });
  expect(largestDifference(await up(model, narrow, wide), await up(model, cpu, wide))).toBeLessThanOrEqual(1);
  expect(narrow.gpu.arena(0).size).toBeLessThanOrEqual(400_000);
});

test("a lost GPU is an error, and never a black frame", async () => {
  using lost = await startBackend("webgpu");
  await shipped[0].prepare(lost);
  lost.gpu.device.destroy();
  await expect(up(shipped[0], lost, { width: 8, height: 4 })).rejects.toMatchObject({ code: "backend-lost" });
});
