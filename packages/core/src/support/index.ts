import "./dispose.ts";

export { type ErrorCode, firstError, hasCode, messageOf, RescaleError } from "./errors.ts";
export { Mutex } from "./mutex.ts";
