import { join } from "node:path";
import { chooseBackend } from "../packages/core/src/backend/choose-backend.ts";
import { atRate, DEFAULT_ENCODER_SETTINGS, LOSSLESS } from "../packages/core/src/media/encoding.ts";
import { encodingFrom, fieldsOf } from "../packages/core/src/media/encoding-fields.ts";
import { framesPerGroup } from "../packages/core/src/model/model.ts";
import { restoreGroup, shrinkGroup } from "../packages/core/src/pipeline/method.ts";
import { rgbaFormat, scaleSize } from "../packages/core/src/video/frame.ts";
import { FfmpegMediaIo } from "../packages/ffmpeg/src/media-io.ts";
import { NativeRunner } from "../packages/ffmpeg/src/native.ts";
import { platform } from "../packages/rescale/src/node/platform.ts";
import { findModel } from "../packages/rescale/src/operations/models.ts";
import { ROOT } from "./media.ts";

export const { signal } = new AbortController();
export const HEVC = atRate(DEFAULT_ENCODER_SETTINGS, "qp", 27);

/** HEVC at QP 27, with other fields. */
export function lossy(changes) {
  const fields = fieldsOf(HEVC);
  if ("crf" in changes || "bitrate" in changes) fields.qp = undefined;
  return encodingFrom({ ...fields, ...changes });
}

const node = platform(true);

export const modelNamed = (name, filterScale?) => findModel(node, name, filterScale);

/** By its folder, so that it stays the same whatever later versions are shipped. */
export const mimoVrn = await modelNamed(join(ROOT, "models/mimo-vrn"));

export const startBackend = (name) => chooseBackend(name, [], node.backends);

/** The quickest to start and to run, for tests that are not about a backend. */
export const startCpuBackend = () =>
  chooseBackend(
    "auto",
    [],
    node.backends.filter(({ onGpu }) => !onGpu),
  );

export const nativeMedia = (scratch) => new FfmpegMediaIo(new NativeRunner(scratch, signal));

export const contextOf = (backend, media?) => ({ backend, media, signal, onProgress() {} });

/** Runs one of a model's halves on a whole group, with no codec. */
export function runHalf(model, direction, input, backend, stop = signal) {
  const method = { ...model, encoding: LOSSLESS };
  const count = framesPerGroup(model.info);
  if (direction === "down") return shrinkGroup(input, method, { backend, signal: stop }, count);
  return restoreGroup(input, { ...scaleSize(input, model.info.scale), count }, method, { backend, signal: stop });
}

export const framesOf = (backend, group) => backend.download(group, rgbaFormat(group));
