// The two ends of a convolution, however it is computed.

// The last number is 1 if the edges repeat, and 0 if they are padded with zeros.
fn load(start: u32, at: vec2i) -> vec4f {
  let inside = clamp(at, vec2i(0), vec2i(params.first.size) - 1);
  let value = vec4f(arena[start + u32(inside.y) * params.first.size.x + u32(inside.x)]);
  return value * select(params.numbers.w, 1, all(at == inside));
}

// What the sums of one plane are finished with.
struct Ending {
  output: Plane,
  other: Plane,
  slopes: vec4f,
}

fn ending_of(index: u32) -> Ending {
  var slopes = vec4f(0);
  if (params.codes.x == PRELU) { slopes = read(plane_of(params.third, index), vec2u(0)); }
  return Ending(plane_of(params.output, index), plane_of(params.second, index), slopes);
}

// The first two codes are the activation and the combination.
fn finish(ending: Ending, at: vec2u, sum: vec4f) {
  var value = activate(params.codes.x, sum, ending.slopes);
  if (params.codes.y != IDENTITY) {
    value = combine(params.codes.y, read(ending.other, min(at, ending.other.size - 1)), value);
  }
  write(ending.output, at, value);
}
