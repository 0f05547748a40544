// Copies a view. Its own table has the steps for each row, those for each column, and then for each plane the channels
// and pixels where its lanes start. A step is one in channels and one in pixels, and a negative one wraps round.

fn fetch(channel: u32, pixel: u32) -> f32 {
  return float_at(tables[params.first.table + (channel >> 2)][channel & 3], pixel);
}

@compute @workgroup_size(8, 8)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  let size = params.output.size;
  if (any(id.xy >= size)) { return; }
  let steps = own_table(id.y) + own_table(size.y + id.x);
  let starts = size.y + size.x + 2 * layer_of(id);
  let channels = own_table(starts) + steps.x;
  let pixels = own_table(starts + 1) + steps.y;
  let value = vec4f(
    fetch(channels.x, pixels.x), fetch(channels.y, pixels.y), fetch(channels.z, pixels.z), fetch(channels.w, pixels.w),
  );
  write(plane_of(params.output, layer_of(id)), id.xy, value);
}
