import { spawn } from "node:child_process";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { ROOT } from "./media.ts";

/** Runs the CLI as a user does. The promise also has the running `child`. */
export function rescale(args, options = {}) {
  const child = spawn(process.execPath, [join(ROOT, "apps/cli/rescale.js"), ...args.map(String)], options);
  const status = new Promise((resolve) => child.on("close", resolve));
  const result = Promise.all([status, text(child.stdout), text(child.stderr)]);
  return Object.assign(
    result.then(([status, stdout, stderr]) => ({ status, stdout, stderr })),
    { child },
  );
}
