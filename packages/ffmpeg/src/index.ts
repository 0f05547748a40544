export { FfmpegCodec } from "./codec.ts";
export { decodeFrames } from "./decode.ts";
export { type Argument, FfmpegError, type Runner, type RunOptions } from "./runner.ts";
