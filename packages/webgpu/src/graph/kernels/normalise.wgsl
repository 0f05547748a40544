// Group norm, once the means are known: they are the second tensor. A layer is a plane.

// The mean square of each column's distances from the mean.
@compute @workgroup_size(8, 8)
fn column_variance(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let input = plane_of(params.first, layer_of(id));
  let mean = read(plane_of(params.second, layer_of(id)), vec2u(0));
  var sum = vec4f(0);
  for (var y = 0u; y < input.size.y; y++) {
    let gap = read(input, vec2u(id.x, y)) - mean;
    sum += gap * gap;
  }
  write(plane_of(params.output, layer_of(id)), id.xy, sum / f32(input.size.y));
}

// The third tensor is the variances, and the first number is added to them. Its own table has each plane's gains and biases.
@compute @workgroup_size(8, 8)
fn normalise(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let layer = layer_of(id);
  let gap = read(plane_of(params.first, layer), id.xy) - read(plane_of(params.second, layer), vec2u(0));
  let spread = sqrt(abs(read(plane_of(params.third, layer), vec2u(0))) + params.numbers.x);
  let own = 2 * (layer % planes_of(params.output));
  let value = gap / spread * bitcast<vec4f>(own_table(own)) + bitcast<vec4f>(own_table(own + 1));
  write(plane_of(params.output, layer), id.xy, value);
}
