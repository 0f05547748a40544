import { execFile, spawn } from "node:child_process";
import { mkdtemp, open, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import type { Bytes, Depth } from "@rescale/core/video";
import { type Argument, FfmpegError, type FfmpegRunner, type Folder, LOG_LIMIT } from "./runner.ts";

/** The log is read here, so it must hold no colour codes, and of SVT-AV1's lines only the errors. */
const PLAIN_LOG = { AV_LOG_FORCE_NOCOLOR: "1", SVT_LOG: "1" };

const SIGNAL_MESSAGES: Partial<Record<NodeJS.Signals, string>> = {
  SIGKILL: "ffmpeg was killed, most likely for lack of memory",
  SIGXFSZ: "the output is larger than this disk or account allows",
};

interface Process {
  stdout: Readable;
  /** Gives the log. Rejects if the process, or the making of its input, failed. */
  ended: Promise<string>;
  kill(): void;
}

/** By PATH and question. Starting ffmpeg can take a third of a second. */
const answers = new Map<string, Promise<{ stdout: string; stderr: string }>>();

/** The answer is on stdout, and its libraries' versions are on stderr. */
function askFfmpeg(...question: string[]): Promise<{ stdout: string; stderr: string }> {
  const key = `${process.env.PATH} ${question}`;
  const env = { ...process.env, ...PLAIN_LOG };
  const answer = answers.get(key) ?? promisify(execFile)("ffmpeg", question, { env });
  answers.set(key, answer);
  return answer;
}

export async function readPart(file: string, start: number, length: number): Promise<Uint8Array> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(new Uint8Array(length), 0, length, start);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** The machine's own ffmpeg. What it writes goes into `scratch`, a folder that the caller removes. */
export class NativeRunner implements FfmpegRunner<string> {
  /** Asked for at once, so that no command waits for it. */
  readonly #description = askFfmpeg("-encoders");
  readonly #folders = new WeakMap<Folder, string>();
  #files = 0;

  constructor(
    private readonly scratch: string,
    private readonly signal: AbortSignal,
  ) {
    // `majorVersion` tells of its fault.
    this.#description.catch(() => {});
  }

  async majorVersion(): Promise<number> {
    // A build from git has no version number, but libavutil 57 is ffmpeg 5, and so on.
    return Number(/libavutil\s+(\d+)/.exec((await this.#description).stderr)?.[1]) - 52;
  }

  async hasEncoder(encoder: string, depth: Depth): Promise<boolean> {
    if (!(await this.#description).stdout.split(/\s+/).includes(encoder)) return false;
    if (depth === 8) return true;
    // x264 and x265 can be built for 8 bits only. ffmpeg then converts the frames, with no more than a warning.
    return (await askFfmpeg("-h", `encoder=${encoder}`)).stdout.includes("p10le");
  }

  async bytesOf(file: string): Promise<number> {
    return (await stat(file)).size;
  }

  read(file: string, start: number, length: number): Promise<Uint8Array> {
    return readPart(file, start, length);
  }

  async probe(args: Argument<string>[]): Promise<{ json: string; log: string }> {
    const { stdout, ended } = await this.#start("ffprobe", args);
    const [json, log] = await Promise.all([text(stdout), ended]);
    return { json, log };
  }

  async run(args: Argument<string>[], signal?: AbortSignal): Promise<string> {
    const { stdout, ended } = await this.#start("ffmpeg", args, signal);
    stdout.resume();
    return ended;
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

  async write(args: Argument<string>[], extension: string, signal?: AbortSignal): Promise<string> {
    const file = this.#newPath(extension);
    await (await this.#start("ffmpeg", [...args, { file }], signal)).ended;
    return file;
  }

  async #start(tool: string, args: Argument<string>[], signal = this.signal): Promise<Process> {
    let input: AsyncIterable<Bytes> | Bytes[] = [];
    let cwd: string | undefined;
    const words: string[] = [];
    for (const argument of args) {
      if (typeof argument === "string") words.push(argument);
      else if ("file" in argument) words.push(`file:${resolve(argument.file)}`);
      else if ("text" in argument) words.push(await this.#save(argument.text));
      else if ("folder" in argument) cwd = await this.#pathOf(argument.folder);
      else {
        input = argument.stream;
        words.push("pipe:0");
      }
    }
    const child = spawn(tool, words, { cwd, signal, killSignal: "SIGKILL", env: { ...process.env, ...PLAIN_LOG } });
    const kill = (): void => void child.kill("SIGKILL");
    let log = "";
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      if (log.length < LOG_LIMIT) log += chunk;
    });
    const exited = new Promise<number | null>((done, fail) => {
      child.on("exit", (_, signal) => {
        if (signal) log += `\n${SIGNAL_MESSAGES[signal] ?? `ffmpeg was ended by ${signal}`}`;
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

  async #pathOf(folder: Folder): Promise<string> {
    const path = this.#folders.get(folder) ?? (await mkdtemp(join(this.scratch, "pass-")));
    this.#folders.set(folder, path);
    return path;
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
