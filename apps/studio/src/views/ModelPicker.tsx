import { CODEC_LABELS, formatDuration, labelOf, labelWithScale } from "@rescale/analysis/text";
import type { CodecName } from "@rescale/core/media";
import { exactNameOf, isUpscaler, type ModelInfo, shortNameOf } from "@rescale/core/model";
import { Trash2 } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { useListedModels } from "../stores/listed-models.ts";
import { byPurpose } from "../stores/model-names.ts";
import { removePackage, usePackages } from "../stores/packages.ts";
import { type Choices, choose, useSession } from "../stores/session.ts";
import { useTimeEstimates } from "../stores/time-estimates.ts";
import { Dialog, Table } from "./Dialog.tsx";
import { IconButton } from "./IconButton.tsx";
import { OpenButton } from "./OpenButton.tsx";

const close = (): void => usePackages.setState({ picking: false });

/** Undefined unless the model is of no use with the codec that is set. */
function neededCodec(info: ModelInfo, { codec }: Choices): CodecName | undefined {
  if (isUpscaler(info)) return undefined;
  const { trainedFor } = info;
  if (codec === "lossless") return trainedFor === "lossy" ? "hevc" : undefined;
  return trainedFor === "lossless" ? "lossless" : undefined;
}

const upscalesWith = (info: ModelInfo, { job }: Choices): boolean => job === "upscale" && isUpscaler(info);

function use(info: ModelInfo, choices: Choices): void {
  const name = shortNameOf(info);
  if (upscalesWith(info, choices)) choose({ upscaler: name });
  else choose({ job: "rescale", model: name, codec: neededCodec(info, choices) ?? choices.codec });
  close();
}

const kilo = (macs: number): string => (macs / 1000).toLocaleString("en", { maximumSignificantDigits: 3 });

function ModelRow({ model, isAdded, seconds }: { model: ModelInfo; isAdded: boolean; seconds?: number }): ReactNode {
  const choices = useSession((session) => session.choices);
  const inUse =
    shortNameOf(model) ===
    (upscalesWith(model, choices) ? choices.upscaler : choices.job === "rescale" && choices.model);
  const codec = neededCodec(model, choices);
  return (
    <tr aria-current={inUse}>
      <th scope="row">
        {labelWithScale(model)} <small>{model.summary}</small>
      </th>
      <td>{model.score ?? "Not measured"}</td>
      <td className="figure" data-label="kMAC a pixel, down / up: ">
        {kilo(model.shrinker.macsPerPixel)} / {kilo(model.restorer.macsPerPixel)}
      </td>
      <td className="figure" data-label="Whole clip: ">
        {seconds === undefined ? "–" : `about ${formatDuration(seconds)}`}
      </td>
      <td className="figure">
        {isAdded && (
          <IconButton label={`Remove ${labelOf(model)}`} icon={Trash2} onClick={() => removePackage(model)} />
        )}
        <button
          type="button"
          aria-label={`${inUse ? "In use:" : "Use"} ${labelOf(model)}`}
          disabled={inUse}
          onClick={() => use(model, choices)}
        >
          {inUse ? "In use" : "Use"}
        </button>
        {!inUse && codec && <small>Sets the codec to {CODEC_LABELS[codec]}</small>}
      </td>
    </tr>
  );
}

function ModelRows(): ReactNode {
  const offered = useListedModels().filter(({ hash }) => hash !== null);
  const added = usePackages((packages) => packages.added);
  const seconds = useTimeEstimates();
  const isAdded = ({ id, version }: ModelInfo): boolean =>
    added.some((other) => other.id === id && other.version === version);
  const groups = byPurpose(offered.filter((model) => !isAdded(model)));
  if (added.length > 0) groups.unshift(["Added by you", offered.filter(isAdded)]);
  return groups.map(([heading, models]) => (
    <Fragment key={heading}>
      <tr className="group">
        <th scope="colgroup" colSpan={5}>
          {heading}
        </th>
      </tr>
      {models.map((model) => (
        <ModelRow
          key={exactNameOf(model)}
          model={model}
          isAdded={isAdded(model)}
          seconds={seconds[shortNameOf(model)]}
        />
      ))}
    </Fragment>
  ));
}

export function ModelPicker(): ReactNode {
  const { picking, listsOlder } = usePackages();
  const add = <OpenButton label="Add a package or network" accept=".zip,.json,.onnx" />;
  return (
    <Dialog title="Models" label="All models" shown={picking} onClose={close} actions={add}>
      <Table heading={["Model", "Measured PSNR", "kMAC a pixel, down / up", "Whole clip", "Choice"]}>
        <ModelRows />
      </Table>
      <label className="choice">
        <input
          type="checkbox"
          checked={listsOlder}
          onChange={() => usePackages.setState({ listsOlder: !listsOlder })}
        />{" "}
        List older versions too
      </label>
      <p className="hint">
        Shipped models are scored on six evaluation clips; an added package speaks for itself. It is kept in this
        browser.
      </p>
    </Dialog>
  );
}
