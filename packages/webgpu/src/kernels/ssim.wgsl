// SSIM at one scale, and the step to the next. It is taken from the sum and the difference of the two pictures: the
// variance of the sum, where float32 loses digits, then stands above and below the fraction line, and its error cancels.

const WINDOW = 11u;
const C1 = 6.5025;
const C2 = 58.5225;

struct Params {
  window: array<vec4f, 3>,
  // Of `pairs`.
  size: vec2u,
  strip: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> pairs: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> output: array<vec2f>;

fn weight(tap: u32) -> f32 {
  return params.window[tap / 4][tap % 4];
}

fn similarity(of_sum: f32, of_difference: f32, constant: f32) -> f32 {
  return (of_sum - of_difference + 2 * constant) / (of_sum + of_difference + 2 * constant);
}

// The moments of one row of a window, about `centre`, which keeps the square of the sum small.
fn row_moments(start: u32, centre: vec2f) -> vec4f {
  var moments = vec4f(0);
  for (var tap = 0u; tap < WINDOW; tap++) {
    let pair = pairs[start + tap] - centre;
    moments += weight(tap) * vec4f(pair, pair * pair);
  }
  return moments;
}

// A thread walks down a strip of one column of windows. It sums SSIM, and SSIM without the term for brightness.
@compute @workgroup_size(8, 8)
fn ssim(@builtin(global_invocation_id) id: vec3u) {
  let windows = params.size - (WINDOW - 1);
  let top = id.y * params.strip;
  if (id.x >= windows.x || top >= windows.y) { return; }
  let start = index_of(params.size, vec2u(id.x, top), id.z);
  let centre = vec2f(pairs[start].x, 0);
  var recent: array<vec4f, WINDOW>;
  var total = vec2f(0);
  for (var row = 0u; row < min(params.strip, windows.y - top) + WINDOW - 1; row++) {
    recent[row % WINDOW] = row_moments(start + row * params.size.x, centre);
    if (row + 1 < WINDOW) { continue; }
    var moments = vec4f(0);
    for (var tap = 0u; tap < WINDOW; tap++) {
      moments += weight(tap) * recent[(row + 1 + tap) % WINDOW];
    }
    let mean = moments.xy + centre;
    let variance = moments.zw - moments.xy * moments.xy;
    total += vec2f(similarity(mean.x * mean.x, mean.y * mean.y, C1), 1) * similarity(variance.x, variance.y, C2);
  }
  let strips = (windows.y + params.strip - 1) / params.strip;
  output[index_of(vec2u(windows.x, strips), id.xy, id.z)] = total;
}

@compute @workgroup_size(8, 8)
fn halve(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size / 2)) { return; }
  let above = index_of(params.size, 2 * id.xy, id.z);
  let below = above + params.size.x;
  output[index_of(params.size / 2, id.xy, id.z)] = (pairs[above] + pairs[above + 1] + pairs[below] + pairs[below + 1]) / 4;
}
