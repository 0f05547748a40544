import { execFile, spawn } from "node:child_process";
import { stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import type { Bytes } from "@rescale/core/video";
import { type Argument, FfmpegError, type FfmpegRunner, LOG_LIMIT } from "./runner.ts";

/** The log is read here, so it must hold no colour codes. */
const PLAIN_LOG = { AV_LOG_FORCE_NOCOLOR: "1" };

const KILLINGS: Partial<Record<NodeJS.Signals, string>> = {
  SIGKILL: "ffmpeg was killed, most likely for lack of memory",
  SIGXFSZ: "the output is larger than this disk or account allows",
};

interface Process {
  stdout: Readable;
  /** Gives the log. Rejects if the process, or the making of its input, failed. */
  ended: Promise<string>;
  kill(): void;
}

/** By PATH. Starting ffmpeg can take a third of a second. */
const versions = new Map<string | undefined, Promise<{ stdout: string }>>();

function askVersion(): Promise<{ stdout: string }> {
  const version = versions.get(process.env.PATH) ?? promisify(execFile)("ffmpeg", ["-version"]);
  versions.set(process.env.PATH, version);
  return version;
}

/** The machine's own ffmpeg. What it writes goes into `scratch`, a folder that the caller removes. */
export class NativeRunner implements FfmpegRunner<string> {
  /** Asked for at once, so that no command waits for it. */
  readonly #version = askVersion();
  #files = 0;

  constructor(
    private readonly scratch: string,
    private readonly signal: AbortSignal,
  ) {
    // `majorVersion` tells of its fault.
    this.#version.catch(() => {});
  }

  async majorVersion(): Promise<number> {
    // A build from git has no version number, but libavutil 57 is ffmpeg 5, and so on.
    return Number(/libavutil\s+(\d+)/.exec((await this.#version).stdout)?.[1]) - 52;
  }

  async bytesOf(file: string): Promise<number> {
    return (await stat(file)).size;
  }

  async probe(args: Argument<string>[]): Promise<{ json: string; log: string }> {
    const { stdout, ended } = await this.#start("ffprobe", args);
    const [json, log] = await Promise.all([text(stdout), ended]);
    return { json, log };
  }

  async *stream(args: Argument<string>[], signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const { stdout, ended, kill } = await this.#start("ffmpeg", [...args, "pipe:1"], signal);
    // A reader that stops early kills the process, and that is no fault.
    ended.catch(() => {});
    try {
      yield* stdout;
      await ended;
    } finally {
      kill();
    }
  }

  async write(args: Argument<string>[], extension: string, signal: AbortSignal): Promise<string> {
    const file = this.#newPath(extension);
    await (await this.#start("ffmpeg", [...args, { file }], signal)).ended;
    return file;
  }

  async #start(tool: string, args: Argument<string>[], signal = this.signal): Promise<Process> {
    let input: AsyncIterable<Bytes> | Bytes[] = [];
    const words: string[] = [];
    for (const argument of args) {
      if (typeof argument === "string") words.push(argument);
      else if ("file" in argument) words.push(`file:${resolve(argument.file)}`);
      else if ("text" in argument) words.push(await this.#save(argument.text));
      else {
        input = argument.stream;
        words.push("pipe:0");
      }
    }
    const child = spawn(tool, words, { signal, killSignal: "SIGKILL", env: { ...process.env, ...PLAIN_LOG } });
    const kill = (): void => void child.kill("SIGKILL");
    let log = "";
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      if (log.length < LOG_LIMIT) log += chunk;
    });
    const exited = new Promise<number | null>((done, fail) => {
      child.on("exit", (_, signal) => {
        if (signal) log += `\n${KILLINGS[signal] ?? `ffmpeg was ended by ${signal}`}`;
      });
      child.on("close", done).on("error", fail);
    });
    // When ffmpeg quits, its log says why, and the broken pipe does not.
    const fed = pipeline(input, child.stdin).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE" || error.code === "ERR_STREAM_PREMATURE_CLOSE") return;
      kill();
      throw error;
    });
    const ended = Promise.all([exited, fed]).then(([status]) => {
      // ffmpeg 5 can fail to finish a file and still exit with 0.
      if (status !== 0 || /Error (writing trailer|closing file)/.test(log)) throw new FfmpegError(log);
      return log;
    });
    return { stdout: child.stdout, ended, kill };
  }

  async #save(content: string): Promise<string> {
    const path = this.#newPath("txt");
    await writeFile(path, content);
    return path;
  }

  #newPath(extension: string): string {
    return resolve(join(this.scratch, `${this.#files++}.${extension}`));
  }
}
