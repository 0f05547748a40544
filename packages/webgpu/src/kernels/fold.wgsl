// SpaceToDepth and DepthToSpace: a square cell of pixels becomes channels, in the order (row, column, channel).

struct Params {
  // In cells.
  size: vec2u,
  side: u32,
  // Of a pixel.
  channels: u32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> picture: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> cells: array<vec4f>;

fn picture_index(pixel: vec2u, frame: u32, channel: u32) -> u32 {
  return index_of(params.size * params.side, pixel, frame * planes_of(params.channels) + channel / 4);
}

fn cell_channels() -> u32 {
  return params.side * params.side * params.channels;
}

fn cell_index(cell: vec2u, frame: u32, channel: u32) -> u32 {
  return index_of(params.size, cell, frame * planes_of(cell_channels()) + channel / 4);
}

@compute @workgroup_size(8, 8)
fn fold(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size)) { return; }
  for (var first = 0u; first < cell_channels(); first += 4) {
    var plane = vec4f(0);
    for (var channel = first; channel < min(first + 4, cell_channels()); channel++) {
      let place = channel / params.channels;
      let own = channel % params.channels;
      let pixel = id.xy * params.side + vec2u(place % params.side, place / params.side);
      plane[channel % 4] = picture[picture_index(pixel, id.z, own)][own % 4];
    }
    cells[cell_index(id.xy, id.z, first)] = plane;
  }
}

@compute @workgroup_size(8, 8)
fn unfold(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.size * params.side)) { return; }
  let place = id.y % params.side * params.side + id.x % params.side;
  for (var first = 0u; first < params.channels; first += 4) {
    var plane = vec4f(0);
    for (var own = first; own < min(first + 4, params.channels); own++) {
      let channel = place * params.channels + own;
      plane[own % 4] = cells[cell_index(id.xy / params.side, id.z, channel)][channel % 4];
    }
    picture[picture_index(id.xy, id.z, first)] = plane;
  }
}
