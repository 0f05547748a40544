import { formatDuration, type ModelInfo, nameWithScale } from "@rescale/core";
import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useForecasts } from "../stores/forecasts.ts";
import { removePackage, usePackages } from "../stores/packages.ts";
import { choose, useSession } from "../stores/session.ts";
import { Dialog, Table } from "./Dialog.tsx";
import { IconButton } from "./IconButton.tsx";
import { OpenButton } from "./OpenButton.tsx";

const close = (): void => usePackages.setState({ picking: false });

function use({ id, job, trainedFor }: ModelInfo): void {
  const { codec } = useSession.getState().choices;
  const lossy = codec === "lossless" ? "hevc" : codec;
  choose({ model: id, codec: trainedFor === "lossless" || job === "upscale" ? "lossless" : lossy });
  close();
}

const kilo = (macs: number): string => (macs / 1000).toLocaleString("en", { maximumSignificantDigits: 3 });

function ModelRows(): ReactNode {
  const offered = useSession((session) => session.models).filter(({ hash }) => hash !== null);
  const added = usePackages((packages) => packages.added);
  const chosen = useSession((session) => session.choices.model);
  const seconds = useForecasts();
  const isAmong = (models: ModelInfo[], { hash }: ModelInfo): boolean => models.some((other) => other.hash === hash);
  return [...added, ...offered.filter((model) => !isAmong(added, model))].map((model) => {
    // A newer version stands in for an older one, which stays to restore what it made.
    const isNewest = isAmong(offered, model);
    const inUse = isNewest && model.id === chosen;
    const time = isNewest ? seconds[model.id] : undefined;
    return (
      <tr key={model.hash} aria-current={inUse}>
        <th scope="row">
          {nameWithScale(model)} <small>{model.summary}</small>
        </th>
        <td>{model.score ?? "Not measured"}</td>
        <td className="figure">
          {kilo(model.macsPerPixel.down)} / {kilo(model.macsPerPixel.up)}
        </td>
        <td className="figure">{time === undefined ? "–" : `about ${formatDuration(time)}`}</td>
        <td className="figure">
          {isAmong(added, model) && (
            <IconButton label={`Remove ${model.label}`} icon={Trash2} onClick={() => removePackage(model)} />
          )}
          <button
            type="button"
            aria-label={`${inUse ? "In use:" : "Use"} ${model.label}`}
            disabled={!isNewest || inUse}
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
  const add = <OpenButton label="Add a package" accept=".zip,.json,.onnx" />;
  return (
    <Dialog title="Models" label="All models" shown={picking} onClose={close} actions={add}>
      <Table heading={["Model", "Measured PSNR", "kMAC a pixel, down / up", "This clip", "Choice"]}>
        <ModelRows />
      </Table>
      <p className="hint">
        Shipped models are scored on six held-out clips; an added package speaks for itself. It is kept in this browser.
      </p>
    </Dialog>
  );
}
