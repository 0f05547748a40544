export { decodeFrames } from "./decode.ts";
export { FfmpegMediaIo } from "./media-io.ts";
export { type Argument, FfmpegError, type FfmpegRunner } from "./runner.ts";
