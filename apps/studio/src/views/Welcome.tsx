import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { EXAMPLES, expectExample, openExample } from "../stores/examples.ts";
import { useSession } from "../stores/session.ts";
import { JobSwitch } from "./JobSwitch.tsx";
import { OpenButton } from "./OpenButton.tsx";
import "./Welcome.css";

const INVITATIONS = {
  rescale: "Drop one clip or several here, a folder of PNG or JPEG frames, or a small video that you exported before.",
  fit: "Drop a clip here, and name the size of file that you need.",
  upscale: "Drop any small video here, to enlarge it.",
  files: "Drop a source and any number of its encodes here, to score them. The largest file is taken as the source.",
};

export function Welcome(): ReactNode {
  const job = useSession((session) => session.choices.job);
  return (
    <main className="welcome">
      <h2>Shrink a video with a neural network, send it through a real codec, and see how well it restores.</h2>
      <div className="welcome-drop">
        <svg viewBox="0 0 300 64" width="300" aria-hidden>
          <rect x="1" y="5" width="96" height="54" rx="4" />
          <path d="M107 32h20m-6-6 6 6-6 6M173 32h20m-6-6 6 6-6 6" />
          <rect x="138" y="25" width="24" height="14" rx="2" className="small" />
          <rect x="203" y="5" width="96" height="54" rx="4" />
        </svg>
        <JobSwitch />
        <p>{INVITATIONS[job]}</p>
        <div>
          <OpenButton label="Choose a clip" className="primary" />
          <OpenButton label="Choose a folder" picksFolder />
        </div>
      </div>
      <section className="examples" aria-label="Examples">
        {EXAMPLES.map((example) => (
          <button key={example.title} type="button" onPointerEnter={expectExample} onClick={() => openExample(example)}>
            <strong>
              <Play size={14} aria-hidden /> {example.title}
            </strong>
            <small>{example.summary}</small>
          </button>
        ))}
      </section>
      <p>Everything runs on this computer. Nothing is uploaded.</p>
    </main>
  );
}
