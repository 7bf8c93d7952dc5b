//! Diffuse and specular light on a surface whose height is a picture's alpha.
//!
//! <https://drafts.fxtf.org/filter-effects/#feDiffuseLightingElement>

use rvst_display_list::{Light, Lighting, PixelRect};

use super::Plane;
use super::color::Rgba;

/// A spot fades out over this much of the cosine, as in Chromium, so that its edge is smooth.
const CONE_EDGE: f32 = 0.016;

fn dot(a: [f32; 3], b: [f32; 3]) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn unit(vector: [f32; 3]) -> [f32; 3] {
    let length = dot(vector, vector).sqrt().max(1e-6);
    vector.map(|part| part / length)
}

/// The straight colour of one pixel.
pub(super) fn shade(own: &Lighting, input: Plane<'_>, region: PixelRect, x: i32, y: i32) -> Rgba {
    let height = |dx: i32, dy: i32| {
        let x = (x + dx).clamp(region.left, region.right - 1);
        let y = (y + dy).clamp(region.top, region.bottom - 1);
        f32::from(input.at(x, y)[3]) / 255.0 * own.surface_scale
    };
    let column = |dx| height(dx, -1) + 2.0 * height(dx, 0) + height(dx, 1);
    let row = |dy| height(-1, dy) + 2.0 * height(0, dy) + height(1, dy);
    let normal = unit([(column(-1) - column(1)) / 4.0, (row(-1) - row(1)) / 4.0, 1.0]);
    let here = [x as f32 + 0.5, y as f32 + 0.5, height(0, 0)];
    let towards = |position: [f32; 3]| unit(std::array::from_fn(|at| position[at] - here[at]));
    let (light, strength) = match own.light {
        Light::Distant(direction) => (direction, 1.0),
        Light::Point(position) => (towards(position), 1.0),
        Light::Spot { position, direction, exponent, cone_cosine } => {
            let cosine = -dot(towards(position), direction);
            let edge = ((cosine - cone_cosine) / CONE_EDGE).clamp(0.0, 1.0);
            (towards(position), cosine.max(0.0).powf(exponent) * edge)
        }
    };
    let reflected = match own.specular_exponent {
        Some(exponent) => {
            dot(normal, unit([light[0], light[1], light[2] + 1.0])).max(0.0).powf(exponent)
        }
        None => dot(normal, light),
    };
    let [r, g, b] = own.color.map(|it| (it * strength * own.constant * reflected).clamp(0.0, 1.0));
    let alpha = if own.specular_exponent.is_some() { r.max(g).max(b).max(1e-6) } else { 1.0 };
    [r / alpha, g / alpha, b / alpha, alpha]
}
