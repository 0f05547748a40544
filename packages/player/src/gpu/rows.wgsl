// Lanczos down the columns, for four samples at a time. Luma's rows come first, then those of U and V interleaved.

struct Planes {
  // In bytes: where U and V start, and the steps to the next row and to the next sample.
  chroma: vec4u,
  words: array<u32>,
}

@group(0) @binding(0) var<storage, read_write> rows: array<vec4f>;
@group(0) @binding(1) var<storage> planes: Planes;
@group(0) @binding(2) var<storage> taps: array<Tap>;

fn sample_at(at: u32) -> f32 {
  return f32((planes.words[at / 4] >> (8 * (at % 4))) & 255) / 255;
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= WORDS || id.y >= u32(SIZE.y + CELLS.y)) { return; }
  var sum = vec4f();
  for (var index = 0u; index < TAPS; index++) {
    let tap = taps[TAPS * id.y + index];
    if (id.y < u32(SIZE.y)) {
      sum += tap.weight * unpack4x8unorm(planes.words[tap.position * WORDS + id.x]);
    } else {
      let chroma = planes.chroma;
      let at = chroma.xyxy + tap.position * chroma.z + (2 * id.x + vec4u(0, 0, 1, 1)) * chroma.w;
      sum += tap.weight * vec4f(sample_at(at.x), sample_at(at.y), sample_at(at.z), sample_at(at.w));
    }
  }
  rows[id.y * WORDS + id.x] = sum;
}
