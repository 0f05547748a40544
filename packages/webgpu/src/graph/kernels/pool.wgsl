// Operations that read many values for one: sums along an axis, means over a grid of bins, and softmax.

// The first code is 1 for a mean, and 0 for a sum.
fn divisor(count: u32) -> f32 {
  return f32(select(1, count, params.codes.x == 1));
}

// PyTorch's adaptive pooling. With one bin along an axis, and one for each pixel along the other, it reduces that axis.
@compute @workgroup_size(8, 8)
fn pool(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let input = plane_of(params.first, layer_of(id));
  let bins = params.output.size;
  let start = id.xy * input.size / bins;
  let end = ((id.xy + 1) * input.size + bins - 1) / bins;
  var sum = vec4f(0);
  for (var y = start.y; y < end.y; y++) {
    for (var x = start.x; x < end.x; x++) { sum += read(input, vec2u(x, y)); }
  }
  write(plane_of(params.output, layer_of(id)), id.xy, sum / divisor((end.x - start.x) * (end.y - start.y)));
}

// From here on, a layer is a frame.
fn plane_or(padding: f32, id: vec3u, plane: u32) -> vec4f {
  let value = read(plane_of(params.first, layer_of(id) * planes_of(params.first) + plane), id.xy);
  return select(vec4f(padding), value, used_lanes(params.first, plane));
}

@compute @workgroup_size(8, 8)
fn sum_channels(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  var sum = vec4f(0);
  for (var plane = 0u; plane < planes_of(params.first); plane++) { sum += plane_or(0, id, plane); }
  write(plane_of(params.output, layer_of(id)), id.xy, vec4f(dot(sum, vec4f(1)) / divisor(params.first.channels), 0, 0, 0));
}

const VERY_LOW = -1e30;

fn weight_of(id: vec3u, plane: u32, top: f32) -> vec4f {
  return exp(max(plane_or(VERY_LOW, id, plane) - top, vec4f(-80)));
}

// Across the channels.
@compute @workgroup_size(8, 8)
fn softmax(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let planes = planes_of(params.first);
  var tops = vec4f(VERY_LOW);
  for (var plane = 0u; plane < planes; plane++) { tops = max(tops, plane_or(VERY_LOW, id, plane)); }
  let top = max(max(tops.x, tops.y), max(tops.z, tops.w));
  var sum = 0.0;
  for (var plane = 0u; plane < planes; plane++) { sum += dot(weight_of(id, plane, top), vec4f(1)); }
  for (var plane = 0u; plane < planes; plane++) {
    write(plane_of(params.output, layer_of(id) * planes + plane), id.xy, weight_of(id, plane, top) / sum);
  }
}
