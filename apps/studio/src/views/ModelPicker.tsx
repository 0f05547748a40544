import { CODEC_LABELS, formatDuration, labelOf, labelWithScale } from "@rescale/analysis/text";
import type { CodecName } from "@rescale/core/media";
import { exactNameOf, isUpscaler, type ModelInfo, shortNameOf } from "@rescale/core/model";
import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { AddedModel } from "../engine/protocol.ts";
import { useListedModels } from "../stores/listed-models.ts";
import { byPurpose } from "../stores/model-names.ts";
import { type Removal, removeModel, undoRemoval, usePackages } from "../stores/packages.ts";
import { type Choices, choose, showProblem, useSession } from "../stores/session.ts";
import { useTimeEstimates } from "../stores/time-estimates.ts";
import { Dialog, Table } from "./Dialog.tsx";
import { IconButton } from "./IconButton.tsx";
import { sentence } from "./labels.ts";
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

/** What tells it from another of the same name. */
function describeOrigin({ info, addedAt }: AddedModel): string {
  const when = addedAt && new Date(addedAt).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  return `Hash ${info.hash?.slice(0, 12)}${when ? `, added ${when}` : ""}`;
}

function ModelRow({ model, added, seconds }: { model: ModelInfo; added?: AddedModel; seconds?: number }): ReactNode {
  const choices = useSession((session) => session.choices);
  const inUse =
    shortNameOf(model) ===
    (upscalesWith(model, choices) ? choices.upscaler : choices.job === "rescale" && choices.model);
  const codec = neededCodec(model, choices);
  return (
    <tr aria-current={inUse}>
      <th scope="row">
        {labelWithScale(model)} <small>{model.summary}</small> {added && <small>{describeOrigin(added)}</small>}
        {added?.notes?.map((note) => (
          <small key={note} className="warning">
            {sentence(note)}
          </small>
        ))}
      </th>
      <td>{model.score ?? "Not measured"}</td>
      <td className="figure" data-label="kMAC a pixel, down / up: ">
        {kilo(model.shrinker.macsPerPixel)} / {kilo(model.restorer.macsPerPixel)}
      </td>
      <td className="figure" data-label="Whole clip: ">
        {seconds === undefined ? "–" : `about ${formatDuration(seconds)}`}
      </td>
      <td className="figure">
        {added && (
          <IconButton
            label={`Remove ${labelOf(model)}`}
            icon={Trash2}
            onClick={() => removeModel(added).catch(showProblem)}
          />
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

function RemovedRow({ removal }: { removal: Removal }): ReactNode {
  const label = labelOf(removal.info);
  return (
    <tr className="removed">
      <td colSpan={4}>
        Removed <bdi>{label}</bdi>
      </td>
      <td>
        <button
          type="button"
          aria-label={`Undo removing ${label}`}
          onClick={() => undoRemoval(removal).catch(showProblem)}
        >
          Undo
        </button>
      </td>
    </tr>
  );
}

function Group({ heading, children }: { heading: string; children: ReactNode }): ReactNode {
  return (
    <>
      <tr className="group">
        <th scope="colgroup" colSpan={5}>
          {heading}
        </th>
      </tr>
      {children}
    </>
  );
}

function ModelRows(): ReactNode {
  const { added, removed } = usePackages();
  const isAdded = ({ id, version }: ModelInfo): boolean =>
    added.some(({ info }) => info.id === id && info.version === version);
  const shipped = useListedModels().filter((info) => info.hash !== null && !isAdded(info));
  const seconds = useTimeEstimates();
  // A removed one keeps its place, so that Undo is where Remove was.
  const own = [...added, ...removed].sort((a, b) => (b.addedAt ?? 0) - (a.addedAt ?? 0) || a.key.localeCompare(b.key));
  const rowOf = (model: ModelInfo, entry?: AddedModel): ReactNode => (
    <ModelRow key={exactNameOf(model)} model={model} added={entry} seconds={seconds[shortNameOf(model)]} />
  );
  return (
    <>
      {own.length > 0 && (
        <Group heading="Added by you">
          {own.map((one: AddedModel | Removal) =>
            "stored" in one ? <RemovedRow key={one.key} removal={one} /> : rowOf(one.info, one),
          )}
        </Group>
      )}
      {byPurpose(shipped).map(([heading, models]) => (
        <Group key={heading} heading={heading}>
          {models.map((model) => rowOf(model))}
        </Group>
      ))}
    </>
  );
}

export function ModelPicker(): ReactNode {
  const { picking, listsOlder } = usePackages();
  const add = <OpenButton label="Add a package or network" />;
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
