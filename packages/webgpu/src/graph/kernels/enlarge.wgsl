// Bilinear, to twice the size. Edges repeat.

fn along_row(plane: Plane, near: u32, far: u32, y: u32) -> vec4f {
  return mix(read(plane, vec2u(near, y)), read(plane, vec2u(far, y)), 0.25);
}

@compute @workgroup_size(8, 8)
fn enlarge(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let input = plane_of(params.first, layer_of(id));
  let near = id.xy / 2;
  let far = min(max(near + 2 * (id.xy % 2), vec2u(1)) - 1, input.size - 1);
  let value = mix(along_row(input, near.x, far.x, near.y), along_row(input, near.x, far.x, far.y), 0.25);
  write(plane_of(params.output, layer_of(id)), id.xy, value);
}
