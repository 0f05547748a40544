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

// A tensor's. The lanes past its last channel hold anything finite.
struct Shape {
  size: vec2u,
  frames: u32,
  channels: u32,
}

fn planes_of(channels: u32) -> u32 {
  return (channels + 3) / 4;
}

fn used_lanes(plane: u32, channels: u32) -> vec4<bool> {
  return 4 * plane + vec4u(0, 1, 2, 3) < vec4u(channels);
}

// Unclamped, exp may overflow, and what follows is then undefined.
fn sigmoid(value: vec4f) -> vec4f {
  return 1 / (1 + exp(min(-value, vec4f(60))));
}
