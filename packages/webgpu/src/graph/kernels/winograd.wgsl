// The transforms of Winograd's F(4×4, 3×3), between a frame's patches and their 36 terms. A tensor of terms has a frame
// for each term, a row for each of the real frames, and a column for each patch. A thread takes one plane of a patch.
// Arrays are indexed by constants, which keeps them in registers.

alias Six = array<vec4f, 6>;
alias Four = array<vec4f, 4>;

fn spread(d: Six) -> Six {
  let near = array(d[4] - 4 * d[2], d[3] - 4 * d[1]);
  let far = array(d[4] - d[2], 2 * (d[3] - d[1]));
  return Six(
    4 * d[0] - 5 * d[2] + d[4], near[0] + near[1], near[0] - near[1],
    far[0] + far[1], far[0] - far[1], 4 * d[1] - 5 * d[3] + d[5],
  );
}

fn collect(m: Six) -> Four {
  let sums = array(m[1] + m[2], m[3] + m[4]);
  let gaps = array(m[1] - m[2], m[3] - m[4]);
  return Four(m[0] + sums[0] + sums[1], gaps[0] + 2 * gaps[1], sums[0] + 4 * sums[1], gaps[0] + 8 * gaps[1] + m[5]);
}

// Where a thread's terms lie.
struct Terms {
  table: u32,
  planes: u32,
  pixel: u32,
}

fn terms_of(view: View, layer: u32, column: u32) -> Terms {
  let planes = planes_of(view);
  return Terms(view.table + layer % planes, planes, layer / planes * view.size.x + column);
}

fn place_of(terms: Terms, term: u32) -> u32 {
  return (tables[terms.table + term * terms.planes].x >> 2) + terms.pixel;
}

fn corner_of(column: u32, size: vec2u) -> vec2u {
  let across = (size.x + 3) / 4;
  return 4 * vec2u(column % across, column / across);
}

fn spread_row(start: u32, corner: vec2i, row: i32) -> Six {
  let at = corner + vec2i(0, row);
  let step = vec2i(1, 0);
  return spread(Six(
    load(start, at - step), load(start, at), load(start, at + step),
    load(start, at + 2 * step), load(start, at + 3 * step), load(start, at + 4 * step),
  ));
}

fn spread_column(terms: Terms, column: u32, values: Six) {
  let made = spread(values);
  arena[place_of(terms, column)] = made[0];
  arena[place_of(terms, column + 6)] = made[1];
  arena[place_of(terms, column + 12)] = made[2];
  arena[place_of(terms, column + 18)] = made[3];
  arena[place_of(terms, column + 24)] = made[4];
  arena[place_of(terms, column + 30)] = made[5];
}

@compute @workgroup_size(8, 8)
fn to_terms(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
  let column = 64 * group.y + local;
  if (column >= params.output.size.x) { return; }
  let layer = params.first_layer + group.x;
  let start = tables[params.first.table + layer].x >> 2;
  let corner = vec2i(corner_of(column, params.first.size));
  let a = spread_row(start, corner, -1);
  let b = spread_row(start, corner, 0);
  let c = spread_row(start, corner, 1);
  let d = spread_row(start, corner, 2);
  let e = spread_row(start, corner, 3);
  let f = spread_row(start, corner, 4);
  let terms = terms_of(params.output, layer, column);
  spread_column(terms, 0, Six(a[0], b[0], c[0], d[0], e[0], f[0]));
  spread_column(terms, 1, Six(a[1], b[1], c[1], d[1], e[1], f[1]));
  spread_column(terms, 2, Six(a[2], b[2], c[2], d[2], e[2], f[2]));
  spread_column(terms, 3, Six(a[3], b[3], c[3], d[3], e[3], f[3]));
  spread_column(terms, 4, Six(a[4], b[4], c[4], d[4], e[4], f[4]));
  spread_column(terms, 5, Six(a[5], b[5], c[5], d[5], e[5], f[5]));
}

fn collect_column(terms: Terms, column: u32) -> Four {
  return collect(Six(
    arena[place_of(terms, column)], arena[place_of(terms, column + 6)], arena[place_of(terms, column + 12)],
    arena[place_of(terms, column + 18)], arena[place_of(terms, column + 24)], arena[place_of(terms, column + 30)],
  ));
}

@compute @workgroup_size(8, 8)
fn from_terms(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) local: u32) {
  let column = 64 * group.y + local;
  if (column >= params.first.size.x) { return; }
  let layer = params.first_layer + group.x;
  let terms = terms_of(params.first, layer, column);
  let a = collect_column(terms, 0);
  let b = collect_column(terms, 1);
  let c = collect_column(terms, 2);
  let d = collect_column(terms, 3);
  let e = collect_column(terms, 4);
  let f = collect_column(terms, 5);
  var rows = array(
    collect(Six(a[0], b[0], c[0], d[0], e[0], f[0])),
    collect(Six(a[1], b[1], c[1], d[1], e[1], f[1])),
    collect(Six(a[2], b[2], c[2], d[2], e[2], f[2])),
    collect(Six(a[3], b[3], c[3], d[3], e[3], f[3])),
  );
  let ending = ending_of(layer);
  let corner = corner_of(column, params.output.size);
  for (var cell = 0u; cell < 16; cell++) {
    let at = corner + vec2u(cell & 3, cell >> 2);
    if (all(at < params.output.size)) { finish(ending, at, rows[cell >> 2][cell & 3]); }
  }
}
