// A backward, bicubic warp: each pixel is read from its own place plus its flow. Edges repeat.

// As in ONNX's GridSample.
const A = -0.75;

// Of the pixel before a place's own, that one, and the two after it.
fn weights(fraction: f32) -> vec4f {
  let d = abs(vec4f(-1, 0, 1, 2) - fraction);
  let near = ((A + 2) * d - (A + 3)) * d * d + 1;
  let far = (((d - 5) * d + 8) * d - 4) * A;
  return vec4f(far.x, near.yz, far.w);
}

@compute @workgroup_size(8, 8)
fn warp(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let input = plane_of(params.first, layer_of(id));
  let last = vec2i(input.size) - 1;
  let offset = read(plane_of(params.second, layer_of(id) / planes_of(params.first)), id.xy).xy;
  let place = clamp(vec2f(id.xy) + offset, vec2f(0), vec2f(last));
  let across = weights(fract(place.x));
  let down = weights(fract(place.y));
  var sum = vec4f(0);
  for (var y = 0; y < 4; y++) {
    for (var x = 0; x < 4; x++) {
      let at = clamp(vec2i(place) + vec2i(x, y) - 1, vec2i(0), last);
      sum += across[x] * down[y] * read(input, vec2u(at));
    }
  }
  write(plane_of(params.output, layer_of(id)), id.xy, sum);
}
