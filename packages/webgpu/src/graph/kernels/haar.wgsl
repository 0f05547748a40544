// Two Haar levels on all bands: a 4×4 block of RGB becomes its mean (3 channels) and 15 bands of detail (45).

// Rows and columns are filtered alike, and the filter is its own inverse up to a factor of 4.
const PATTERNS = mat4x4f(1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1);
const DETAIL_PLANES = 12u;

// One matrix a colour, indexed [row][column].
var<private> block: array<mat4x4f, 3>;

fn transform_block(gain: f32) {
  for (var colour = 0; colour < 3; colour++) {
    block[colour] = PATTERNS * block[colour] * PATTERNS * gain;
  }
}

fn pixel_of(id: vec3u, cell: u32) -> vec2u {
  return 4 * id.xy + vec2u(cell % 4, cell / 4);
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
  if (any(id.xy >= params.output.size)) { return; }
  let frame = layer_of(id);
  let picture = plane_of(params.first, frame);
  for (var cell = 0u; cell < 16; cell++) {
    set_cell_colour(cell, read(picture, pixel_of(id, cell)));
  }
  transform_block(1.0 / 16);
  write(plane_of(params.output, frame), id.xy, cell_colour(0));
  for (var plane = 0u; plane < DETAIL_PLANES; plane++) {
    var channels = vec4f(0);
    for (var channel = 4 * plane; channel < min(4 * plane + 4, 45); channel++) {
      let band = 1 + channel / 3;
      channels[channel % 4] = block[channel % 3][band / 4][band % 4];
    }
    write(plane_of(params.third, frame * DETAIL_PLANES + plane), id.xy, channels);
  }
}

@compute @workgroup_size(8, 8)
fn inverse_haar(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.first.size)) { return; }
  let frame = layer_of(id);
  set_cell_colour(0, read(plane_of(params.first, frame), id.xy));
  for (var channel = 0u; channel < 45; channel++) {
    let band = 1 + channel / 3;
    block[channel % 3][band / 4][band % 4] = read_channel(params.second, frame, channel, id.xy);
  }
  transform_block(1);
  let picture = plane_of(params.output, frame);
  for (var cell = 0u; cell < 16; cell++) {
    write(picture, pixel_of(id, cell), cell_colour(cell));
  }
}
