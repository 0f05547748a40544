// Weights that a graph keeps in other files.

import type { Bytes } from "../video/frame.ts";
import { allBytes, type Field, field, fieldsOf, numberIn, textIn, without } from "./protobuf.ts";
import { refusal } from "./refusal.ts";
import { walk } from "./walk.ts";

/** A plain ONNX network. It is plain data, so it can cross to another thread. */
export interface BareNetwork {
  /** Its file's. */
  name: string;
  onnx: Bytes;
  /** The files of its external data, by the names that `dataFilesOf` gives. */
  data?: Map<string, Bytes>;
}

// Fields of a TensorProto.
const NAME = 8;
const RAW_DATA = 9;
const EXTERNAL_DATA = 13;
const DATA_LOCATION = 14;

/** Tensors may share their bytes, but a small file must not grow without bound that way. */
const MAX_SHARING = 4;

interface Place {
  file: string;
  offset: number;
  /** Without it, up to the file's end. */
  length?: number;
}

function placeOf(tensor: Field[], name: string): Place | undefined {
  if (!numberIn(tensor, DATA_LOCATION)) return undefined;
  const pairs = allBytes(tensor, EXTERNAL_DATA).map(fieldsOf);
  const entries = new Map(pairs.map((pair) => [textIn(pair, 1), textIn(pair, 2)]));
  const location = entries.get("location") ?? "";
  const steps = location.split(/[/\\]/).filter((step) => step !== ".");
  if (steps.length === 0 || steps.some((step) => step === "" || step === "..") || /^[a-z]:|\0/i.test(location))
    throw refusal(name, `it asks for weights from "${location}", and they are only read from beside the graph`);
  const length = entries.get("length");
  return {
    file: steps.join("/"),
    offset: Number(entries.get("offset") ?? 0),
    length: length === undefined ? undefined : Number(length),
  };
}

/** Their paths from the graph's folder, none of which leads out of it. */
export function dataFilesOf({ name, onnx }: BareNetwork): string[] {
  const files = new Set<string>();
  walk(onnx, name, {
    tensor(tensor) {
      const place = placeOf(tensor, name);
      if (place) files.add(place.file);
      return undefined;
    },
  });
  return [...files];
}

/** The graph with all its weights inside. */
export function withDataInside({ name, onnx, data = new Map() }: BareNetwork): Bytes {
  let room = MAX_SHARING * [...data.values()].reduce((sum, { length }) => sum + length, 0);
  return walk(onnx, name, {
    tensor(tensor) {
      const place = placeOf(tensor, name);
      if (!place) return undefined;
      const bytes = data.get(place.file);
      if (!bytes) throw refusal(name, `its weights are in ${place.file}, which is missing and must be beside it`);
      const { file, offset, length = bytes.length - offset } = place;
      if (![offset, length, bytes.length - offset - length].every((count) => Number.isInteger(count) && count >= 0))
        throw refusal(
          name,
          `${file} is cut off or belongs to another graph: it has ${bytes.length} bytes, and the tensor ` +
            `${textIn(tensor, NAME)} takes ${length} from byte ${offset} on`,
        );
      room -= length;
      if (room < 0) throw refusal(name, `its tensors take the bytes of ${file} more than ${MAX_SHARING} times over`);
      const rest = without(tensor, RAW_DATA, EXTERNAL_DATA, DATA_LOCATION);
      return [...rest, field(RAW_DATA, bytes.subarray(offset, offset + length))];
    },
  });
}
