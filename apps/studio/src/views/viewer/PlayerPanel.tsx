import { createElement, type ReactNode, useEffect, useState } from "react";
import { enter } from "../../stores/curves.ts";
import { PLAYER_URL } from "../../stores/player.ts";
import { useSession } from "../../stores/session.ts";

/** The open export in the player, as viewers will see it. */
export function PlayerPanel(): ReactNode {
  const input = useSession((session) => session.input);
  const [src, setSrc] = useState<string>();
  const [plain, setPlain] = useState(false);
  const [message, setMessage] = useState("");

  // Compare decodes what the browser cannot.
  const giveUp = (): void => enter("compare");

  useEffect(() => {
    const url = URL.createObjectURL(input as File);
    import(/* @vite-ignore */ PLAYER_URL).then(
      () => setSrc(url),
      () => enter("compare"),
    );
    return () => URL.revokeObjectURL(url);
  }, [input]);

  return (
    <section className="player-panel" aria-label="Player">
      {src &&
        createElement("rescale-video", {
          src,
          plain,
          controls: true,
          autoplay: true,
          loop: true,
          playsInline: true,
          onerror: giveUp,
          onloadedmetadata: ({ target }: { target: HTMLVideoElement }) => target.videoWidth === 0 && giveUp(),
          onrestorationchange: ({ detail }: CustomEvent<{ message: string }>) => setMessage(detail.message),
        })}
      <p>
        <label className="choice">
          <input type="checkbox" checked={!plain} onChange={() => setPlain(!plain)} /> Restore
        </label>
        <span role="status">{message}</span>
      </p>
    </section>
  );
}
