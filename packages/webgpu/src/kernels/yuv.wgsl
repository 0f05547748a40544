// Planar YUV to RGBA and back, with the chroma filters of simd's colour.ts.
// All in integers, so that every device gives the very bytes that the CPU does.

const SHIFT = 19;
const CHROMA_SHIFT = 12;
const EIGHTHS = 3;

// Weights from two samples before the nearest one on, by phase.
const KEEP = array(0, 0, 64, 0, 0);
const DOUBLE_COLUMNS = array(KEEP, array(0, -4, 36, 36, -4));
const DOUBLE_ROWS = array(array(-2, 16, 54, -4, 0), array(0, -4, 54, 16, -2));
// Weights from five samples before on, for an axis that is kept and for one that is halved.
const SHRINK_COLUMNS = array(array(0, 0, 0, 0, 0, 64, 0, 0, 0, 0, 0), array(1, 0, -5, 0, 20, 32, 20, 0, -5, 0, 1));
const SHRINK_ROWS = array(array(0, 0, 0, 0, 0, 64, 0, 0, 0, 0, 0), array(0, 1, -2, -4, 9, 28, 28, 9, -4, -2, 1));

struct Params {
  transform: array<vec4i, 3>,
  size: vec2u,
  chroma_size: vec2u,
  chroma_step: vec2u,
  words_per_frame: u32,
  depth: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<u32>;
@group(0) @binding(2) var<storage, read_write> output: array<u32>;

fn weigh(row: u32, eighths: vec3i) -> i32 {
  return dot(params.transform[row], vec4i(eighths, 1));
}

fn inside(point: vec2i, size: vec2u) -> vec2u {
  return vec2u(clamp(point, vec2i(0), vec2i(size) - 1));
}

// A plane's sample takes 8 bits or 16.
fn sample_bits() -> u32 {
  return select(8u, 16u, params.depth > 8);
}

fn sample_at(frame: u32, offset: u32) -> u32 {
  let byte = offset * (sample_bits() / 8);
  return (input[frame * params.words_per_frame + byte / 4] >> (8 * (byte % 4))) & peak_of(params.depth);
}

fn chroma_at(frame: u32, point: vec2i) -> vec2i {
  let at = inside(point, params.chroma_size);
  let u = params.size.x * params.size.y + at.y * params.chroma_size.x + at.x;
  return vec2i(vec2u(sample_at(frame, u), sample_at(frame, u + params.chroma_size.x * params.chroma_size.y)));
}

@compute @workgroup_size(8, 8)
fn from_yuv(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  let step = params.chroma_step;
  var columns = DOUBLE_COLUMNS[id.x % step.x];
  var rows = KEEP;
  if (step.y > 1) { rows = DOUBLE_ROWS[id.y % 2]; }
  var sum = vec2i(1 << (CHROMA_SHIFT - EIGHTHS - 1));
  for (var y = 0; y < 5; y++) {
    for (var x = 0; x < 5; x++) {
      let weight = rows[y] * columns[x];
      if (weight != 0) { sum += weight * chroma_at(id.z, vec2i(id.xy / step) + vec2i(x, y) - 2); }
    }
  }
  let luma = i32(sample_at(id.z, id.y * params.size.x + id.x));
  let yuv = vec3i(luma << EIGHTHS, sum >> vec2u(CHROMA_SHIFT - EIGHTHS));
  let rgb = vec3i(weigh(0, yuv), weigh(1, yuv), weigh(2, yuv)) >> vec3u(SHIFT);
  output[index_of(params.size, id.xy, id.z)] = pack_channels(rgb, params.depth);
}

fn eighths_of(plane: u32, pixel: u32) -> i32 {
  return weigh(plane, vec3i(unpack_channels(input[pixel], params.depth)) << vec3u(EIGHTHS)) >> (SHIFT - EIGHTHS);
}

fn yuv_sample(frame: u32, offset: u32) -> i32 {
  let luma_count = params.size.x * params.size.y;
  if (offset < luma_count) { return eighths_of(0, frame * luma_count + offset) >> EIGHTHS; }
  let chroma_count = params.chroma_size.x * params.chroma_size.y;
  let plane = select(2u, 1u, offset < luma_count + chroma_count);
  let sample = (offset - luma_count) % chroma_count;
  let at = vec2i(vec2u(sample % params.chroma_size.x, sample / params.chroma_size.x) * params.chroma_step);
  var columns = SHRINK_COLUMNS[params.chroma_step.x - 1];
  var rows = SHRINK_ROWS[params.chroma_step.y - 1];
  var sum = 0;
  for (var y = 0; y < 11; y++) {
    if (rows[y] == 0) { continue; }
    for (var x = 0; x < 11; x++) {
      let weight = rows[y] * columns[x];
      let pixel = index_of(params.size, inside(at + vec2i(x, y) - 5, params.size), frame);
      if (weight != 0) { sum += weight * eighths_of(plane, pixel); }
    }
  }
  return sum >> (EIGHTHS + CHROMA_SHIFT);
}

// A thread writes one word, since storage has no smaller unit. The words are laid out as rows of the frame's width.
@compute @workgroup_size(8, 8)
fn to_yuv(@builtin(global_invocation_id) id: vec3u) {
  let word = id.y * params.size.x + id.x;
  if (id.x >= params.size.x || word >= params.words_per_frame) { return; }
  var packed = 0u;
  let samples = 32 / sample_bits();
  for (var place = 0u; place < samples; place++) {
    let level = clamp(yuv_sample(id.z, samples * word + place), 0, i32(peak_of(params.depth)));
    packed |= u32(level) << (sample_bits() * place);
  }
  output[id.z * params.words_per_frame + word] = packed;
}

// From one group to another, each pixel through the matrix.
@compute @workgroup_size(8, 8)
fn transform(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  let pixel = index_of(params.size, id.xy, id.z);
  let eighths = vec3i(eighths_of(0, pixel), eighths_of(1, pixel), eighths_of(2, pixel));
  output[pixel] = pack_channels(eighths >> vec3u(EIGHTHS), params.depth);
}
