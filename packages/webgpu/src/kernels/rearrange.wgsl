// Copies channels between tensors by a table: Concat, Split, Slice, Gather and Reshape.

const KEEP = -1;
const ZERO = -2;

struct Params {
  size: vec2u,
}

struct Move {
  // For each lane of the plane: 4 × the input's plane + its lane, or KEEP, or ZERO.
  lanes: vec4i,
  plane: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> output: array<vec4f>;
@group(0) @binding(3) var<storage> moves: array<Move>;

@compute @workgroup_size(8, 8)
fn rearrange(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  let lanes = moves[id.z].lanes;
  let at = index_of(params.size, id.xy, moves[id.z].plane);
  var value = select(output[at], vec4f(0), lanes == vec4i(ZERO));
  for (var lane = 0; lane < 4; lane++) {
    let source = u32(lanes[lane]);
    if (lanes[lane] > KEEP) { value[lane] = input[index_of(params.size, id.xy, source / 4)][source % 4]; }
  }
  output[at] = value;
}
