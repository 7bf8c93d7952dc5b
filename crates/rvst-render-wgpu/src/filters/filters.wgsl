// One pass of a filter. `passes.rs` fills in the arguments, and `rvst-render-cpu/src/graph` does the
// same sums on the CPU. Positions are whole pixels of the textures, which hold premultiplied sRGB.

struct Pass {
  operation: i32,
  is_linear: i32,
  // The result is clear outside this.
  region: vec4i,
  arguments: array<vec4f, 1000>,
}

@group(0) @binding(0) var<uniform> own: Pass;
@group(0) @binding(1) var first: texture_2d<f32>;
@group(0) @binding(2) var second: texture_2d<f32>;

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

fn read(at: vec2i) -> vec4f {
  if any(at < vec2i(0)) || any(at >= vec2i(textureDimensions(first))) { return vec4f(0.0); }
  return textureLoad(first, at, 0);
}

fn unpremultiply(color: vec4f) -> vec4f { return vec4f(color.rgb / max(color.a, 1e-6), color.a); }
fn premultiply(color: vec4f) -> vec4f { return vec4f(color.rgb * color.a, color.a); }

fn straight(pixel: vec4f) -> vec4f {
  let color = saturate(unpremultiply(pixel));
  if own.is_linear == 0 { return color; }
  let curve = pow((color.rgb + 0.055) / 1.055, vec3f(2.4));
  return vec4f(select(curve, color.rgb / 12.92, color.rgb <= vec3f(0.04045)), color.a);
}

fn store_straight(given: vec4f) -> vec4f {
  let color = saturate(given);
  if own.is_linear == 0 { return premultiply(color); }
  let curve = 1.055 * pow(color.rgb, vec3f(1.0 / 2.4)) - 0.055;
  return premultiply(vec4f(select(curve, color.rgb * 12.92, color.rgb <= vec3f(0.0031308)), color.a));
}

fn load(pixel: vec4f) -> vec4f { return premultiply(straight(pixel)); }
fn store(color: vec4f) -> vec4f { return store_straight(unpremultiply(vec4f(color.rgb, saturate(color.a)))); }

// `%` of a negative number is undefined on some drivers.
fn wrap(at: vec2i, start: vec2i, end: vec2i) -> vec2i {
  let size = end - start;
  return at - size * vec2i(floor((vec2f(at - start) + 0.5) / vec2f(size)));
}

fn shrink(at: vec2i) -> vec4f {
  let factor = vec2i(own.arguments[0].xy);
  let corner = at * factor - vec2i(own.arguments[0].zw);
  let start = max(corner, vec2i(0));
  let end = min(corner + factor, vec2i(textureDimensions(first)));
  var sum = vec4f(0.0);
  for (var y = start.y; y < end.y; y++) {
    for (var x = start.x; x < end.x; x++) { sum += textureLoad(first, vec2i(x, y), 0); }
  }
  return sum / f32((end.x - start.x) * (end.y - start.y));
}

fn blur(at: vec2i) -> vec4f {
  let along = vec2i(own.arguments[0].xy);
  let radius = i32(own.arguments[0].z);
  let size = vec2i(textureDimensions(first));
  var sum = vec4f(0.0);
  for (var away = -radius; away <= radius; away++) {
    var source = at + along * away;
    if own.arguments[0].w > 0.0 {
      source = min(wrap(source, vec2i(0), 2 * size), wrap(-1 - source, vec2i(0), 2 * size));
    }
    sum += read(source) * own.arguments[1 + radius + away].x;
  }
  return sum;
}

fn enlarge(at: vec2i) -> vec4f {
  let place = max((vec2f(at) + own.arguments[0].zw + 0.5) / own.arguments[0].xy - 0.5, vec2f(0.0));
  let near = vec2i(place);
  let far = min(near + 1, vec2i(textureDimensions(first)) - 1);
  let share = fract(place);
  let upper = mix(read(near), read(vec2i(far.x, near.y)), share.x);
  return mix(upper, mix(read(vec2i(near.x, far.y)), read(far), share.x), share.y);
}

fn project(at: vec2f) -> vec4f {
  let point = vec4f(at, 1.0, 0.0);
  let depth = dot(own.arguments[2], point);
  if depth <= 0.0 { return vec4f(0.0); }
  let seen = vec2f(dot(own.arguments[0], point), dot(own.arguments[1], point)) / depth - 0.5;
  let place = clamp(seen, vec2f(-2.0), vec2f(1e5));
  let near = vec2i(floor(place));
  let share = fract(place);
  let upper = mix(read(near), read(near + vec2i(1, 0)), share.x);
  return mix(upper, mix(read(near + vec2i(0, 1)), read(near + 1), share.x), share.y);
}

