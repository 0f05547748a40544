// Shared by every kernel. A group of frames is one u32 of RGBA a pixel, frame after frame.

fn unpack_bytes(pixel: u32) -> vec3u {
  return (vec3u(pixel) >> vec3u(0, 8, 16)) & vec3u(255);
}

fn pack_bytes(bytes: vec3u) -> u32 {
  return bytes.r | (bytes.g << 8) | (bytes.b << 16) | 0xff000000;
}

fn unpack_rgb(pixel: u32) -> vec3f {
  return vec3f(unpack_bytes(pixel));
}

// Rounds to 8 bits. Halves go to even, as in PyTorch and in a clamped array.
fn pack_rgb(levels: vec3f) -> u32 {
  return pack_bytes(vec3u(round(clamp(levels, vec3f(0), vec3f(255)))));
}

fn index_of(size: vec2u, at: vec2u, plane: u32) -> u32 {
  return (plane * size.y + at.y) * size.x + at.x;
}
