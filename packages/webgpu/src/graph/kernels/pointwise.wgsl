// What is done to each value, or to each pair: by itself, or at the end of a convolution.

// In the order of MAP_OPS.
const IDENTITY = 0;
const ADD = 1;
const SUB = 2;
const MUL = 3;
const DIV = 4;
const ADD_SCALED = 5;
const ATTEND = 6;
const PRELU = 7;
const LEAKY_RELU = 8;
const SIGMOID = 9;
const TANH = 10;
const EXP = 11;
const SQRT = 12;
const SIN = 13;
const CLIP = 14;
const SILU = 15;
const MISH = 16;

// Unclamped, exp and some GPUs' tanh overflow, and what follows is then undefined.
fn sigmoid(a: vec4f) -> vec4f {
  return 1 / (1 + exp(min(-a, vec4f(60))));
}

// With e = exp(a), tanh(log(1 + e)) is n / (n + 2).
fn mish(a: vec4f) -> vec4f {
  let e = exp(min(a, vec4f(20)));
  let n = e * (e + 2);
  return a * (n / (n + 2));
}

// WGSL's own need be good to only 11 bits.
fn sine(angle: vec4f) -> vec4f {
  let turns = angle / 6.283185307 - round(angle / 6.283185307);
  let x = 6.283185307 * sign(turns) * (0.25 - abs(abs(turns) - 0.25));
  let s = x * x;
  return x * (1 - s / 6 * (1 - s / 20 * (1 - s / 42 * (1 - s / 72 * (1 - s / 110)))));
}

fn combine(op: u32, a: vec4f, b: vec4f) -> vec4f {
  switch (op) {
    case ADD: { return a + b; }
    case SUB: { return a - b; }
    case MUL: { return a * b; }
    case ADD_SCALED: { return a + params.numbers.z * b; }
    case ATTEND: { return (a + b) * (sigmoid(b) - 0.5); }
    case DIV, default: { return a / b; }
  }
}

// The first two of `params.numbers` are the leaky ReLU's slope, or the ends of a clip.
fn activate(op: u32, a: vec4f, slopes: vec4f) -> vec4f {
  switch (op) {
    case PRELU: { return select(a * slopes, a, a >= vec4f(0)); }
    case LEAKY_RELU: { return select(a * params.numbers.x, a, a >= vec4f(0)); }
    case SIGMOID: { return sigmoid(a); }
    case TANH: { return tanh(clamp(a, vec4f(-15), vec4f(15))); }
    case EXP: { return exp(a); }
    case SQRT: { return sqrt(a); }
    case SIN: { return sine(a); }
    case CLIP: { return min(max(a, params.numbers.xxxx), params.numbers.yyyy); }
    case SILU: { return a * sigmoid(a); }
    case MISH: { return mish(a); }
    case IDENTITY, default: { return a; }
  }
}