fn recolor(color: vec4f) -> vec4f {
  return mat4x4f(own.arguments[0], own.arguments[1], own.arguments[2], own.arguments[3]) * color + own.arguments[4];
}

fn look_up(pixel: vec4f) -> vec4f {
  let level = vec4i(saturate(unpremultiply(pixel)) * 255.0 + 0.5);
  return premultiply(vec4f(own.arguments[level.r].r, own.arguments[level.g].g, own.arguments[level.b].b, own.arguments[level.a].a));
}

fn lowest(color: vec3f) -> f32 { return min(color.r, min(color.g, color.b)); }
fn highest(color: vec3f) -> f32 { return max(color.r, max(color.g, color.b)); }

fn with_luminosity(given: vec3f, model: vec3f) -> vec3f {
  let weights = vec3f(0.3, 0.59, 0.11);
  let wanted = dot(model, weights);
  let color = given + wanted - dot(given, weights);
  var share = 1.0;
  if lowest(color) < 0.0 {
    share = wanted / (wanted - lowest(color));
  } else if highest(color) > 1.0 {
    share = (1.0 - wanted) / (highest(color) - wanted);
  }
  return wanted + (color - wanted) * share;
}

fn with_saturation(color: vec3f, model: vec3f) -> vec3f {
  return (color - lowest(color)) * (highest(model) - lowest(model)) / max(highest(color) - lowest(color), 1e-6);
}

fn hard_light(top: vec3f, under: vec3f) -> vec3f {
  return select(1.0 - 2.0 * (1.0 - top) * (1.0 - under), 2.0 * top * under, top <= vec3f(0.5));
}

// The modes are numbered as peniko's `Mix`.
fn mixed(top: vec3f, under: vec3f) -> vec3f {
  switch i32(own.arguments[0].x) {
    case 1: { return top * under; }
    case 2: { return top + under - top * under; }
    case 3: { return hard_light(under, top); }
    case 4: { return min(top, under); }
    case 5: { return max(top, under); }
    case 6: { return saturate(under / max(1.0 - top, vec3f(1e-6))); }
    case 7: { return 1.0 - saturate((1.0 - under) / max(top, vec3f(1e-6))); }
    case 8: { return hard_light(top, under); }
    case 9: {
      let light = select(sqrt(under), ((16.0 * under - 12.0) * under + 4.0) * under, under <= vec3f(0.25));
      return under + (2.0 * top - 1.0) * select(light - under, under * (1.0 - under), top <= vec3f(0.5));
    }
    case 10: { return abs(top - under); }
    case 11: { return top + under - 2.0 * top * under; }
    case 12: { return with_luminosity(with_saturation(top, under), under); }
    case 13: { return with_luminosity(with_saturation(under, top), under); }
    case 14: { return with_luminosity(top, under); }
    case 15: { return with_luminosity(under, top); }
    default: { return top; }
  }
}

fn blend(a: vec4f, b: vec4f) -> vec4f {
  return a * (1.0 - b.a) + b * (1.0 - a.a) + vec4f(mixed(unpremultiply(a).rgb, unpremultiply(b).rgb), 1.0) * a.a * b.a;
}

fn morphology(at: vec2i) -> vec4f {
  let stride = vec2i(own.arguments[0].xy);
  let before = read(at - stride);
  let after = read(at + stride);
  if own.arguments[0].z > 0.0 { return max(read(at), max(before, after)); }
  return min(read(at), min(before, after));
}

fn convolve(at: vec2i) -> vec4f {
  let order = vec2i(own.arguments[0].xy);
  let edge_mode = i32(own.arguments[1].y);
  let preserves_alpha = own.arguments[1].z > 0.0;
  var sum = vec4f(own.arguments[1].x);
  for (var index = 0; index < order.x * order.y; index++) {
    var source = at - vec2i(own.arguments[0].zw) + vec2i(index % order.x, index / order.x);
    if edge_mode == 1 { source = clamp(source, own.region.xy, own.region.zw - 1); }
    if edge_mode == 2 { source = wrap(source, own.region.xy, own.region.zw); }
    let color = straight(read(source));
    sum += select(premultiply(color), color, preserves_alpha) * own.arguments[2 + index].x;
  }
  if preserves_alpha { return store_straight(vec4f(sum.rgb, read(at).a)); }
  return store(sum);
}

fn displace(at: vec2i) -> vec4f {
  let map = straight(textureLoad(second, at, 0));
  let levels = vec2f(map[i32(own.arguments[0].z)], map[i32(own.arguments[0].w)]);
  return read(at + vec2i(floor(own.arguments[0].xy * (levels - 0.5) + 0.5)));
}

