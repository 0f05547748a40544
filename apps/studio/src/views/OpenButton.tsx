import { FolderOpen } from "lucide-react";
import { type ReactNode, useRef } from "react";
import type { Bundle } from "../stores/dropped.ts";
import { openBundles } from "../stores/open.ts";

interface Props {
  label: string;
  className?: string;
  accept?: string;
  picksFolder?: boolean;
  onPick?(bundles: Bundle[]): Promise<void>;
}

/** A picked folder lists the files of its sub-folders too, each of which is a bundle of its own. */
function bundlesOf(files: File[]): Bundle[] {
  const bundles = new Map<string, Bundle>();
  for (const file of files) {
    const path = file.webkitRelativePath.split("/").slice(0, -1);
    const bundle = bundles.get(path.join("/")) ?? { files: [], folder: path.at(-1) };
    bundle.files.push(file);
    bundles.set(path.join("/"), bundle);
  }
  return [...bundles.values()];
}

export function OpenButton({ label, className, accept, picksFolder, onPick = openBundles }: Props): ReactNode {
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
        webkitdirectory={picksFolder ? "" : undefined}
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) void onPick(bundlesOf([...target.files]));
          // Or the same file could not be picked twice.
          target.value = "";
        }}
      />
    </>
  );
}
