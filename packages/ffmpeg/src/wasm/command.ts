// Runs one command in a fresh ffmpeg.wasm, on a thread of its own. A core that is used again crashes sooner or later.
// Files are read and written where they lie, so its 1 GiB heap holds only what the codecs need.

import { messageOf } from "@rescale/core/support";
import type { Bytes } from "@rescale/core/video";
import { LOG_LIMIT } from "../runner.ts";
import { stdinReader, stdoutWriter } from "./pipes.ts";
import type { Command, CommandMessage } from "./protocol.ts";

/** Each returns the number of bytes that it moved. */
export interface Access {
  size: number;
  read(target: Uint8Array, at: number): number;
  write?(bytes: Uint8Array, at: number): number;
  close?(): void;
}

/** What the browser or Node gives a command's thread. */
export interface CommandHost<File> {
  tell(message: CommandMessage, transfer?: ArrayBuffer[]): void;
  openInput(file: File): Access;
  openOutput(place: string): Promise<Access>;
  spawn(url: string, onMessage: (data: unknown) => void): { postMessage(data: unknown): void };
}

type Move = (stream: unknown, heap: Int8Array, offset: number, length: number, at: number) => number;

interface Node {
  usedBytes: number;
  stream_ops: { read?: Move; write?: Move };
}

/** The parts of Emscripten's module that are used here. */
interface Core extends Record<Command<never>["tool"], (...args: string[]) => number> {
  setLogger(logger: (entry: { message: string }) => void): void;
  PThread: { unusedWorkers: unknown[] };
  FS: {
    streams: Node[];
    create(path: string): Node;
    mkdir(path: string): void;
    chdir(path: string): void;
    readdir(path: string): string[];
    writeFile(path: string, content: string | Bytes): void;
    readFile(path: string): Bytes;
  };
}

const moving =
  (move: (bytes: Uint8Array, at: number) => number): Move =>
  (_stream, heap, offset, length, at) =>
    move(new Uint8Array(heap.buffer, heap.byteOffset + offset, length), at);

function attach(node: Node, access: Access): void {
  node.usedBytes = access.size;
  const write = moving((bytes, at) => {
    const written = access.write?.(bytes, at) ?? 0;
    node.usedBytes = Math.max(node.usedBytes, at + written);
    return written;
  });
  node.stream_ops = { ...node.stream_ops, read: moving(access.read), write };
}

async function loadCore<File>({ module, urls, threads }: Command<File>, { spawn }: CommandHost<File>): Promise<Core> {
  // The core makes 32 workers whatever it needs. These start only when they are spoken to, and the spare ones never are.
  class LazyWorker {
    onmessage?: (event: { data: unknown }) => void;
    #worker?: ReturnType<typeof spawn>;
    postMessage(data: unknown): void {
      this.#worker ??= spawn(urls.thread, (reply) => this.onmessage?.({ data: reply }));
      this.#worker.postMessage(data);
    }
  }
  Object.assign(globalThis, { Worker: LazyWorker });
  const settings = {
    mainScriptUrlOrBlob: `${urls.core}#${btoa("{}")}`,
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ) {
      void WebAssembly.instantiate(module, imports).then((instance) => receive(instance, module));
    },
    preInit: () => (settings as unknown as Core).PThread.unusedWorkers.splice(threads),
  };
  const core: Core = await (await import(/* @vite-ignore */ urls.core)).default(settings);
  // A later one could not start while this thread is busy, and ffmpeg would wait for it for ever.
  function refuse(): never {
    throw new Error(`it asked for more than ${threads} threads`);
  }
  Object.assign(globalThis, { Worker: refuse });
  return core;
}

async function run<File>(command: Command<File>, host: CommandHost<File>): Promise<CommandMessage> {
  const { tool, args, inputs, output, pipes, folder } = command;
  const { tell, openInput, openOutput } = host;
  const core = await loadCore(command, host);
  const { FS } = core;
  let log = "";
  core.setLogger(({ message }) => {
    // It prints that on every exit.
    if (message !== "Aborted()" && log.length < LOG_LIMIT) log += `${message}\n`;
  });

  const stdout = stdoutWriter(pipes, (chunk) => tell({ kind: "chunk", chunk }, [chunk.buffer]));
  FS.streams[0].stream_ops = { read: moving(stdinReader(pipes, () => tell({ kind: "needs-input" }))) };
  FS.streams[1].stream_ops = { write: moving(stdout.write) };
  const opened: Access[] = [];
  const mount = (path: string, access: Access): void => attach(FS.create(path), opened[opened.push(access) - 1]);
  try {
    for (const [path, input] of Object.entries(inputs)) {
      if ("text" in input) FS.writeFile(path, input.text);
      else mount(path, openInput(input.file));
    }
    if (output?.place) mount(output.path, await openOutput(output.place));
    FS.mkdir("/folder");
    FS.chdir("/folder");
    for (const [name, bytes] of Object.entries(folder ?? {})) FS.writeFile(name, bytes);
    const status = core[tool](...args);
    stdout.flush();
    const file = output && !output.place && status === 0 ? FS.readFile(output.path) : undefined;
    const names = FS.readdir(".").filter((name) => !name.startsWith("."));
    return {
      kind: "ended",
      status,
      log,
      file,
      folder: Object.fromEntries(names.map((name) => [name, FS.readFile(name)])),
    };
  } finally {
    for (const access of opened) access.close?.();
  }
}

export async function runCommand<File>(command: Command<File>, host: CommandHost<File>): Promise<void> {
  const crashed = (error: unknown): CommandMessage => ({ kind: "crashed", reason: messageOf(error) });
  host.tell(await run(command, host).catch(crashed));
}
