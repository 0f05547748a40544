import { X } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import "./Dialog.css";
import { IconButton } from "./IconButton.tsx";

interface Props {
  title: string;
  label?: string;
  shown: boolean;
  /** Without it, the dialog stays. */
  onClose?(): void;
  actions?: ReactNode;
  children: ReactNode;
}

export function Dialog({ title, label = title, shown, onClose, actions, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => (shown ? dialog.current?.showModal() : dialog.current?.close()), [shown]);
  // A second Escape closes a dialog whatever the page says.
  const closed = (): void => (onClose ? onClose() : dialog.current?.showModal());
  return (
    <dialog ref={dialog} className="dialog" aria-label={label} onClose={closed}>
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
