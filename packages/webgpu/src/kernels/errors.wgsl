// Squared errors, and the luma that SSIM works on. A thread walks down a strip of one column and writes its sums, which
// the CPU adds up in float64.

struct Params {
  luma: vec4f,
  frame_size: vec2u,
  region: vec2u,
  inset: u32,
  strip: u32,
  depth: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> first: array<u32>;
@group(0) @binding(2) var<storage> second: array<u32>;
// The sum and the difference of the two lumas.
@group(0) @binding(3) var<storage, read_write> pairs: array<vec2f>;
// In luma and in RGB.
@group(0) @binding(4) var<storage, read_write> sums: array<vec2f>;

@compute @workgroup_size(8, 8)
fn errors(@builtin(global_invocation_id) id: vec3u) {
  let top = id.y * params.strip;
  if (id.x >= params.region.x || top >= params.region.y) { return; }
  // Errors count in 8-bit levels at any depth.
  let gain = select(255 / f32(peak_of(params.depth)), 1.0, params.depth == 8);
  var total = vec2f(0);
  for (var row = top; row < min(top + params.strip, params.region.y); row++) {
    let at = index_of(params.frame_size, vec2u(id.x, row) + params.inset, id.z);
    let a = unpack_rgb(first[at], params.depth);
    let b = unpack_rgb(second[at], params.depth);
    let error = gain * (a - b);
    let pair = vec2f(dot(gain * (a + b), params.luma.rgb) + 2 * params.luma.a, dot(error, params.luma.rgb));
    pairs[index_of(params.region, vec2u(id.x, row), id.z)] = pair;
    total += vec2f(pair.y * pair.y, dot(error, error));
  }
  let strips = (params.region.y + params.strip - 1) / params.strip;
  sums[index_of(vec2u(params.region.x, strips), id.xy, id.z)] = total;
}
