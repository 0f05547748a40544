// The two ends of a convolution, however it is computed.

// The second number is 1 if the edges repeat, and 0 if they are padded with zeros.
fn load(start: u32, at: vec2i) -> vec4f {
  let inside = clamp(at, vec2i(0), vec2i(params.first.size) - 1);
  let value = vec4f(arena[start + u32(inside.y) * params.first.size.x + u32(inside.x)]);
  return value * select(params.numbers.y, 1, all(at == inside));
}

// The first two codes are the activation and the combination.
fn finish(output: Plane, other: Plane, at: vec2u, sum: vec4f) {
  var value = activate(params.codes.x, sum);
  if (params.codes.y != IDENTITY) { value = combine(params.codes.y, read(other, min(at, other.size - 1)), value); }
  write(output, at, value);
}
