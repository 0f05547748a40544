// MD-AVSR's blur and shrink by 3, and its pseudo-inverse. Edges are mirrored. The second input is a table of filters
// with a tap for each distance, the third says which filter to take, and the first code how many there are.

const SHRINK_REACH = 15;
const INVERSE_REACH = 12;

fn tap(distance: vec2i) -> f32 {
  return float_at(filter_place, u32(abs(distance.y)) * params.second.size.x + u32(abs(distance.x)));
}

var<private> filter_place: u32;

fn choose_filter() {
  let row = min(u32(round(read_channel(params.third, 0, 0, vec2u(0)))), params.codes.x - 1);
  filter_place = plane_of(params.second, row).places.x;
}

fn mirrored(place: i32, size: u32) -> u32 {
  // A multiple of the period, which makes any place positive.
  let folded = u32(place + i32(2 * size) * SHRINK_REACH) % (2 * size);
  return min(folded, 2 * size - 1 - folded);
}

@compute @workgroup_size(8, 8)
fn degrade(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output.size)) { return; }
  choose_filter();
  let input = plane_of(params.first, layer_of(id));
  let centre = vec2i(3 * id.xy + 1);
  var sum = vec4f(0);
  for (var x = -SHRINK_REACH; x <= SHRINK_REACH; x++) {
    let column = mirrored(centre.x + x, input.size.x);
    var column_sum = vec4f(0);
    for (var y = -SHRINK_REACH; y <= SHRINK_REACH; y++) {
      column_sum += tap(vec2i(y, 0)) * read(input, vec2u(column, mirrored(centre.y + y, input.size.y)));
    }
    sum += tap(vec2i(x, 0)) * column_sum;
  }
  write(plane_of(params.output, layer_of(id)), id.xy, sum);
}

// What a small pixel gives to a row of three large ones, the middle one being `distance` from it.
fn spread(value: vec4f, distance: vec2i) -> mat3x4f {
  return mat3x4f(tap(distance + vec2i(1, 0)) * value, tap(distance) * value, tap(distance - vec2i(1, 0)) * value);
}

// A thread makes the nine large pixels of a small one.
@compute @workgroup_size(8, 8)
fn undegrade(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.first.size)) { return; }
  choose_filter();
  let input = plane_of(params.first, layer_of(id));
  var rows: array<mat3x4f, 3>;
  for (var y = -INVERSE_REACH; y <= INVERSE_REACH; y++) {
    let row = mirrored(i32(id.y) + y, input.size.y);
    for (var x = -INVERSE_REACH; x <= INVERSE_REACH; x++) {
      let value = read(input, vec2u(mirrored(i32(id.x) + x, input.size.x), row));
      rows[0] += spread(value, vec2i(3 * x, 3 * y + 1));
      rows[1] += spread(value, vec2i(3 * x, 3 * y));
      rows[2] += spread(value, vec2i(3 * x, 3 * y - 1));
    }
  }
  let output = plane_of(params.output, layer_of(id));
  for (var y = 0u; y < 3; y++) {
    for (var x = 0u; x < 3; x++) { write(output, 3 * id.xy + vec2u(x, y), rows[y][x]); }
  }
}
