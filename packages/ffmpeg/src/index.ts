export { FfmpegCodec } from "./codec.ts";
export { decodeFrames } from "./decode.ts";
export { type Argument, FfmpegError, type Runner } from "./runner.ts";
