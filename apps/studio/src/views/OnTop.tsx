import type { ReactNode } from "react";
import { createPortal } from "react-dom";
import { useOpenDialogs } from "./Dialog.tsx";

/** A modal dialog covers the rest of the page and makes it inert, so what must be seen goes into the topmost one. */
export function OnTop({ children }: { children: ReactNode }): ReactNode {
  const top = useOpenDialogs((dialogs) => dialogs.at(-1));
  return top ? createPortal(children, top) : children;
}
