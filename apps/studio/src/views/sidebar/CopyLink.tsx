import { Check, Link } from "lucide-react";
import { type ReactNode, useState } from "react";
import { linkToChoices } from "../../stores/remember.ts";
import { showProblem, useSession } from "../../stores/session.ts";
import { IconButton } from "../IconButton.tsx";

export function CopyLink(): ReactNode {
  const choices = useSession((session) => session.choices);
  const [copied, setCopied] = useState<typeof choices>();
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(linkToChoices()).then(
      () => setCopied(choices),
      () => showProblem(`the browser refused to copy. The link is ${linkToChoices()} `),
    );
  return copied === choices ? (
    <IconButton label="The link is copied" icon={Check} onClick={copy} />
  ) : (
    <IconButton label="Copy a link to these settings" icon={Link} onClick={copy} />
  );
}
