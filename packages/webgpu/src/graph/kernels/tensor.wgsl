// Shared by every kernel of a graph. All tensors lie in one arena, as planes that hold four channels of one frame.
// A kernel finds a channel through a table, so that joining, splitting and broadcasting move no data.

struct View {
  size: vec2u,
  channels: u32,
  // Where its planes start in `tables`, frame after frame.
  table: u32,
}

struct Params {
  output: View,
  first: View,
  second: View,
  // The third input, or the second output.
  third: View,
  // What these mean is the kernel's business.
  codes: vec4u,
  numbers: vec2f,
  // A long launch is dispatched in slices.
  first_layer: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
// `Stored` is four f32 or four f16. All arithmetic is in f32.
@group(0) @binding(1) var<storage, read_write> arena: array<Stored>;
// For each channel of a plane: where its first pixel is, counted in floats. Past the last channel is anything finite.
@group(0) @binding(2) var<storage> tables: array<vec4u>;

struct Plane {
  places: vec4u,
  size: vec2u,
  // It is one plane of the arena, in order.
  whole: bool,
}

fn planes_of(view: View) -> u32 {
  return (view.channels + 3) / 4;
}

// Counted over all frames.
fn plane_of(view: View, index: u32) -> Plane {
  let places = tables[view.table + index];
  return Plane(places, view.size, all(places == vec4u(places.x & ~3u) + vec4u(0, 1, 2, 3)));
}

fn float_at(place: u32, pixel: u32) -> f32 {
  return f32(arena[(place >> 2) + pixel][place & 3]);
}

fn read(plane: Plane, at: vec2u) -> vec4f {
  let pixel = at.y * plane.size.x + at.x;
  let places = plane.places;
  if (plane.whole) { return vec4f(arena[(places.x >> 2) + pixel]); }
  return vec4f(float_at(places.x, pixel), float_at(places.y, pixel), float_at(places.z, pixel), float_at(places.w, pixel));
}

fn read_channel(view: View, frame: u32, channel: u32, at: vec2u) -> f32 {
  return float_at(tables[view.table + frame * planes_of(view) + (channel >> 2)][channel & 3], at.y * view.size.x + at.x);
}

// An output's planes are always whole.
fn write(plane: Plane, at: vec2u, value: vec4f) {
  arena[(plane.places.x >> 2) + at.y * plane.size.x + at.x] = Stored(value);
}

fn layer_of(id: vec3u) -> u32 {
  return params.first_layer + id.z;
}

fn used_lanes(view: View, plane: u32) -> vec4<bool> {
  return 4 * (plane % planes_of(view)) + vec4u(0, 1, 2, 3) < vec4u(view.channels);
}

// In the order of MAP_OPS.
const IDENTITY = 0;
const ADD = 1;
const SUB = 2;
const MUL = 3;
const DIV = 4;
const LEAKY_RELU = 5;
const SIGMOID = 6;
const TANH = 7;
const EXP = 8;
const SQRT = 9;
const SIN = 10;
const CLIP = 11;

fn combine(op: u32, a: vec4f, b: vec4f) -> vec4f {
  switch (op) {
    case ADD: { return a + b; }
    case SUB: { return a - b; }
    case MUL: { return a * b; }
    case DIV, default: { return a / b; }
  }
}

// WGSL's own need be good to only 11 bits.
fn sine(angle: vec4f) -> vec4f {
  let turns = angle / 6.283185307 - round(angle / 6.283185307);
  let x = 6.283185307 * sign(turns) * (0.25 - abs(abs(turns) - 0.25));
  let s = x * x;
  return x * (1 - s / 6 * (1 - s / 20 * (1 - s / 42 * (1 - s / 72 * (1 - s / 110)))));
}

// `params.numbers` holds the leaky ReLU's slope, or the ends of a clip.
fn activate(op: u32, a: vec4f) -> vec4f {
  switch (op) {
    case LEAKY_RELU: { return select(a * params.numbers.x, a, a >= vec4f(0)); }
    // Unclamped, exp and some GPUs' tanh overflow, and what follows is then undefined.
    case SIGMOID: { return 1 / (1 + exp(min(-a, vec4f(60)))); }
    case TANH: { return tanh(clamp(a, vec4f(-15), vec4f(15))); }
    case EXP: { return exp(a); }
    case SQRT: { return sqrt(a); }
    case SIN: { return sine(a); }
    case CLIP: { return min(max(a, params.numbers.xxxx), params.numbers.yyyy); }
    case IDENTITY, default: { return a; }
  }
}
