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
  numbers: vec4f,
  // A long launch is dispatched in slices.
  first_layer: u32,
  // Where what the launch has put in `tables` for itself starts.
  own_table: u32,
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

fn own_table(index: u32) -> vec4u {
  return tables[params.own_table + index];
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
