// VMAF's detail loss measure. A vec3f holds the horizontal, vertical and diagonal band.

struct Params {
  // The eye's sensitivity.
  weights: vec3f,
  strip: u32,
  size: vec2u,
  larger: vec2u,
  border: vec2u,
  // As `AdmScale` explains it. Negative for none.
  stale_column: i32,
}

// For each gain limit: the restored detail, and in `w` what was added over all bands. Then the reference's detail.
alias Parts = array<vec4f, 3>;

const LOW = vec4f(0.48296291, 0.8365163, 0.22414387, -0.12940952);
const HIGH = vec4f(LOW.w, -LOW.z, LOW.y, -LOW.x);
// Of one degree.
const COSINE_SQUARED = 0.99969541;
const GAIN_LIMITS = vec2f(100, 1);

@group(0) @binding(0) var<uniform> params: Params;

// The last edge repeats, and the first does not.
fn mirrored(place: vec2i, size: vec2u) -> u32 {
  return index_of(size, vec2u(min(abs(place), 2 * vec2i(size) - 1 - place)), 0);
}

// The reference's sample and the distorted one. Four more follow them, for the next scale's `stale_column`.
@group(0) @binding(1) var<storage> pairs: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> approximation: array<vec2f>;
@group(0) @binding(3) var<storage, read_write> new_parts: array<Parts>;

// The low and the high band of the reference, and of the distorted frame.
fn down_column(x: i32, row: u32) -> vec4f {
  var bands = vec4f(0);
  for (var y = 0; y < 4; y++) {
    bands += pairs[mirrored(vec2i(x, 2 * i32(row) + y - 1), params.larger)].xxyy * vec2f(LOW[y], HIGH[y]).xyxy;
  }
  return bands;
}

fn column_at(x: i32, row: u32) -> vec4f {
  let past = x - i32(params.larger.x);
  if (past < 0 || params.stale_column < 0) { return down_column(x, row); }
  return vec4f(down_column(past, row).yzw, pairs[params.larger.x * params.larger.y + u32(params.stale_column + past)].x);
}

@compute @workgroup_size(8, 8)
fn decouple(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  var low = vec4f(0);
  var high = vec4f(0);
  for (var x = 0; x < 4; x++) {
    let column = column_at(2 * i32(id.x) + x - 1, id.y);
    low += LOW[x] * column;
    high += HIGH[x] * column;
  }
  let at = index_of(params.size, id.xy, 0);
  approximation[at] = low.xz;
  if (id.x < 4 && id.y + 1 == params.size.y) {
    approximation[params.size.x * params.size.y + id.x] = vec2f(4 * down_column(i32(id.x), id.y).z);
  }
  let original = vec3f(low.y, high.xy);
  let seen = vec3f(low.w, high.zw);
  let along = dot(original.xy, seen.xy);
  let aligned = along >= 0 && along * along >= COSINE_SQUARED * dot(original.xy, original.xy) * dot(seen.xy, seen.xy);
  let share = select(seen / original, vec3f(0), abs(original) < vec3f(1e-20));
  for (var limit = 0; limit < 2; limit++) {
    let restored = original * clamp(share, vec3f(0), vec3f(select(1, GAIN_LIMITS[limit], aligned)));
    new_parts[at][limit] = vec4f(params.weights * abs(restored), dot(params.weights, abs(seen - restored)));
  }
  new_parts[at][2] = vec4f(params.weights * abs(original), 0);
}

@group(0) @binding(1) var<storage> parts: array<Parts>;
@group(0) @binding(2) var<storage, read_write> sums: array<Parts>;

// A thread walks down a strip of one column inside the border, and adds up the cubes of what is not masked.
@compute @workgroup_size(8, 8)
fn detail_sums(@builtin(global_invocation_id) id: vec3u) {
  let inside = params.size - 2 * params.border;
  let top = id.y * params.strip;
  if (id.x >= inside.x || top >= inside.y) { return; }
  for (var part = 0; part < 3; part++) {
    var total = vec3f(0);
    for (var row = top; row < min(top + params.strip, inside.y); row++) {
      let place = vec2i(params.border + vec2u(id.x, row));
      let own = parts[mirrored(place, params.size)][part];
      var around = own.w;
      for (var near = 0; near < 9 && part < 2; near++) {
        around += parts[mirrored(place + vec2i(near % 3, near / 3) - 1, params.size)][part].w;
      }
      let visible = max(own.xyz - around / 30, vec3f(0));
      total += visible * visible * visible;
    }
    sums[id.y * inside.x + id.x][part] = vec4f(total, 0);
  }
}
