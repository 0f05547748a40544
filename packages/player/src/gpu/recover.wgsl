// Undoes the browser's conversion to RGB, for 4×2 pixels at a time, and writes the planes as NV12.

struct Conversion {
  to_yuv: mat3x4f,
  // From sRGB's primaries back to the video's own, in linear light.
  to_primaries: mat3x3f,
  // What the four pixels around a chroma sample count along an axis.
  chroma_taps: vec4f,
  has_other_primaries: f32,
  has_apple_gamma: f32,
}

struct Planes {
  chroma: vec4u,
  words: array<u32>,
}

@group(0) @binding(0) var<storage, read_write> planes: Planes;
@group(0) @binding(1) var frame: Frame;
@group(0) @binding(2) var<uniform> conversion: Conversion;

fn yuv_at(pixel: vec2i) -> vec3f {
  var rgb = load(clamp(pixel, vec2i(0), CODED - 1)).rgb;
  if (conversion.has_other_primaries + conversion.has_apple_gamma > 0) {
    let light = to_linear(rgb) * conversion.to_primaries;
    rgb = select(from_linear(light), power(light, 1 / APPLE_GAMMA), conversion.has_apple_gamma > 0);
  }
  return vec4f(rgb, 1) * conversion.to_yuv;
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let corner = vec2i(id.xy) * vec2i(4, 2);
  if (any(corner >= CODED)) { return; }
  let taps = conversion.chroma_taps;
  var chroma = vec4f();
  for (var y = -1; y < 3; y++) {
    let row = corner + vec2i(0, y);
    let a = yuv_at(row);
    let b = yuv_at(row + vec2i(1, 0));
    let c = yuv_at(row + vec2i(2, 0));
    let d = yuv_at(row + vec2i(3, 0));
    let left = mat4x2f(yuv_at(row - vec2i(1, 0)).yz, a.yz, b.yz, c.yz) * taps;
    let right = mat4x2f(b.yz, c.yz, d.yz, yuv_at(row + vec2i(4, 0)).yz) * taps;
    chroma += taps[y + 1] * vec4f(left, right);
    if (y >= 0 && y < 2 && row.y < CODED.y) {
      planes.words[u32(row.y) * WORDS + id.x] = pack4x8unorm(vec4f(a.x, b.x, c.x, d.x));
    }
  }
  planes.words[(u32(CODED.y) + id.y) * WORDS + id.x] = pack4x8unorm(chroma);
}
