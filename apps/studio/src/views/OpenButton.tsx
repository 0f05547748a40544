import { FolderOpen } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { openFile } from "../stores/session.ts";

export function OpenButton({ label, className }: { label: string; className?: string }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" className={className} onClick={() => input.current?.click()}>
        <FolderOpen size={16} aria-hidden /> {label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) void openFile(target.files[0]);
          // Or the same file could not be picked twice.
          target.value = "";
        }}
      />
    </>
  );
}
