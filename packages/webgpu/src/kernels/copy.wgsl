// Copies an area between groups. Past the source's edges and its last frame, these repeat.

struct Params {
  source_size: vec2u,
  source_origin: vec2u,
  target_size: vec2u,
  target_origin: vec2u,
  area: vec2u,
  source_frames: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<u32>;
@group(0) @binding(2) var<storage, read_write> output: array<u32>;

@compute @workgroup_size(8, 8)
fn copy(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.area)) { return; }
  let at = min(params.source_origin + id.xy, params.source_size - 1);
  output[index_of(params.target_size, params.target_origin + id.xy, id.z)] =
    input[index_of(params.source_size, at, min(id.z, params.source_frames - 1))];
}
