import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
export const DEMO = join(ROOT, "public/demo-city.mp4");
/** The built `rescale` command, as an installed package runs it. */
export const RESCALE = [process.execPath, join(ROOT, "lib/cli.js")];

export type Word = string | number;

/** A scratch folder, and the programs that a benchmark runs in it. */
export class Workbench implements Disposable {
  readonly folder = mkdtempSync(join(tmpdir(), "rescale-bench-"));

  at(name: string): string {
    return join(this.folder, name);
  }

  run(...words: Word[]): { stdout: Buffer; stderr: string } {
    const [command, ...args] = words.map(String);
    const { status, error, stdout, stderr } = spawnSync(command, args, { cwd: this.folder, maxBuffer: 2 ** 30 });
    if (status !== 0) throw new Error(`${words.join(" ")} failed: ${error?.message ?? stderr}`);
    return { stdout, stderr: String(stderr) };
  }

  /** The CPU time of a command with that of all that it started, which only a shell can tell. */
  timed(...words: Word[]): { stdout: string; seconds: number } {
    const { stdout, stderr } = this.run("bash", "-c", 'TIMEFORMAT="%U %S"; time "$@"', "-", ...words);
    const [user, system] = stderr.trim().replaceAll(",", ".").split(/\s/).slice(-2).map(Number);
    return { stdout: String(stdout), seconds: user + system };
  }

  ffmpeg(...args: Word[]): Buffer {
    return this.run("ffmpeg", "-v", "error", "-y", ...args).stdout;
  }

  rescale(...args: Word[]): string {
    return String(this.run(...RESCALE, ...args).stdout);
  }

  /** The numbers that ffprobe shows for these entries of the video stream. */
  probe(file: string, entries: string): number[] {
    const query = ["-v", "error", "-select_streams", "v:0", "-show_entries", entries, "-of", "csv=p=0"];
    return (String(this.run("ffprobe", ...query, file).stdout).match(/[\d.]+/g) ?? []).map(Number);
  }

  videoBytes(file: string): number {
    return this.probe(file, "packet=size").reduce((sum, size) => sum + size);
  }

  /** By ffmpeg's filter, so that our code does not score itself. A smaller file is enlarged as a player would. */
  psnr(file: string, source: string, firstFilter = "null"): { luma: number; chroma: number } {
    const [width, height] = this.probe(source, "stream=width,height");
    const byNumber = "settb=1,setpts=N";
    const graph = `[0:v]${firstFilter},${byNumber},scale=${width}:${height}:flags=bicubic[a];[1:v]${byNumber}[b];[a][b]psnr`;
    const nowhere = ["-an", "-fps_mode", "passthrough", "-f", "null", "-"];
    const { stderr } = this.run("ffmpeg", "-nostats", "-i", file, "-i", source, "-lavfi", graph, ...nowhere);
    const [, y, u, v] = (/PSNR y:(\S+) u:(\S+) v:(\S+)/.exec(stderr) ?? []).map(Number);
    return { luma: y, chroma: (u + v) / 2 };
  }

  /** The first frames of a clip, looped if it has too few, at another size. */
  resized(clip: string, { width, height, frames }: { width: number; height: number; frames: number }): string {
    const path = this.at(`${width}x${height}.mp4`);
    const coding = ["-c:v", "libx264", "-preset", "veryfast", "-qp", 12, "-pix_fmt", "yuv420p"];
    this.ffmpeg(
      "-stream_loop",
      -1,
      "-i",
      clip,
      "-an",
      "-frames:v",
      frames,
      "-s",
      `${width}x${height}`,
      ...coding,
      path,
    );
    return path;
  }

  [Symbol.dispose](): void {
    rmSync(this.folder, { recursive: true });
  }
}

export async function secondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}
