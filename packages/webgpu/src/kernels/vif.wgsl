// VMAF's visual information fidelity. A pair holds the reference's sample and the distorted one.

struct Params {
  // From its middle on.
  window: array<vec4f, 3>,
  size: vec2u,
  reach: i32,
  strip: u32,
  // Of `lumas`.
  depth: u32,
}

const NOISE = 2.0;
const GAIN_LIMITS = vec2f(100, 1);

struct Moments {
  means: vec2f,
  squares: vec2f,
  product: f32,
}

@group(0) @binding(0) var<uniform> params: Params;

fn weight(step: i32) -> f32 {
  return params.window[abs(step) / 4][abs(step) % 4];
}

fn mirrored(place: vec2i) -> vec2u {
  let last = vec2i(params.size) - 1;
  return vec2u(last - abs(last - abs(place)));
}

// Both lumas, one after the other.
@group(0) @binding(1) var<storage> lumas: array<u32>;
@group(0) @binding(2) var<storage, read_write> new_pairs: array<vec2f>;

@compute @workgroup_size(8, 8)
fn luma_pairs(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  let at = index_of(params.size, id.xy, 0);
  let bytes = (params.depth + 7) / 8;
  let byte = bytes * at;
  let words = vec2u(lumas[byte / 4], lumas[byte / 4 + (bytes * params.size.x * params.size.y + 3) / 4]);
  let levels = vec2f((words >> vec2u(8 * (byte % 4))) & vec2u(peak_of(params.depth)));
  // libvmaf divides deeper samples by a power of two.
  new_pairs[at] = levels / f32(1u << (params.depth - 8)) - 128;
}

@group(0) @binding(1) var<storage> pairs: array<vec2f>;

@compute @workgroup_size(8, 8)
fn blur_and_halve(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size / 2)) { return; }
  var sum = vec2f(0);
  for (var y = -params.reach; y <= params.reach; y++) {
    for (var x = -params.reach; x <= params.reach; x++) {
      sum += weight(x) * weight(y) * pairs[index_of(params.size, mirrored(2 * vec2i(id.xy) + vec2i(x, y)), 0)];
    }
  }
  new_pairs[index_of(params.size / 2, id.xy, 0)] = sum;
}

// What is kept with each gain limit, and the reference's own information.
fn information(moments: Moments) -> vec3f {
  let variances = max(moments.squares - moments.means * moments.means, vec2f(0));
  if (variances.x < NOISE) { return vec3f(vec2f(1 - variances.y * NOISE * NOISE / (255 * 255)), 1); }
  let covariance = max(moments.product - moments.means.x * moments.means.y, 0);
  let gain = covariance / variances.x;
  let noise = max(variances.y - gain * covariance, 0) + NOISE;
  let limited = min(vec2f(gain), GAIN_LIMITS);
  return log2(1 + variances.x * vec3f(limited * limited / noise, 1 / NOISE));
}

@group(0) @binding(2) var<storage, read_write> sums: array<vec4f>;

// A thread walks down a strip of one column. It filters each row once, and keeps the rows that its window covers.
@compute @workgroup_size(8, 8)
fn information_sums(@builtin(global_invocation_id) id: vec3u) {
  let top = i32(id.y * params.strip);
  let bottom = min(top + i32(params.strip), i32(params.size.y));
  if (id.x >= params.size.x || top >= bottom) { return; }
  let reach = params.reach;
  var rows: array<Moments, 17>;
  var total = vec3f(0);
  for (var y = top - reach; y < bottom + reach; y++) {
    var row = Moments();
    for (var x = -reach; x <= reach; x++) {
      let pair = pairs[index_of(params.size, mirrored(vec2i(i32(id.x) + x, y)), 0)];
      let weighed = weight(x) * pair;
      row = Moments(row.means + weighed, row.squares + weighed * pair, row.product + weighed.x * pair.y);
    }
    rows[(y + 17) % 17] = row;
    if (y < top + reach) { continue; }
    var all = Moments();
    for (var step = -reach; step <= reach; step++) {
      let own = rows[(y - reach + step + 17) % 17];
      let w = weight(step);
      all = Moments(all.means + w * own.means, all.squares + w * own.squares, all.product + w * own.product);
    }
    total += information(all);
  }
  sums[id.y * params.size.x + id.x] = vec4f(total, 0);
}
