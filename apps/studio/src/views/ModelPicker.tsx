import { formatDuration, labelOf, labelWithScale } from "@rescale/analysis/text";
import { exactNameOf, type ModelInfo, shortNameOf } from "@rescale/core/model";
import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { removePackage, usePackages } from "../stores/packages.ts";
import { choose, useSession } from "../stores/session.ts";
import { useTimeEstimates } from "../stores/time-estimates.ts";
import { Dialog, Table } from "./Dialog.tsx";
import { IconButton } from "./IconButton.tsx";
import { OpenButton } from "./OpenButton.tsx";

const close = (): void => usePackages.setState({ picking: false });

function use(info: ModelInfo): void {
  const { kind, trainedFor } = info;
  const { codec, job } = useSession.getState().choices;
  const lossy = codec === "lossless" ? "hevc" : codec;
  choose({
    job: job === "files" ? "rescale" : job,
    model: shortNameOf(info),
    codec: trainedFor === "lossless" || kind === "upscaler" ? "lossless" : lossy,
  });
  close();
}

const kilo = (macs: number): string => (macs / 1000).toLocaleString("en", { maximumSignificantDigits: 3 });

function ModelRows(): ReactNode {
  const offered = useSession((session) => session.models).filter(({ hash }) => hash !== null);
  const added = usePackages((packages) => packages.added);
  const chosen = useSession((session) => session.choices.model);
  const seconds = useTimeEstimates();
  const isAmong = (models: ModelInfo[], { id, version }: ModelInfo): boolean =>
    models.some((other) => other.id === id && other.version === version);
  return offered
    .toSorted((a, b) => Number(isAmong(added, b)) - Number(isAmong(added, a)))
    .map((model) => {
      const inUse = shortNameOf(model) === chosen;
      const time = seconds[shortNameOf(model)];
      return (
        <tr key={exactNameOf(model)} aria-current={inUse}>
          <th scope="row">
            {labelWithScale(model)} <small>{model.summary}</small>
          </th>
          <td>{model.score ?? "Not measured"}</td>
          <td className="figure">
            {kilo(model.macsPerPixel.down)} / {kilo(model.macsPerPixel.up)}
          </td>
          <td className="figure">{time === undefined ? "–" : `about ${formatDuration(time)}`}</td>
          <td className="figure">
            {isAmong(added, model) && (
              <IconButton label={`Remove ${labelOf(model)}`} icon={Trash2} onClick={() => removePackage(model)} />
            )}
            <button
              type="button"
              aria-label={`${inUse ? "In use:" : "Use"} ${labelOf(model)}`}
              disabled={inUse}
              onClick={() => use(model)}
            >
              {inUse ? "In use" : "Use"}
            </button>
          </td>
        </tr>
      );
    });
}

export function ModelPicker(): ReactNode {
  const picking = usePackages((packages) => packages.picking);
  const add = <OpenButton label="Add a package or network" accept=".zip,.json,.onnx" />;
  return (
    <Dialog title="Models" label="All models" shown={picking} onClose={close} actions={add}>
      <Table heading={["Model", "Measured PSNR", "kMAC a pixel, down / up", "This clip", "Choice"]}>
        <ModelRows />
      </Table>
      <p className="hint">
        Shipped models are scored on six evaluation clips; an added package speaks for itself. It is kept in this
        browser.
      </p>
    </Dialog>
  );
}
