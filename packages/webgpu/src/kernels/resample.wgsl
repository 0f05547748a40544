// Bicubic and Lanczos scaling, from tables of taps. One pass, so that nothing is stored or rounded in between.

struct Params {
  input_size: vec2u,
  output_size: vec2u,
  taps: vec2u,
  depth: u32,
}

struct Tap {
  position: u32,
  weight: f32,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage> input: array<u32>;
@group(0) @binding(2) var<storage, read_write> output: array<u32>;
@group(0) @binding(3) var<storage> across: array<Tap>;
@group(0) @binding(4) var<storage> down: array<Tap>;

@compute @workgroup_size(8, 8)
fn resample(@builtin(global_invocation_id) id: vec3u) {
  if (any(id.xy >= params.output_size)) { return; }
  var sum = vec3f(0);
  for (var i = 0u; i < params.taps.x; i++) {
    let column = across[id.x * params.taps.x + i];
    var column_sum = vec3f(0);
    for (var j = 0u; j < params.taps.y; j++) {
      let row = down[id.y * params.taps.y + j];
      let pixel = input[index_of(params.input_size, vec2u(column.position, row.position), id.z)];
      column_sum += row.weight * unpack_rgb(pixel, params.depth);
    }
    sum += column.weight * column_sum;
  }
  output[index_of(params.output_size, id.xy, id.z)] = pack_rgb(sum, params.depth);
}
