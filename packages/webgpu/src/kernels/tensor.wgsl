// Between 8-bit frames and tensors. A tensor is planes of four channels: [frame][channels / 4][row][column] of vec4f.

struct Params {
  size: vec2u,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> frames: array<u32>;
@group(0) @binding(2) var<storage, read_write> tensor: array<vec4f>;

@compute @workgroup_size(8, 8)
fn from_frames(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  let at = index_of(params.size, id.xy, id.z);
  tensor[at] = vec4f(unpack_rgb(frames[at]) / 255, 0);
}

@compute @workgroup_size(8, 8)
fn to_frames(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  let at = index_of(params.size, id.xy, id.z);
  frames[at] = pack_rgb(tensor[at].rgb * 255);
}
