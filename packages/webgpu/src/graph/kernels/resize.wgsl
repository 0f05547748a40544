// Its own table has the places and the weights of each row's taps, and then each column's. The first code counts the taps.

@compute @workgroup_size(8, 8)
fn resize(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let input = plane_of(params.first, layer_of(id));
  let column = 2 * (params.output.size.y + id.x);
  let rows = own_table(2 * id.y);
  let columns = own_table(column);
  let down = bitcast<vec4f>(own_table(2 * id.y + 1));
  let across = bitcast<vec4f>(own_table(column + 1));
  var sum = vec4f(0);
  for (var y = 0u; y < params.codes.x; y++) {
    for (var x = 0u; x < params.codes.x; x++) { sum += down[y] * across[x] * read(input, vec2u(columns[x], rows[y])); }
  }
  write(plane_of(params.output, layer_of(id)), id.xy, sum);
}
