// Bilinear, to twice the size. Edges repeat.

@group(0) @binding(0) var<uniform> shape: Shape;
@group(0) @binding(1) var<storage> input: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> output: array<vec4f>;

fn along_row(near: u32, far: u32, y: u32, plane: u32) -> vec4f {
  return mix(input[index_of(shape.size, vec2u(near, y), plane)], input[index_of(shape.size, vec2u(far, y), plane)], 0.25);
}

@compute @workgroup_size(8, 8)
fn enlarge(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= 2 * shape.size)) { return; }
  let near = id.xy / 2;
  let far = min(max(near + 2 * (id.xy % 2), vec2u(1)) - 1, shape.size - 1);
  output[index_of(2 * shape.size, id.xy, id.z)] =
    mix(along_row(near.x, far.x, near.y, id.z), along_row(near.x, far.x, far.y, id.z), 0.25);
}
