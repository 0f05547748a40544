import { basename, dirname, extname, resolve } from "node:path";
import { oneLine } from "@rescale/analysis/publish";
import { encodingFrom, playsInBrowsers } from "@rescale/core/media";
import { readTag } from "@rescale/core/pipeline";
import { RescaleError } from "@rescale/core/support";
import { platform, SITE } from "@rescale/library/node";
import { Session } from "@rescale/library/operations";
import { PLAYER_FILE, playerPage, VIDEO_FILE } from "@rescale/player/page";
import { obstacleToRestoring } from "@rescale/player/restorable";
import { Command } from "commander";
import { portOption, sendError, serve } from "../serve.ts";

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

async function run(input: string, { port }: { port: number }): Promise<void> {
  await inspect(input);
  const path = resolve(input);
  const { default: serveStatic } = await import("serve-static");
  const files: Record<string, { root: string; name: string }> = {
    [`/${VIDEO_FILE}`]: { root: dirname(path), name: basename(path) },
    [`/${PLAYER_FILE}`]: { root: SITE, name: PLAYER_FILE },
  };
  await serve(basename(path), port, (request, response) => {
    const [route] = (request.url ?? "").split("?");
    if (route === "/")
      return void response.setHeader("Content-Type", "text/html").end(playerPage(basename(path, extname(path))));
    if (!Object.hasOwn(files, route)) return sendError(response, { status: 404 });
    const { root, name } = files[route];
    request.url = `/${encodeURIComponent(name)}`;
    serveStatic(root, { fallthrough: false, dotfiles: "allow" })(request, response, (error) =>
      sendError(response, error),
    );
  });
}

export const playCommand = new Command("play")
  .description("serve a page that restores a small video while it plays")
  .argument("<FILE>", "an export of the model live, or any video without a tag")
  .addOption(portOption(5174))
  .action(run);
