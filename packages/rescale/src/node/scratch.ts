// Folders for unfinished files. Each is named after its process, so that a later run can clear up after a killed one.

import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readlinkSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { RescaleError } from "@rescale/core/support";

/** A process id means something only on one machine, and there in one container. */
function machineName(): string {
  try {
    return hostname() + readlinkSync("/proc/self/ns/pid");
  } catch {
    return hostname();
  }
}

const PREFIX = `.rescale-${createHash("sha256").update(machineName()).digest("hex").slice(0, 8)}-`;

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

export function removeScratch(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

function removeAbandoned(parent: string): void {
  try {
    for (const name of readdirSync(parent).filter((name) => name.startsWith(PREFIX))) {
      const [, pid] = /^(\d+)-\w{6}$/.exec(name.slice(PREFIX.length)) ?? [];
      if (pid && hasEnded(Number(pid))) removeScratch(join(parent, name));
    }
  } catch {
    // Another user's folder is not ours to clear.
  }
}

export function makeScratch(parent: string): string {
  removeAbandoned(parent);
  try {
    return mkdtempSync(join(parent, `${PREFIX}${process.pid}-`));
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new RescaleError("unwritable-output", `the folder ${parent} cannot be written to (${code})`, { cause });
  }
}
