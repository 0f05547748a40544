// Cells to RGB, with the chroma filters that `rescale up` uses.

struct Look {
  to_rgb: mat3x4f,
  has_apple_gamma: f32,
}

@group(0) @binding(0) var<storage> cells: array<vec2u>;
@group(0) @binding(1) var<uniform> look: Look;

@vertex
fn corner(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
  return vec4f(4 * vec2f(vec2u(index % 2, index / 2)) - 1, 0, 1);
}

fn chroma_at(cell: vec2i) -> vec2f {
  let at = clamp(cell, vec2i(0), CELLS - 1);
  return unpack4x8unorm(cells[at.y * CELLS.x + at.x].y).xy;
}

fn chroma_in_column(cell: vec2i, towards: vec2i) -> vec2f {
  let near = 54 * chroma_at(cell) + 16 * chroma_at(cell + towards);
  return (near - 4 * chroma_at(cell - towards) - 2 * chroma_at(cell + 2 * towards)) / 64;
}

@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let cell = vec2i(position.xy) / 2;
  let phase = vec2i(position.xy) % 2;
  let towards = vec2i(0, 2 * phase.y - 1);
  var chroma = chroma_in_column(cell, towards);
  if (phase.x == 1) {
    let near = chroma + chroma_in_column(cell + vec2i(1, 0), towards);
    let far = chroma_in_column(cell - vec2i(1, 0), towards) + chroma_in_column(cell + vec2i(2, 0), towards);
    chroma = (36 * near - 4 * far) / 64;
  }
  let luma = unpack4x8unorm(cells[cell.y * CELLS.x + cell.x].x)[2 * phase.y + phase.x];
  var rgb = vec4f(luma, chroma, 1) * look.to_rgb;
  if (look.has_apple_gamma > 0) { rgb = from_linear(power(rgb, APPLE_GAMMA)); }
  return vec4f(rgb, 1);
}
