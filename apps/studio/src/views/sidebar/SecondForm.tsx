import { frameCount, sameSize } from "@rescale/core/video";
import { X } from "lucide-react";
import { type ReactNode, useId } from "react";
import type { OpenClip } from "../../engine/protocol.ts";
import { openAsSecond } from "../../stores/open.ts";
import { offsetSecond, removeSecond, useSecond } from "../../stores/second.ts";
import { IconButton } from "../IconButton.tsx";
import { OpenButton } from "../OpenButton.tsx";

export function SecondForm({ clip: { video } }: { clip: OpenClip }): ReactNode {
  const { second } = useSecond();
  const id = useId();
  if (!second) {
    return (
      <section>
        <OpenButton label="Add a second file as a side" onPick={openAsSecond} />
      </section>
    );
  }
  const frames = frameCount(video.timing);
  return (
    <section>
      <header>
        <h2>Second file</h2>
        <IconButton label="Remove the second file" icon={X} onClick={removeSecond} />
      </header>
      <p className="hint">
        <bdi>{second.name}</bdi> is paired with the clip by frame number.
        {second.frames !== frames && ` It has ${second.frames} frames, and the clip ${frames}.`}
        {!sameSize(second, video.format) && ` It is ${second.width}×${second.height}, and shown through Lanczos.`}
      </p>
      <div className="field">
        <label htmlFor={id}>Offset</label>
        <input
          key={second.name}
          id={id}
          type="number"
          title="Added to the clip's frame number"
          defaultValue={0}
          onChange={({ target }) => offsetSecond(Math.trunc(target.valueAsNumber) || 0)}
        />
      </div>
    </section>
  );
}
