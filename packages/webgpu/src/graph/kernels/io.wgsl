// Between frames and tensors. The first code is the frames' depth.

@group(1) @binding(0) var<storage, read_write> frames: array<u32>;

@compute @workgroup_size(8, 8)
fn from_frames(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let pixel = frames[index_of(params.output.size, id.xy, layer_of(id))];
  write(plane_of(params.output, layer_of(id)), id.xy, vec4f(unpack_rgb(pixel, params.codes.x) / f32(peak_of(params.codes.x)), 0));
}

@compute @workgroup_size(8, 8)
fn to_frames(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  let value = read(plane_of(params.output, layer_of(id)), id.xy);
  frames[index_of(params.output.size, id.xy, layer_of(id))] = pack_rgb(value.rgb * f32(peak_of(params.codes.x)), params.codes.x);
}
