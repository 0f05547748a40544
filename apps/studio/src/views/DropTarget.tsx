import { type ReactNode, useEffect, useState } from "react";
import { openFile, showProblem } from "../stores/session.ts";

/** The whole window takes a dropped file. */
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
      if (files.length === 1 && !items[0].webkitGetAsEntry()?.isDirectory) void openFile(files[0]);
      else showProblem("Drop one video file at a time");
    });
    return () => listening.abort();
  }, []);
  return dragging && <div className="drop-target">Drop to open</div>;
}
