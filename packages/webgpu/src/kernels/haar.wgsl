// Two Haar levels on all bands: a 4×4 block of RGB becomes its mean (3 channels) and 15 bands of detail (45).

// Rows and columns are filtered alike, and the filter is its own inverse up to a factor of 4.
const PATTERNS = mat4x4f(1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1);
const DETAIL_PLANES = 12u;

struct Params {
  small_size: vec2u,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> picture: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> low: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> high: array<vec4f>;

// One matrix a colour, indexed [row][column].
var<private> block: array<mat4x4f, 3>;

fn transform_block(gain: f32) {
  for (var colour = 0; colour < 3; colour++) {
    block[colour] = PATTERNS * block[colour] * PATTERNS * gain;
  }
}

fn pixel_index(id: vec3u, cell: u32) -> u32 {
  return index_of(4 * params.small_size, 4 * id.xy + vec2u(cell % 4, cell / 4), id.z);
}

fn cell_colour(cell: u32) -> vec4f {
  return vec4f(block[0][cell / 4][cell % 4], block[1][cell / 4][cell % 4], block[2][cell / 4][cell % 4], 0);
}

fn set_cell_colour(cell: u32, rgb: vec4f) {
  for (var colour = 0; colour < 3; colour++) {
    block[colour][cell / 4][cell % 4] = rgb[colour];
  }
}

@compute @workgroup_size(8, 8)
fn haar(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.small_size)) { return; }
  for (var cell = 0u; cell < 16; cell++) {
    set_cell_colour(cell, picture[pixel_index(id, cell)]);
  }
  transform_block(1.0 / 16);
  low[index_of(params.small_size, id.xy, id.z)] = cell_colour(0);
  for (var plane = 0u; plane < DETAIL_PLANES; plane++) {
    var channels = vec4f(0);
    for (var channel = 4 * plane; channel < min(4 * plane + 4, 45); channel++) {
      let band = 1 + channel / 3;
      channels[channel % 4] = block[channel % 3][band / 4][band % 4];
    }
    high[index_of(params.small_size, id.xy, id.z * DETAIL_PLANES + plane)] = channels;
  }
}

@compute @workgroup_size(8, 8)
fn inverse_haar(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.small_size)) { return; }
  set_cell_colour(0, low[index_of(params.small_size, id.xy, id.z)]);
  for (var channel = 0u; channel < 45; channel++) {
    let band = 1 + channel / 3;
    let channels = high[index_of(params.small_size, id.xy, id.z * DETAIL_PLANES + channel / 4)];
    block[channel % 3][band / 4][band % 4] = channels[channel % 4];
  }
  transform_block(1);
  for (var cell = 0u; cell < 16; cell++) {
    picture[pixel_index(id, cell)] = cell_colour(cell);
  }
}
