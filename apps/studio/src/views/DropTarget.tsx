import { type ReactNode, useEffect, useState } from "react";
import { openFiles } from "../stores/packages.ts";
import { showProblem } from "../stores/session.ts";

/** Only a model package comes as a folder, and its files stand at the top. */
async function openFolder(folder: FileSystemDirectoryEntry): Promise<void> {
  const entries = await new Promise<FileSystemEntry[]>((...settle) => folder.createReader().readEntries(...settle));
  const wanted = entries.filter((entry) => entry.isFile && /^model\.json$|\.onnx$/.test(entry.name));
  const files = wanted.map((entry) => new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle)));
  await openFiles(await Promise.all(files), folder.name);
}

/** The whole window takes a dropped clip or model package. */
export function DropTarget(): ReactNode {
  const [dragging, setDragging] = useState(false);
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
    on("dragover", () => setDragging(true));
    on("dragleave", ({ relatedTarget }) => setDragging(relatedTarget !== null));
    on("drop", (_, { files, items }) => {
      setDragging(false);
      const entry = files.length === 1 ? items[0].webkitGetAsEntry() : null;
      (entry?.isDirectory ? openFolder(entry as FileSystemDirectoryEntry) : openFiles([...files])).catch(showProblem);
    });
    return () => listening.abort();
  }, []);
  return dragging && <div className="drop-target">Drop to open</div>;
}
