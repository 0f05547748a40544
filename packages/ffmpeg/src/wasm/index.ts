export { type Access, runCommand } from "./command.ts";
export type { Command, CommandMessage } from "./protocol.ts";
export { type Host, WasmRunner } from "./runner.ts";
