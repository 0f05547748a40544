// `live` as WGSL, a kernel for each layer. The weights are written into the code, so a kernel loads only its input.

const WIDTH = 16;
const EDGE_CHANNELS = 8;
const CELL_CHANNELS = 6;
const LEAK = 0.1;
const CORRECTION_GAIN = 4 / 255;

/** A cell's features, as 16 halves. */
export const FEATURE_BYTES = 2 * WIDTH;

/** It writes its first buffer, and reads its second. */
export interface Layer {
  code: string;
  buffers: ("cells" | "features" | "inner")[];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const lines = (count: number, line: (index: number) => string): string => upTo(count).map(line).join("\n");
const offsetOf = (tap: number, side = 3): string =>
  `vec2i(${(tap % side) - (side >> 1)}, ${Math.floor(tap / side) - (side >> 1)})`;

/** Features have a margin of one cell that is never written, which is the convolutions' padding with zeros. */
const FEATURES = `
  fn feature_at(cell: vec2i) -> i32 { return 2 * ((cell.y + 1) * (CELLS.x + 2) + cell.x + 1); }
  fn unpack_halves(words: vec2u) -> vec4f { return vec4f(unpack2x16float(words.x), unpack2x16float(words.y)); }
  fn pack_halves(a: vec4f, b: vec4f) -> vec4u {
    return vec4u(pack2x16float(a.xy), pack2x16float(a.zw), pack2x16float(b.xy), pack2x16float(b.zw));
  }
  fn leaky(x: vec4f) -> vec4f { return max(x, ${LEAK} * x); }`;

const kernel = (output: string, input: string, body: string): string => `${FEATURES}
  @group(0) @binding(0) var<storage, read_write> output: array<${output}>;
  @group(0) @binding(1) var<storage> input: array<${input}>;
  @compute @workgroup_size(8, 8) fn main(@builtin(global_invocation_id) id: vec3u) {
    let cell = vec2i(id.xy);
    if (any(cell >= CELLS)) { return; }
    ${body}
  }`;

/** Declares `x0` to `x3`. */
const loadFeatures = (buffer: string, cell: string, activation = ""): string => `
  let low = ${buffer}[feature_at(${cell})];
  let high = ${buffer}[feature_at(${cell}) + 1];
  ${["low.xy", "low.zw", "high.xy", "high.zw"].map((words, index) => `let x${index} = ${activation}(unpack_halves(${words}));`).join("")}`;

const storeFeatures = (activation = ""): string =>
  lines(
    2,
    (half) =>
      `output[feature_at(cell) + ${half}] = pack_halves(${activation}(sum${2 * half}), ${activation}(sum${2 * half + 1}));`,
  );

/** The 5×5 cells around one, which the fixed first layer and the learnt second one see together. */
const WINDOW = lines(
  25,
  (at) => `
  let place${at} = clamp(cell + ${offsetOf(at, 5)}, vec2i(0), CELLS - 1);
  let words${at} = input[place${at}.y * CELLS.x + place${at}.x];
  let luma${at} = unpack4x8unorm(words${at}.x);
  let means${at} = vec3f(dot(luma${at}, vec4f(0.25)), unpack4x8unorm(words${at}.y).xy);`,
);

/** Declares `x0` and `x1`: each sample less its plane's mean over 3×3 cells, then the brightness, and V − U. */
function loadEdges(tap: number): string {
  const inWindow = (own: number): number => 5 * Math.floor(own / 3) + (own % 3);
  const own = inWindow(tap) + 6;
  return `
    let inside = f32(all(place${own} == cell + ${offsetOf(tap)}));
    let mean = (${upTo(9)
      .map((near) => `means${inWindow(tap) + inWindow(near)}`)
      .join(" + ")}) / 9;
    let own = means${own};
    let x0 = inside * (luma${own} - mean.x) * ${255 / 24};
    let x1 = inside * vec4f((own.yz - mean.yz) * ${255 / 12}, own.x - 0.5, own.z - own.y);`;
}

export function layersOf(weights: Float32Array): Layer[] {
  let taken = 0;

  /** The next layer's 3×3 convolution, into `sum0` and so on. */
  function convolve(inputs: number, outputs: number, load: (tap: number) => string): string {
    const filters = taken;
    const biases = taken + 9 * inputs * outputs;
    taken = biases + outputs;
    const four = (run: number, at: (output: number) => number): string =>
      upTo(4)
        .map((lane) => (4 * run + lane < outputs ? weights[at(4 * run + lane)] : 0))
        .join();
    const matrix = (run: number, from: number, tap: number): string =>
      upTo(4)
        .map((lane) => four(run, (output) => filters + 9 * (output * inputs + 4 * from + lane) + tap))
        .join();
    const runs = Math.ceil(outputs / 4);
    const products = (tap: number): string =>
      lines(runs, (run) => lines(inputs / 4, (from) => `sum${run} += mat4x4f(${matrix(run, from, tap)}) * x${from};`));
    return (
      lines(runs, (run) => `var sum${run} = vec4f(${four(run, (output) => biases + output)});`) +
      lines(9, (tap) => `{ ${load(tap)} ${products(tap)} }`)
    );
  }
  const ofFeatures = (outputs: number, activation?: string): string =>
    convolve(WIDTH, outputs, (tap) => loadFeatures("input", `cell + ${offsetOf(tap)}`, activation));
  const addInPlace = `{ ${loadFeatures("output", "cell")} ${lines(4, (run) => `sum${run} += x${run};`)} }`;
  const block = (): Layer[] => [
    { code: kernel("vec4u", "vec4u", ofFeatures(WIDTH) + storeFeatures("leaky")), buffers: ["inner", "features"] },
    {
      code: kernel("vec4u", "vec4u", ofFeatures(WIDTH) + addInPlace + storeFeatures()),
      buffers: ["features", "inner"],
    },
  ];
  const correct = `
    let at = cell.y * CELLS.x + cell.x;
    let plain = output[at];
    output[at] = vec2u(
      pack4x8unorm(unpack4x8unorm(plain.x) + ${CORRECTION_GAIN} * sum0),
      pack4x8unorm(unpack4x8unorm(plain.y) + ${CORRECTION_GAIN} * sum1));`;
  return [
    {
      code: kernel("vec4u", "vec2u", WINDOW + convolve(EDGE_CHANNELS, WIDTH, loadEdges) + storeFeatures()),
      buffers: ["features", "cells"],
    },
    ...block(),
    ...block(),
    { code: kernel("vec2u", "vec4u", ofFeatures(CELL_CHANNELS, "leaky") + correct), buffers: ["cells", "features"] },
  ];
}