// After three arguments, each cell has three: its place in the shuffle, and its gradients.
fn noise_corner(point: vec2f, step: vec2i, times: i32) -> vec4f {
  var cell = vec2i(floor(point)) + step;
  let stitch = vec4i(own.arguments[2]) * times;
  cell = (cell - select(vec2i(0), stitch.zw, cell >= stitch.xy)) & vec2i(255);
  let index = (i32(own.arguments[3 + 3 * cell.x].x) + cell.y) & 255;
  let chosen = 3 * i32(own.arguments[3 + 3 * index].x);
  let away = fract(point) - vec2f(step);
  return away.x * own.arguments[4 + chosen] + away.y * own.arguments[5 + chosen];
}

fn turbulence(at: vec2i) -> vec4f {
  let is_fractal = own.arguments[1].y > 0.0;
  var sum = vec4f(0.0);
  for (var octave = 0u; octave < u32(own.arguments[1].x); octave++) {
    let times = 1i << octave;
    let point = (vec2f(at) + 1.0 - own.arguments[0].xy) * own.arguments[0].zw * f32(times);
    let share = smoothstep(vec2f(0.0), vec2f(1.0), fract(point));
    let upper = mix(noise_corner(point, vec2i(0, 0), times), noise_corner(point, vec2i(1, 0), times), share.x);
    let lower = mix(noise_corner(point, vec2i(0, 1), times), noise_corner(point, vec2i(1, 1), times), share.x);
    let noise = mix(upper, lower, share.y);
    sum += select(abs(noise), noise, is_fractal) / f32(times);
  }
  return select(sum, (sum + 1.0) / 2.0, is_fractal);
}

fn height(at: vec2i, x: i32, y: i32) -> f32 {
  return read(clamp(at + vec2i(x, y), own.region.xy, own.region.zw - 1)).a * own.arguments[0].x;
}

fn unit(vector: vec3f) -> vec3f { return vector / max(length(vector), 1e-6); }

fn shade(at: vec2i) -> vec4f {
  let falling = height(at, -1, -1) - height(at, 1, 1);
  let rising = height(at, -1, 1) - height(at, 1, -1);
  let across = falling + rising + 2.0 * (height(at, -1, 0) - height(at, 1, 0));
  let down = falling - rising + 2.0 * (height(at, 0, -1) - height(at, 0, 1));
  let normal = unit(vec3f(across / 4.0, down / 4.0, 1.0));
  let kind = i32(own.arguments[2].w);
  var light = own.arguments[2].xyz;
  var strength = own.arguments[0].y;
  if kind > 0 { light = unit(light - vec3f(vec2f(at) + 0.5, height(at, 0, 0))); }
  if kind == 2 {
    let cosine = -dot(light, own.arguments[3].xyz);
    strength *= pow(max(cosine, 1e-9), own.arguments[3].w) * saturate((cosine - own.arguments[1].w) / 0.016);
  }
  if own.arguments[0].z == 0.0 { return vec4f(own.arguments[1].rgb * strength * dot(normal, light), 1.0); }
  let reflected = pow(max(dot(normal, unit(light + vec3f(0.0, 0.0, 1.0))), 1e-9), own.arguments[0].z);
  let color = saturate(own.arguments[1].rgb * strength * reflected);
  return unpremultiply(vec4f(color, highest(color)));
}

// The cases are those of `Operation`.
@fragment
fn apply(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let at = vec2i(position.xy);
  if any(at < own.region.xy) || any(at >= own.region.zw) { return vec4f(0.0); }
  let k = own.arguments[0];
  switch own.operation {
    case 0: { return read(at - vec2i(k.xy)); }
    case 1: { return k; }
    case 2: { return read(wrap(at, vec2i(k.xy), vec2i(k.zw))); }
    case 3: { return shrink(at); }
    case 4: { return blur(at); }
    case 5: { return enlarge(at); }
    case 6: { return store_straight(recolor(straight(read(at)))); }
    case 7: { return look_up(read(at)); }
    case 8: { return morphology(at); }
    case 9: { return convolve(at); }
    case 10: { return displace(at); }
    case 11: { return store_straight(turbulence(at)); }
    case 12: { return store_straight(shade(at)); }
    case 16: { return project(position.xy); }
    default: {}
  }
  let a = load(read(at));
  let b = load(textureLoad(second, at, 0));
  switch own.operation {
    case 13: { return store(blend(a, b)); }
    case 14: { return store(a * (k.x + k.y * b.a) + b * (k.z + k.w * a.a)); }
    default: { return store(k.x * a * b + k.y * a + k.z * b + k.w); }
  }
}
