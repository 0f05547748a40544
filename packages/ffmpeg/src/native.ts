import { execFile, spawn } from "node:child_process";
import { stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import type { Bytes } from "@rescale/core/video";
import { type Argument, FfmpegError, type FfmpegRunner } from "./runner.ts";

const LOG_LIMIT = 20_000;

const KILLINGS: Partial<Record<NodeJS.Signals, string>> = {
  SIGKILL: "ffmpeg was killed, most likely for lack of memory",
  SIGXFSZ: "the output is larger than this disk or account allows",
};

interface Process {
  stdout: Readable;
  /** Rejects if the process, or the making of its input, failed. */
  ended: Promise<void>;
  kill(): void;
}

/** The machine's own ffmpeg. What it writes goes into `scratch`, a folder that the caller removes. */
export class NativeRunner implements FfmpegRunner<string> {
  /** Asked for at once, so that no command waits for it. */
  readonly #version = promisify(execFile)("ffmpeg", ["-version"]);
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

  async probe(args: Argument<string>[]): Promise<string> {
    const { stdout, ended } = await this.#start("ffprobe", args);
    return (await Promise.all([text(stdout), ended]))[0];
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
    const child = spawn(tool, words, { signal, killSignal: "SIGKILL" });
    const kill = (): void => void child.kill("SIGKILL");
    let log = "";
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      log = (log + chunk).slice(0, LOG_LIMIT);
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
