import { X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { create } from "zustand";
import "./Dialog.css";
import { IconButton } from "./IconButton.tsx";

interface Props {
  title: string;
  label?: string;
  shown: boolean;
  /** Without it, the dialog stays. */
  onClose?(): void;
  actions?: ReactNode;
  isSmall?: boolean;
  children: ReactNode;
}

/** The topmost is the last. */
export const useOpenDialogs = create<HTMLDialogElement[]>(() => []);

export function Dialog({ title, label = title, shown, onClose, actions, isSmall, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const own = dialog.current;
    if (!shown || !own) return own?.close();
    own.showModal();
    useOpenDialogs.setState((open) => [...open, own], true);
    return () => useOpenDialogs.setState((open) => open.filter((other) => other !== own), true);
  }, [shown]);
  function closed(): void {
    // The event comes late, and the dialog may be showing its next matter by then.
    if (dialog.current?.open || !shown) return;
    // A second Escape closes a dialog whatever the page says.
    if (onClose) onClose();
    else dialog.current?.showModal();
  }
  return (
    <dialog ref={dialog} className={isSmall ? "dialog small" : "dialog"} aria-label={label} onClose={closed}>
      {shown && (
        <>
          <header>
            <h2>{title}</h2>
            {actions}
            <IconButton label="Close" icon={X} disabled={!onClose} onClick={onClose} />
          </header>
          {children}
        </>
      )}
    </dialog>
  );
}

export function Table({ heading, children }: { heading: string[]; children: ReactNode }): ReactNode {
  return (
    <table>
      <thead>
        <tr>
          {heading.map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
