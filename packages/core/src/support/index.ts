import "./dispose.ts";

export { type ErrorCode, firstError, hasCode, messageOf, RescaleError } from "./errors.ts";
export { isLoopbackHost } from "./loopback.ts";
export { Mutex } from "./mutex.ts";
export { product } from "./product.ts";
export { sha256 } from "./sha256.ts";
export {
  advisedError,
  explain,
  libraryName,
  type Naming,
  type NoteListener,
  optionError,
  type Wording,
  withAdvice,
} from "./wording.ts";
