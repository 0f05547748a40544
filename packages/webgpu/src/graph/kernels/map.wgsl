// An operation on each value, or on each pair. An operand with one row or column is broadcast.

fn operand(view: View, id: vec3u) -> vec4f {
  return read(plane_of(view, layer_of(id)), min(id.xy, view.size - 1));
}

@compute @workgroup_size(8, 8)
fn map(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let op = params.codes.x;
  var value = operand(params.first, id);
  var second = vec4f(0);
  if (op >= ADD && op <= PRELU) { second = operand(params.second, id); }
  if (op >= ADD && op < PRELU) {
    value = combine(op, value, second);
  } else {
    value = activate(op, value, second);
  }
  write(plane_of(params.output, layer_of(id)), id.xy, select(vec4f(0), value, used_lanes(params.output, layer_of(id))));
}
