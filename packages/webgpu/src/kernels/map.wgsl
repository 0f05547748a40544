// An operation on each value, or on each pair. An operand with one frame, channel, row or column is broadcast.

// In the order of MAP_OPS.
const ADD = 0;
const SUB = 1;
const MUL = 2;
const DIV = 3;
const LEAKY_RELU = 4;
const SIGMOID = 5;
const TANH = 6;
const EXP = 7;
const SQRT = 8;
const CLIP = 9;

struct Params {
  output: Shape,
  first: Shape,
  second: Shape,
  // The leaky ReLU's slope, or the ends of a clip.
  numbers: vec2f,
  op: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> first: array<vec4f>;
@group(0) @binding(2) var<storage> second: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> output: array<vec4f>;

fn broadcast_index(shape: Shape, id: vec3u) -> u32 {
  let planes = planes_of(params.output.channels);
  let own = planes_of(shape.channels);
  let plane = min(id.z / planes, shape.frames - 1) * own + min(id.z % planes, own - 1);
  return index_of(shape.size, min(id.xy, shape.size - 1), plane);
}

fn apply(a: vec4f, b: vec4f) -> vec4f {
  switch (params.op) {
    case ADD: { return a + b; }
    case SUB: { return a - b; }
    case MUL: { return a * b; }
    case DIV: { return a / b; }
    case LEAKY_RELU: { return select(a * params.numbers.x, a, a >= vec4f(0)); }
    case SIGMOID: { return sigmoid(a); }
    // Some GPUs overflow inside tanh.
    case TANH: { return tanh(clamp(a, vec4f(-15), vec4f(15))); }
    case EXP: { return exp(a); }
    case SQRT: { return sqrt(a); }
    case CLIP, default: { return min(max(a, params.numbers.xxxx), params.numbers.yyyy); }
  }
}

@compute @workgroup_size(8, 8)
fn map(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let a = first[broadcast_index(params.first, id)];
  let b = second[broadcast_index(params.second, id)];
  let value = apply(select(a, a.xxxx, params.first.channels == 1), select(b, b.xxxx, params.second.channels == 1));
  let lanes = used_lanes(id.z % planes_of(params.output.channels), params.output.channels);
  output[index_of(params.output.size, id.xy, id.z)] = select(vec4f(0), value, lanes);
}
