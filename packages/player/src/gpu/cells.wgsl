// Lanczos along the rows, into cells of 2×2 pixels: a word of four lumas, and one of U and V.

@group(0) @binding(0) var<storage, read_write> cells: array<vec2u>;
@group(0) @binding(1) var<storage> rows: array<f32>;
@group(0) @binding(2) var<storage> taps: array<Tap>;
@group(0) @binding(3) var<storage> luma_offsets: array<f32>;

// Two samples that lie `apart` and share their taps.
fn filtered(column: u32, row: u32, step: u32, apart: u32) -> vec2f {
  var sum = vec2f();
  for (var index = 0u; index < TAPS; index++) {
    let tap = taps[TAPS * column + index];
    let at = 4 * WORDS * row + step * tap.position;
    sum += tap.weight * vec2f(rows[at], rows[at + apart]);
  }
  return sum;
}

fn with_offsets(luma: vec4f) -> vec4f {
  let level = vec4u(255 * saturate(luma) + 0.5);
  let offsets = vec4f(luma_offsets[level.x], luma_offsets[level.y], luma_offsets[level.z], luma_offsets[level.w]);
  return (vec4f(level) + offsets) / 255;
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= vec2u(CELLS))) { return; }
  let first = 2 * id.xy;
  // An odd side repeats its edge.
  let last = min(first + 1, vec2u(SIZE) - 1);
  let down = 4 * WORDS * (last.y - first.y);
  let luma = vec4f(filtered(first.x, first.y, 1, down), filtered(last.x, first.y, 1, down)).xzyw;
  let chroma = filtered(u32(SIZE.x) + id.x, u32(SIZE.y) + id.y, 2, 1);
  cells[id.y * u32(CELLS.x) + id.x] = vec2u(pack4x8unorm(with_offsets(luma)), pack4x8unorm(vec4f(chroma, 0, 0)));
}
