//! The modes of `feBlend`.
//!
//! <https://drafts.fxtf.org/compositing-1/#blending>

use peniko::Mix;

use super::color::Rgba;

type Rgb = [f32; 3];

fn luminosity([r, g, b]: Rgb) -> f32 {
    0.3 * r + 0.59 * g + 0.11 * b
}

fn extremes([r, g, b]: Rgb) -> (f32, f32) {
    (r.min(g).min(b), r.max(g).max(b))
}

fn with_luminosity(color: Rgb, of: Rgb) -> Rgb {
    let wanted = luminosity(of);
    let color = color.map(|channel| channel + wanted - luminosity(color));
    let share = match extremes(color) {
        (low, _) if low < 0.0 => wanted / (wanted - low),
        (_, high) if high > 1.0 => (1.0 - wanted) / (high - wanted),
        _ => 1.0,
    };
    color.map(|channel| wanted + (channel - wanted) * share)
}

fn with_saturation(color: Rgb, of: Rgb) -> Rgb {
    let ((low, high), (least, most)) = (extremes(color), extremes(of));
    color.map(|it| if high > low { (it - low) * (most - least) / (high - low) } else { 0.0 })
}

fn separable(mode: Mix, top: f32, under: f32) -> f32 {
    match mode {
        Mix::Multiply => top * under,
        Mix::Screen => top + under - top * under,
        Mix::Overlay => separable(Mix::HardLight, under, top),
        Mix::Darken => top.min(under),
        Mix::Lighten => top.max(under),
        Mix::ColorDodge => (under / (1.0 - top).max(1e-6)).min(1.0),
        Mix::ColorBurn => 1.0 - ((1.0 - under) / top.max(1e-6)).min(1.0),
        Mix::HardLight if top <= 0.5 => 2.0 * top * under,
        Mix::HardLight => separable(Mix::Screen, 2.0 * top - 1.0, under),
        Mix::SoftLight if top <= 0.5 => under - (1.0 - 2.0 * top) * under * (1.0 - under),
        Mix::SoftLight => {
            let dark = ((16.0 * under - 12.0) * under + 4.0) * under;
            under + (2.0 * top - 1.0) * (if under <= 0.25 { dark } else { under.sqrt() } - under)
        }
        Mix::Difference => (top - under).abs(),
        Mix::Exclusion => top + under - 2.0 * top * under,
        _ => top,
    }
}

/// Of premultiplied colours.
pub(super) fn blend(mode: Mix, a: Rgba, b: Rgba) -> Rgba {
    let [top, under] = [a, b].map(|it| [it[0], it[1], it[2]].map(|each| each / it[3].max(1e-6)));
    let [r, g, blue] = match mode {
        Mix::Hue => with_luminosity(with_saturation(top, under), under),
        Mix::Saturation => with_luminosity(with_saturation(under, top), under),
        Mix::Color => with_luminosity(top, under),
        Mix::Luminosity => with_luminosity(under, top),
        _ => std::array::from_fn(|at| separable(mode, top[at], under[at])),
    };
    let mixed = [r, g, blue, 1.0];
    std::array::from_fn(|at| a[at] * (1.0 - b[3]) + b[at] * (1.0 - a[3]) + mixed[at] * a[3] * b[3])
}
