import { type ReactNode, useEffect, useState } from "react";
import type { Bundle } from "../stores/dropped.ts";
import { openAsEncodes, openBundles } from "../stores/open.ts";
import { showProblem, useSession } from "../stores/session.ts";
import { OnTop } from "./OnTop.tsx";

/** The share of the window, at its right, that takes files to compare. */
const COMPARE_SHARE = 1 / 4;

async function readFolder(folder: FileSystemDirectoryEntry): Promise<Bundle> {
  const reader = folder.createReader();
  // Each call gives only some of the entries.
  const readSome = () => new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
  const entries: FileSystemEntry[] = [];
  for (let some = await readSome(); some.length > 0; some = await readSome()) entries.push(...some);
  const files = entries.flatMap((entry) =>
    entry.isFile ? new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle)) : [],
  );
  return { files: await Promise.all(files), folder: folder.name };
}

/** The items can be read only while their event lasts. */
function bundlesOf({ items }: DataTransfer): Promise<Bundle[]> {
  const dropped = Array.from(items, (item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const folders = dropped.flatMap(({ entry }) =>
    entry?.isDirectory ? readFolder(entry as FileSystemDirectoryEntry) : [],
  );
  const files = dropped.flatMap(({ entry, file }) => (file && !entry?.isDirectory ? file : []));
  return Promise.all([...folders, { files }]);
}

const isForComparing = ({ clientX }: DragEvent): boolean =>
  useSession.getState().clip !== undefined && clientX > (1 - COMPARE_SHARE) * innerWidth;

/** The whole window takes dropped clips, frames, packages or networks. */
export function DropTarget(): ReactNode {
  const [zone, setZone] = useState<"open" | "compare">();
  const hasClip = useSession((session) => session.clip !== undefined);
  useEffect(() => {
    const listening = new AbortController();
    function on(
      type: "dragover" | "dragleave" | "drop",
      handle: (event: DragEvent, files: DataTransfer) => void,
    ): void {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        handle(event, event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listening.signal });
    }
    on("dragover", (event) => setZone(isForComparing(event) ? "compare" : "open"));
    on("dragleave", ({ relatedTarget }) => relatedTarget === null && setZone(undefined));
    on("drop", (event, files) => {
      setZone(undefined);
      bundlesOf(files)
        .then(isForComparing(event) ? openAsEncodes : openBundles)
        .catch(showProblem);
    });
    return () => listening.abort();
  }, []);
  if (!zone) return null;
  return (
    <OnTop>
      <div className="drop-target">
        <p data-active={zone === "open"}>Drop to open</p>
        {hasClip && (
          <p data-active={zone === "compare"} style={{ flex: `0 0 ${100 * COMPARE_SHARE}%` }}>
            Drop to compare with the open clip
          </p>
        )}
      </div>
    </OnTop>
  );
}
