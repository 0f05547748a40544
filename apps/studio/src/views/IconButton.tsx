import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";

interface Props extends ComponentProps<"button"> {
  label: string;
  icon: LucideIcon;
}

export function IconButton({ label, icon: Icon, ...button }: Props): ReactNode {
  return (
    <button type="button" className="icon" aria-label={label} title={label} {...button}>
      <Icon size={16} aria-hidden />
    </button>
  );
}
