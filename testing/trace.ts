// What a program and all its processes do to the network and to files, native code too, as strace sees it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { text } from "node:stream/consumers";

const CHANGES = /^\d+ +(creat|mkdir|mknod|rename|link|symlink|unlink|rmdir|truncate|f?chmod|[lf]?chown)\w*\(/;
const OPENS_TO_WRITE = /^\d+ +open\w*\(.*O_(WRONLY|RDWR|CREAT)/;
/** A path, after the folder that it starts from if the call names one. */
const PATH = /(?:<([^>]*)>, )?"((?:[^"\\]|\\.)*)"/g;
const ADDRESS = /sin6?_port=htons\((\d+)\).*?"([^"]+)"/g;

/** Attempts count as well: a call that failed here may succeed on another machine. */
function read(log, cwd) {
  const lines = readFileSync(log, "utf8").split("\n");
  const pathsIn = (line) => [...line.matchAll(PATH)].map(([, from = cwd, path]) => resolve(from, path));
  const addressesOf = (calls) =>
    lines
      .filter((line) => calls.test(line))
      .flatMap((line) => [...line.matchAll(ADDRESS)].map(([, port, host]) => ({ host, port: Number(port) })));
  return {
    opened: lines.filter((line) => /^\d+ +open/.test(line)).flatMap(pathsIn),
    written: [...new Set(lines.filter((line) => CHANGES.test(line) || OPENS_TO_WRITE.test(line)).flatMap(pathsIn))],
    reached: addressesOf(/^\d+ +(connect|send)/),
    bound: addressesOf(/^\d+ +bind/),
  };
}

/** Runs Node with only `env`. `ended` gives its status and what it did; `stop` ends a server. */
export function traceNode(args, log, { cwd, env }) {
  const flags = ["--follow-forks", "--seccomp-bpf", "--decode-fds=path", "--trace=%network,%file", "--output", log];
  const settings = Object.entries(env).map(([name, value]) => `--env=${name}=${value}`);
  const child = spawn("strace", [...flags, ...settings, process.execPath, ...args], {
    cwd,
    env: { PATH: process.env.PATH },
  });
  child.stdout.resume();
  return {
    stdout: child.stdout,
    // Each line starts with its process's id, and the first is the program's own.
    stop: () => process.kill(Number.parseInt(readFileSync(log, "utf8"), 10)),
    ended: Promise.all([once(child, "close"), text(child.stderr)]).then(([[status], stderr]) => ({
      status,
      stderr,
      ...read(log, cwd),
    })),
  };
}
