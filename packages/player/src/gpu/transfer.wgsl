const APPLE_GAMMA = 1.961;

fn to_linear(rgb: vec3f) -> vec3f {
  let size = abs(rgb);
  return sign(rgb) * select(pow((size + 0.055) / 1.055, vec3f(2.4)), size / 12.92, size < vec3f(0.04045));
}

fn from_linear(light: vec3f) -> vec3f {
  let size = abs(light);
  return sign(light) * select(1.055 * pow(size, vec3f(1 / 2.4)) - 0.055, size * 12.92, size < vec3f(0.0031308));
}

fn power(rgb: vec3f, exponent: f32) -> vec3f {
  return sign(rgb) * pow(max(abs(rgb), vec3f(1e-9)), vec3f(exponent));
}
