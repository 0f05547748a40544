// Shared by every kernel. A group of frames is one u32 of RGBA a pixel, frame after frame, with `depth` bits a channel.

fn peak_of(depth: u32) -> u32 {
  return (1u << depth) - 1;
}

fn unpack_channels(pixel: u32, depth: u32) -> vec3u {
  return (vec3u(pixel) >> (depth * vec3u(0, 1, 2))) & vec3u(peak_of(depth));
}

// Limits each channel to its range.
fn pack_channels(levels: vec3i, depth: u32) -> u32 {
  let placed = vec3u(clamp(levels, vec3i(0), vec3i(i32(peak_of(depth))))) << (depth * vec3u(0, 1, 2));
  return placed.r | placed.g | placed.b | (0xffffffffu << (3 * depth));
}

fn unpack_rgb(pixel: u32, depth: u32) -> vec3f {
  return vec3f(unpack_channels(pixel, depth));
}

// Halves go to even, as in PyTorch and in a clamped array.
fn pack_rgb(levels: vec3f, depth: u32) -> u32 {
  return pack_channels(vec3i(round(clamp(levels, vec3f(0), vec3f(f32(peak_of(depth)))))), depth);
}

fn index_of(size: vec2u, at: vec2u, plane: u32) -> u32 {
  return (plane * size.y + at.y) * size.x + at.x;
}
