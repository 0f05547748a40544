// A tensor with one value all over.

struct Params {
  size: vec2u,
  value: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> tensor: array<vec4f>;

@compute @workgroup_size(8, 8)
fn fill(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  tensor[index_of(params.size, id.xy, id.z)] = vec4f(params.value);
}
