// Multiply-adds and nothing else: 32 in each round, in chains that do not wait for one another.

@group(0) @binding(0) var<uniform> rounds: u32;
@group(0) @binding(1) var<storage, read_write> sink: array<vec4f>;

@compute @workgroup_size(8, 8)
fn peak(@builtin(global_invocation_id) id: vec3u) {
  let step = sink[0] + f32(id.x + id.y) / 1e6;
  var a = vec4f(1, 2, 3, 4) * step;
  var b = a + 1;
  for (var round = 0u; round < rounds; round++) {
    a = fma(fma(fma(fma(a, step.xxxx, step.yyyy), step.xxxx, step.yyyy), step.xxxx, step.yyyy), step.xxxx, step.yyyy);
    b = fma(fma(fma(fma(b, step.xxxx, step.yyyy), step.xxxx, step.yyyy), step.xxxx, step.yyyy), step.xxxx, step.yyyy);
  }
  // Never true, but no compiler can know.
  if (any(a + b < vec4f(-1))) { sink[1] = a + b; }
}
