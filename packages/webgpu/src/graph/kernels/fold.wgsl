// SpaceToDepth and DepthToSpace: a square cell of pixels becomes channels, in the order (row, column, channel).
// A layer is a frame, and the first code is the cell's side.

@compute @workgroup_size(8, 8)
fn fold(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let side = params.codes.x;
  let planes = planes_of(params.output);
  var own = 0u;
  var inside = vec2u(0);
  for (var plane = 0u; plane < planes; plane++) {
    var value = vec4f(0);
    for (var lane = 0u; lane < min(4, params.output.channels - 4 * plane); lane++) {
      value[lane] = read_channel(params.first, layer_of(id), own, id.xy * side + inside);
      own++;
      if (own == params.first.channels) { own = 0; inside.x++; }
      if (inside.x == side) { inside = vec2u(0, inside.y + 1); }
    }
    write(plane_of(params.output, layer_of(id) * planes + plane), id.xy, value);
  }
}

@compute @workgroup_size(8, 8)
fn unfold(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let side = params.codes.x;
  let channels = params.output.channels;
  let planes = planes_of(params.output);
  let cell = id.xy / side;
  let inside = id.xy - cell * side;
  let start = (inside.y * side + inside.x) * channels;
  for (var plane = 0u; plane < planes; plane++) {
    var value = vec4f(0);
    for (var own = 4 * plane; own < min(4 * plane + 4, channels); own++) {
      value[own & 3] = read_channel(params.first, layer_of(id), start + own, cell);
    }
    write(plane_of(params.output, layer_of(id) * planes + plane), id.xy, value);
  }
}
