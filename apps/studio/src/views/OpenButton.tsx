import { FolderOpen } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { openFiles } from "../stores/packages.ts";

interface Props {
  label: string;
  className?: string;
  accept?: string;
}

export function OpenButton({ label, className, accept }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" className={className} onClick={() => input.current?.click()}>
        <FolderOpen size={16} aria-hidden /> {label}
      </button>
      <input
        ref={input}
        type="file"
        accept={accept}
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) void openFiles([...target.files]);
          // Or the same file could not be picked twice.
          target.value = "";
        }}
      />
    </>
  );
}
