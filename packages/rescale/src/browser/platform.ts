import { RescaleError } from "@rescale/core/support";
import { extensionOf } from "../operations/extension.ts";
import type { Platform, Workspace, WorkspaceRequest } from "../operations/platform.ts";
import { rungNeedsPlaylist } from "../operations/rungs.ts";
import { browserBackends } from "./backends.ts";
import { browserMedia } from "./media.ts";
import { shippedModels } from "./packages.ts";

const MEDIA_TYPES: Record<string, string> = { mp4: "video/mp4", mkv: "video/x-matroska", y4m: "video/x-yuv4mpeg" };

function onlyInNode(what: string): never {
  throw new RescaleError("invalid-option", `${what} can only be written in Node`);
}

async function openWorkspace({ input, output }: WorkspaceRequest): Promise<Workspace<Blob>> {
  const name = output?.name ?? "";
  return {
    media: browserMedia,
    async openClip(file = input, rung?) {
      if (rung !== undefined) throw rungNeedsPlaylist();
      if (!(file instanceof Blob)) throw new RescaleError("invalid-option", "in a browser, the input must be a Blob");
      return browserMedia.open(file, file instanceof File ? file.name : "the input");
    },
    async deliver(made) {
      // A copy, since a scratch file goes once nothing here holds it, and the caller may keep only a URL of it.
      const copy = await new Response(made.stream()).blob();
      const file = new File([copy], name, { type: MEDIA_TYPES[extensionOf(name)] });
      return { file, bytes: file.size };
    },
    openLadder: async () => undefined,
    site: () => onlyInNode("a ladder's folder"),
    deliverFrames: () => onlyInNode("a folder of frames"),
    [Symbol.dispose]() {},
  };
}

export function platform(): Platform {
  return {
    backends: browserBackends,
    av1Encoder: "webcodecs",
    shippedModels,
    openPackageAt: async () => undefined,
    readNetworkAt: async () => undefined,
    filesOfPackageAt: () => [],
    isFolder: (output) => output.endsWith("/"),
    openWorkspace,
    claimTextFiles: async (paths) => (paths.some(Boolean) ? onlyInNode("csv, svg, html and table") : []),
  };
}
