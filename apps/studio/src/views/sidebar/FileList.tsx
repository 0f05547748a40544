import { formatScore, METRIC_IDS, METRICS } from "@rescale/analysis/report";
import { formatBytes, formatKbit } from "@rescale/analysis/text";
import { frameCount } from "@rescale/core/video";
import { ArrowUpDown, X } from "lucide-react";
import type { ReactNode } from "react";
import type { EncodeState, FileState, OpenClip } from "../../engine/protocol.ts";
import { alignFile, encodesIn, removeFile } from "../../stores/files.ts";
import { openAsEncodes, swapWithSource } from "../../stores/open.ts";
import { useSession } from "../../stores/session.ts";
import { IconButton } from "../IconButton.tsx";
import { sentence, seriesClass } from "../labels.ts";
import { OpenButton } from "../OpenButton.tsx";
import { AdaptFile } from "./AdaptFile.tsx";
import { NumberField } from "./fields.tsx";

function describeRate({ frames, scores, result }: EncodeState): string {
  if (!result) return frames ? `${scores.filter(Boolean).length} of ${frames.length} frames` : "";
  const { bytes, kbitPerSecond } = result;
  return bytes === null || kbitPerSecond === null ? "" : `${formatBytes(bytes)} · ${formatKbit(kbitPerSecond)} kbit/s`;
}

function EncodeScores({ encode, index }: { encode: EncodeState; index: number }): ReactNode {
  const { label, as, result, notes } = encode;
  return (
    <div className={`encode ${seriesClass(index)}`} data-testid={label}>
      <p>
        <i className="swatch" /> {as === "restored" ? "Restored" : "As played"}
        <small className="rate">{describeRate(encode)}</small>
      </p>
      {result && (
        <dl>
          {METRIC_IDS.filter((metric) => metric in result).map((metric) => (
            <div key={metric}>
              <dt>{METRICS[metric].name}</dt>
              <dd>{formatScore(result[metric], metric)}</dd>
            </div>
          ))}
        </dl>
      )}
      {notes.map((note) => (
        <p key={note} className="warning">
          {sentence(note)}
        </p>
      ))}
    </div>
  );
}

function FileSection({ file, clip, all }: { file: FileState; clip: OpenClip; all: EncodeState[] }): ReactNode {
  const { id, name, offset, encodes } = file;
  const isExport = encodes.some(({ as }) => as === "restored");
  return (
    <section className="file">
      <header>
        <h2>
          <bdi title={name}>{name}</bdi>
        </h2>
        {!isExport && (
          <IconButton label={`Make ${name} the source`} icon={ArrowUpDown} onClick={() => swapWithSource(file)} />
        )}
        <IconButton label={`Remove ${name}`} icon={X} onClick={() => removeFile(id)} />
      </header>
      <NumberField
        label="Offset"
        unit="frames"
        placeholder="searching"
        value={offset}
        range={[-frameCount(clip.video.timing)]}
        onChange={(chosen) => alignFile(id, chosen)}
      />
      {encodes.map((encode) => (
        <EncodeScores key={encode.side} encode={encode} index={all.indexOf(encode)} />
      ))}
      <AdaptFile id={id} name={name} />
    </section>
  );
}

const LAST = Number.MAX_SAFE_INTEGER;

const bestFirst = (a: FileState, b: FileState): number => (a.rank ?? LAST) - (b.rank ?? LAST);

/** The files that are compared with the source, each with its offset, its means and its notes. */
export function FileList({ clip }: { clip: OpenClip }): ReactNode {
  const compared = useSession((session) => session.status.compared);
  const encodes = encodesIn(compared);
  return (
    <>
      <section>
        <OpenButton label="Add files to compare" onPick={openAsEncodes} />
        {encodes.length === 0 && (
          <p className="hint">Each encode of this clip is scored against it. You can also drop them on this side.</p>
        )}
        <p className="verdict" role="status">
          {compared?.summary}
        </p>
        {compared?.notes.map((note) => (
          <p key={note} className="hint">
            {sentence(note)}
          </p>
        ))}
      </section>
      {compared?.files.toSorted(bestFirst).map((file) => (
        <FileSection key={file.id} file={file} clip={clip} all={encodes} />
      ))}
    </>
  );
}
