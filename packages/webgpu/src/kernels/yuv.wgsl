// Planar YUV to RGBA and back. Subsampled chroma sits on the even columns, halfway between two rows.
// All in integers, so that every device gives the very bytes that the CPU does.

const SHIFT = 19;

struct Params {
  transform: array<vec4i, 3>,
  size: vec2u,
  chroma_size: vec2u,
  chroma_step: vec2u,
  words_per_frame: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<u32>;
@group(0) @binding(2) var<storage, read_write> output: array<u32>;

fn convert(eighths: vec3u) -> vec3u {
  let terms = vec4i(vec3i(eighths), 1);
  let sums = vec3i(dot(params.transform[0], terms), dot(params.transform[1], terms), dot(params.transform[2], terms));
  return vec3u(clamp(sums >> vec3u(SHIFT), vec3i(0), vec3i(255)));
}

fn byte_at(frame: u32, offset: u32) -> u32 {
  return (input[frame * params.words_per_frame + offset / 4] >> (8 * (offset % 4))) & 255;
}

fn chroma_at(frame: u32, x: u32, y: u32) -> vec2u {
  let u = params.size.x * params.size.y + y * params.chroma_size.x + x;
  return vec2u(byte_at(frame, u), byte_at(frame, u + params.chroma_size.x * params.chroma_size.y));
}

@compute @workgroup_size(8, 8)
fn from_yuv(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  let step = params.chroma_step;
  let near = id.xy / step;
  let beyond = vec2i(id.xy % step);
  let far = vec2u(clamp(
    vec2i(near) + vec2i(beyond.x, (2 * beyond.y - 1) * i32(step.y - 1)),
    vec2i(0),
    vec2i(params.chroma_size) - 1,
  ));
  let near_row = chroma_at(id.z, near.x, near.y) + chroma_at(id.z, far.x, near.y);
  let far_row = chroma_at(id.z, near.x, far.y) + chroma_at(id.z, far.x, far.y);
  let yuv = vec3u(8 * byte_at(id.z, id.y * params.size.x + id.x), 3 * near_row + far_row);
  output[index_of(params.size, id.xy, id.z)] = pack_bytes(convert(yuv));
}

fn rgb_at(frame: u32, x: u32, y: u32) -> vec3u {
  return unpack_bytes(input[index_of(params.size, min(vec2u(x, y), params.size - 1), frame)]);
}

fn yuv_byte(frame: u32, offset: u32) -> u32 {
  let luma_count = params.size.x * params.size.y;
  if (offset < luma_count) {
    return convert(8 * unpack_bytes(input[frame * luma_count + offset])).x;
  }
  let chroma_count = params.chroma_size.x * params.chroma_size.y;
  let sample = (offset - luma_count) % chroma_count;
  let at = vec2u(sample % params.chroma_size.x, sample / params.chroma_size.x) * params.chroma_step;
  let reach = params.chroma_step - 1;
  var sum = vec3u(0);
  for (var row = 0u; row < 2; row++) {
    let y = at.y + row * reach.y;
    sum += rgb_at(frame, max(at.x, reach.x) - reach.x, y) + 2 * rgb_at(frame, at.x, y) + rgb_at(frame, at.x + reach.x, y);
  }
  let yuv = convert(sum);
  return select(yuv.z, yuv.y, offset < luma_count + chroma_count);
}

// A thread writes one word, since storage has no smaller unit. The words are laid out as rows of the frame's width.
@compute @workgroup_size(8, 8)
fn to_yuv(@builtin(global_invocation_id) id: vec3u) {
  let word = id.y * params.size.x + id.x;
  if (id.x >= params.size.x || word >= params.words_per_frame) { return; }
  var packed = 0u;
  for (var byte = 0u; byte < 4; byte++) {
    packed |= yuv_byte(id.z, 4 * word + byte) << (8 * byte);
  }
  output[id.z * params.words_per_frame + word] = packed;
}
