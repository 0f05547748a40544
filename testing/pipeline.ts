import { findModel } from "../apps/cli/src/models.ts";
import { nodePlatform } from "../apps/cli/src/platform.ts";
import { chooseBackend, rgbaFormat } from "../packages/core/src/index.ts";
import { FfmpegCodec } from "../packages/ffmpeg/src/index.ts";
import { NativeRunner } from "../packages/ffmpeg/src/native.ts";

export const { signal } = new AbortController();
export const HEVC = { codec: "hevc", qp: 27, preset: "veryfast", chroma: "420" };
export const LOSSLESS = { codec: "lossless" };

export const mimoVrn = await findModel("mimo-vrn");

export const startBackend = (name) => chooseBackend(name, [], nodePlatform(true));

export const nativeCodec = (scratch) => new FfmpegCodec(new NativeRunner(scratch, signal));

export const contextOf = (backend, codec?) => ({ backend, codec, signal, onProgress() {} });

export const framesOf = (backend, group) => backend.download(group, rgbaFormat(group));
