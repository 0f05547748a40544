// Operations that read many values for one: sums along an axis, means over a grid of bins, and softmax.

struct Params {
  input: Shape,
  output_size: vec2u,
  // 1 for a mean, 0 for a sum.
  mean: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> output: array<vec4f>;

// PyTorch's adaptive pooling. With one bin along an axis, and one for each pixel along the other, it reduces that axis.
@compute @workgroup_size(8, 8)
fn pool(@builtin(global_invocation_id) id: vec3u) {
  let size = params.input.size;
  let bins = params.output_size;
  if (any(id.xy >= bins)) { return; }
  let start = id.xy * size / bins;
  let end = ((id.xy + 1) * size + bins - 1) / bins;
  var sum = vec4f(0);
  for (var y = start.y; y < end.y; y++) {
    for (var x = start.x; x < end.x; x++) { sum += input[index_of(size, vec2u(x, y), id.z)]; }
  }
  let count = (end.x - start.x) * (end.y - start.y);
  output[index_of(bins, id.xy, id.z)] = sum / f32(select(1, count, params.mean == 1));
}

fn plane_index(id: vec3u, plane: u32) -> u32 {
  return index_of(params.input.size, id.xy, id.z * planes_of(params.input.channels) + plane);
}

fn plane_or(padding: f32, id: vec3u, plane: u32) -> vec4f {
  return select(vec4f(padding), input[plane_index(id, plane)], used_lanes(plane, params.input.channels));
}

@compute @workgroup_size(8, 8)
fn sum_channels(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.input.size)) { return; }
  var sum = vec4f(0);
  for (var plane = 0u; plane < planes_of(params.input.channels); plane++) { sum += plane_or(0, id, plane); }
  let value = dot(sum, vec4f(1)) / f32(select(1, params.input.channels, params.mean == 1));
  output[index_of(params.input.size, id.xy, id.z)] = vec4f(value, 0, 0, 0);
}

const VERY_LOW = -1e30;

// Across the channels.
@compute @workgroup_size(8, 8)
fn softmax(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.input.size)) { return; }
  let planes = planes_of(params.input.channels);
  var tops = vec4f(VERY_LOW);
  for (var plane = 0u; plane < planes; plane++) { tops = max(tops, plane_or(VERY_LOW, id, plane)); }
  let top = max(max(tops.x, tops.y), max(tops.z, tops.w));
  var sum = 0.0;
  for (var plane = 0u; plane < planes; plane++) {
    let value = exp(max(plane_or(VERY_LOW, id, plane) - top, vec4f(-80)));
    output[plane_index(id, plane)] = value;
    sum += dot(value, vec4f(1));
  }
  for (var plane = 0u; plane < planes; plane++) { output[plane_index(id, plane)] /= sum; }
}
