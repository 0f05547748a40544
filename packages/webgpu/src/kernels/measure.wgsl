// Squared errors and SSIM. A thread walks down a strip of one column and writes its sums, which the CPU adds up in
// float64. SSIM is taken from the sum and the difference of the two pictures: the variance of the sum, where float32
// loses digits, then stands above and below the fraction line, and its error cancels.

const WINDOW = 11u;
const C1 = 6.5025;
const C2 = 58.5225;

struct Params {
  window: array<vec4f, 3>,
  luma: vec4f,
  frame_size: vec2u,
  region: vec2u,
  inset: u32,
  strip: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> first: array<u32>;
@group(0) @binding(2) var<storage> second: array<u32>;
// Squared luma error, squared RGB error, SSIM.
@group(0) @binding(3) var<storage, read_write> sums: array<vec4f>;

fn weight(tap: u32) -> f32 {
  return params.window[tap / 4][tap % 4];
}

fn similarity(of_sum: f32, of_difference: f32, constant: f32) -> f32 {
  return (of_sum - of_difference + 2 * constant) / (of_sum + of_difference + 2 * constant);
}

// The moments of one row of a window. The sum is taken about `centre`, which keeps its square small.
fn row_moments(start: u32, centre: f32) -> vec4f {
  var moments = vec4f(0);
  for (var tap = 0u; tap < WINDOW; tap++) {
    let a = unpack_rgb(first[start + tap]);
    let b = unpack_rgb(second[start + tap]);
    let pair = vec2f(dot(a + b, params.luma.rgb) - centre, dot(a - b, params.luma.rgb));
    moments += weight(tap) * vec4f(pair, pair * pair);
  }
  return moments;
}

@compute @workgroup_size(8, 8)
fn measure(@builtin(global_invocation_id) id: vec3u) {
  let top = id.y * params.strip;
  if (id.x >= params.region.x || top >= params.region.y) { return; }
  let start = index_of(params.frame_size, vec2u(id.x, top) + params.inset, id.z);
  let rows_left = params.region.y - top;
  var total = vec4f(0);

  for (var row = 0u; row < min(params.strip, rows_left); row++) {
    let at = start + row * params.frame_size.x;
    let error = unpack_rgb(first[at]) - unpack_rgb(second[at]);
    let luma_error = dot(error, params.luma.rgb);
    total += vec4f(luma_error * luma_error, dot(error, error), 0, 0);
  }

  if (id.x + WINDOW <= params.region.x) {
    let centre = dot(unpack_rgb(first[start]) + unpack_rgb(second[start]), params.luma.rgb);
    var recent: array<vec4f, WINDOW>;
    for (var row = 0u; row < min(params.strip + WINDOW - 1, rows_left); row++) {
      recent[row % WINDOW] = row_moments(start + row * params.frame_size.x, centre);
      if (row + 1 < WINDOW) { continue; }
      var moments = vec4f(0);
      for (var tap = 0u; tap < WINDOW; tap++) {
        moments += weight(tap) * recent[(row + 1 + tap) % WINDOW];
      }
      let mean = moments.xy + vec2f(centre + 2 * params.luma.a, 0);
      let variance = moments.zw - moments.xy * moments.xy;
      total.z += similarity(mean.x * mean.x, mean.y * mean.y, C1) * similarity(variance.x, variance.y, C2);
    }
  }

  let strips = (params.region.y + params.strip - 1) / params.strip;
  sums[index_of(vec2u(params.region.x, strips), id.xy, id.z)] = total;
}
