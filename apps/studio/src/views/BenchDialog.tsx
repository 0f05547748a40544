import { isSameModel, shortNameOf } from "@rescale/core/model";
import { Check, Copy } from "lucide-react";
import { type ReactNode, useState } from "react";
import { startBench, stopBench, useBench } from "../stores/bench.ts";
import { useListedModels } from "../stores/listed-models.ts";
import { usePackages } from "../stores/packages.ts";
import { showProblem } from "../stores/session.ts";
import { Dialog, Table } from "./Dialog.tsx";
import { sentence } from "./labels.ts";

const ALL = "";

function close(): void {
  stopBench();
  useBench.setState({ shown: false });
}

export function BenchDialog(): ReactNode {
  const { shown, worker, rows, table, error } = useBench();
  const added = usePackages((packages) => packages.added);
  const models = useListedModels();
  const shipped = models
    .filter((info) => info.hash && !added.some((other) => isSameModel(other.info, info)))
    .map(shortNameOf);
  const [chosen, setChosen] = useState(ALL);
  const [copied, setCopied] = useState<unknown>();
  const Icon = copied === rows ? Check : Copy;
  const copy = () =>
    navigator.clipboard.writeText(JSON.stringify(rows, null, 2)).then(() => setCopied(rows), showProblem);
  const actions = (
    <>
      <select aria-label="Model to time" value={chosen} onChange={({ target }) => setChosen(target.value)}>
        {[ALL, ...shipped].map((name) => (
          <option key={name} value={name}>
            {name || "Every shipped model"}
          </option>
        ))}
      </select>
      <button
        type="button"
        className="primary"
        onClick={() => (worker ? stopBench() : startBench(chosen ? [chosen] : shipped))}
      >
        {worker ? "Stop" : "Run"}
      </button>
      <button type="button" disabled={rows.length === 0} onClick={copy}>
        <Icon size={16} aria-hidden /> Copy the result
      </button>
    </>
  );
  const [heading, ...cells] = table;
  const devices = [...new Set(rows.map(({ device }) => device))];
  return (
    <Dialog title="Benchmark" shown={shown} onClose={close} actions={actions}>
      <p className="hint">
        Each model's networks take the same group of frames down and up: in our WGSL kernels, in onnxruntime on WebGPU,
        and in onnxruntime on the CPU. Without WebGPU, only the last runs.
      </p>
      {heading && (
        <Table heading={heading}>
          {cells.map((row) => (
            <tr key={row[0] + row[1]}>
              {row.map((cell, column) => (
                <td key={heading[column]} className={column < row.length - 1 ? "figure" : undefined}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      )}
      <p className="hint" role="status">
        {[worker && "Running…", devices.join("; ")].filter(Boolean).join(" ")}
      </p>
      {error && <p role="alert">{sentence(error)}</p>}
    </Dialog>
  );
}
