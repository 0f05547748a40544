import { existsSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { HLS_FILE, oneLine, PLAYER_FILE, playerPage, VIDEO_FILE } from "@rescale/analysis/publish";
import { encodingFrom, playsInBrowsers } from "@rescale/core/media";
import { isPlaylistName, readTag } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { MASTER } from "@rescale/library/ladder";
import { platform, SCRIPTS } from "@rescale/library/node";
import { Session } from "@rescale/library/operations";
import { obstacleToRestoring } from "@rescale/player/restorable";
import { Command } from "commander";
import { portOption, sendError, serve } from "../serve.ts";

/** What a stream is made of. Nothing else in its folder is served. */
const STREAM_FILE = /\.(m3u8?|m4[sav]|mp4|cmf[av]|ts|aac|e?ac3|mp3|vtt|webvtt|rescale\.json|bin)$/i;

const printNote = (note: string): void => console.error(`note: ${oneLine(note)}`);

/** Refuses what is no video, and says beforehand what a browser will not do. */
async function inspect(input: string): Promise<void> {
  await using session = new Session(platform(true));
  await session.process({ input, options: {} }, async ({ clip }) => {
    if (!clip.file || clip.lossless)
      throw new RescaleError("invalid-input", `a browser cannot play ${clip.name}: export it with --codec h264`);
    const tag = readTag(clip);
    const isYuv420 = clip.video.format.layout === "yuv420p";
    const obstacle = obstacleToRestoring(tag, { isYuv420, colours: [clip.video.format] });
    if (obstacle)
      printNote(`the plain video plays. ${obstacle.sentence}${tag ? " Use rescale up to restore it." : ""}`);
    if (tag?.codec && !playsInBrowsers(encodingFrom(tag.codec)))
      printNote("some browsers cannot decode this export. All play a lossy one with --codec h264 --chroma 420");
  });
}

async function run(given: string, { port }: { port: number }): Promise<void> {
  const input = existsSync(join(given, MASTER)) ? join(given, MASTER) : given;
  await inspect(input);
  const path = resolve(input);
  const isStream = isPlaylistName(path);
  const title = basename(path) === MASTER ? basename(dirname(path)) : basename(path, extname(path));
  const page = playerPage(title, isStream ? basename(path) : VIDEO_FILE);
  const { default: serveStatic } = await import("serve-static");

  function fileAt(route: string): { root: string; url: string } | undefined {
    if ([PLAYER_FILE, HLS_FILE].includes(route.slice(1))) return { root: SCRIPTS, url: route };
    if (isStream) return STREAM_FILE.test(route) ? { root: dirname(path), url: route } : undefined;
    return route === `/${VIDEO_FILE}`
      ? { root: dirname(path), url: `/${encodeURIComponent(basename(path))}` }
      : undefined;
  }
  await serve(basename(path), port, (request, response) => {
    const [route] = (request.url ?? "").split("?");
    if (route === "/") return void response.setHeader("Content-Type", "text/html").end(page);
    const file = fileAt(route);
    if (!file) return sendError(response, { status: 404 });
    request.url = file.url;
    serveStatic(file.root, { fallthrough: false, dotfiles: isStream ? "ignore" : "allow" })(
      request,
      response,
      (error) => sendError(response, error),
    );
  });
}

export const playCommand = new Command("play")
  .description("serve a page that restores a small video while it plays")
  .argument("<FILE>", "an export of the model live, any video without a tag, or a ladder's folder or playlist")
  .addOption(portOption(5174))
  .action(run);
