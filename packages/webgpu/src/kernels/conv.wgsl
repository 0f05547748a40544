// A convolution with all that follows it: bias, activation, and the gate, residual sum or coupling update.
// A thread computes 4 pixels of a row in 8 channels, so each weight that it loads is used four times.

// 1 or 3.
override KERNEL: i32;
override INPUT_PLANES: u32;
override OUTPUT_PLANES: u32;
override REPEAT_EDGES: bool;
override SIGMOID: bool;
// Of the leaky ReLU; 1 for none.
override NEGATIVE_SLOPE: f32;

const ADD = 1;
const SUBTRACT = 2;
const MULTIPLY = 3;

struct Params {
  size: vec2u,
  // A large convolution is dispatched in slices, each of one frame and one pair of output planes.
  first_slice: u32,
  // What the result does to `other`; 0 for nothing.
  combine: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<vec4f>;
@group(0) @binding(2) var<storage> other: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> output: array<vec4f>;
// [output pair][input plane][row][column][2]
@group(0) @binding(4) var<storage> weights: array<mat4x4f>;
@group(0) @binding(5) var<storage> biases: array<vec4f>;

fn load(plane: u32, x: i32, y: i32) -> vec4f {
  let at = vec2i(x, y);
  let inside = clamp(at, vec2i(0), vec2i(params.size) - 1);
  let value = input[index_of(params.size, vec2u(inside), plane)];
  return select(vec4f(0), value, REPEAT_EDGES | all(at == inside));
}

fn store(plane: u32, corner: vec2u, pixels: mat4x4f) {
  for (var pixel = 0u; pixel < min(4, params.size.x - corner.x); pixel++) {
    let at = index_of(params.size, corner, plane) + pixel;
    var value = select(pixels[pixel] * NEGATIVE_SLOPE, pixels[pixel], pixels[pixel] >= vec4f(0));
    if (SIGMOID) { value = sigmoid(value); }
    if (params.combine == ADD) { value = other[at] + value; }
    if (params.combine == SUBTRACT) { value = other[at] - value; }
    if (params.combine == MULTIPLY) { value = other[at] * value; }
    output[at] = value;
  }
}

@compute @workgroup_size(8, 8)
fn conv(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  let corner = vec2u(4 * id.x, id.y);
  if (any(corner >= params.size)) { return; }
  let pairs = (OUTPUT_PLANES + 1) / 2;
  let frame = (params.first_slice + workgroup.z) / pairs;
  let pair = (params.first_slice + workgroup.z) % pairs;
  let origin = vec2i(corner) - KERNEL / 2;

  // Each column is a pixel.
  var first = mat4x4f(biases[2 * pair], biases[2 * pair], biases[2 * pair], biases[2 * pair]);
  var second = mat4x4f(biases[2 * pair + 1], biases[2 * pair + 1], biases[2 * pair + 1], biases[2 * pair + 1]);
  var weight = 2 * pair * INPUT_PLANES * u32(KERNEL * KERNEL);
  for (var plane = frame * INPUT_PLANES; plane < (frame + 1) * INPUT_PLANES; plane++) {
    for (var y = origin.y; y < origin.y + KERNEL; y++) {
      let x = origin.x;
      let left = mat4x4f(load(plane, x, y), load(plane, x + 1, y), load(plane, x + 2, y), load(plane, x + 3, y));
      if (KERNEL == 1) {
        first += weights[weight] * left;
        if (OUTPUT_PLANES > 1) { second += weights[weight + 1] * left; }
      } else {
        let middle = mat4x4f(left[1], left[2], left[3], load(plane, x + 4, y));
        let right = mat4x4f(left[2], left[3], middle[3], load(plane, x + 5, y));
        first += weights[weight] * left + weights[weight + 2] * middle + weights[weight + 4] * right;
        if (OUTPUT_PLANES > 1) {
          second += weights[weight + 1] * left + weights[weight + 3] * middle + weights[weight + 5] * right;
        }
      }
      weight += 2 * u32(KERNEL);
    }
  }

  store(frame * OUTPUT_PLANES + 2 * pair, corner, first);
  if (2 * pair + 1 < OUTPUT_PLANES) { store(frame * OUTPUT_PLANES + 2 * pair + 1, corner, second); }
}
