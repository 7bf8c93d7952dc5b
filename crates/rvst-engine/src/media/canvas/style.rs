//! A canvas's drawing state, as script sends it.

use peniko::color::DynamicColor;
use peniko::kurbo::{Affine, Cap, Join, Point, Stroke};
use peniko::{BlendMode, Color, ColorStop, Compose, Extend, Gradient, InterpolationAlphaSpace};
use rvst_display_list::{Bitmap, Brush, Effects, Filter};
use rvst_paint::images::{Sampling, bitmap_brush};
use rvst_style::values::Keyword;
use serde::Deserialize;

type Rgba = [u8; 4];

fn color([red, green, blue, alpha]: Rgba) -> Color {
    Color::from_rgba8(red, green, blue, alpha)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Paint {
    Color(Rgba),
    /// Four numbers for a linear gradient, six for a radial one and three for a conic one.
    Gradient(Vec<f64>, Vec<(f32, Rgba)>),
    /// A handle, whether it repeats, and its matrix.
    Pattern(u32, bool, [f64; 6]),
}

impl Default for Paint {
    fn default() -> Self {
        Self::Color([0, 0, 0, 255])
    }
}

impl Paint {
    pub(super) fn brush(
        &self,
        alpha: f32,
        sampling: Sampling,
        bitmap_of: impl FnOnce(u32) -> Option<Bitmap>,
    ) -> Option<Brush> {
        let (numbers, stops) = match self {
            Self::Color(rgba) => return Some(Brush::Solid(color(*rgba).multiply_alpha(alpha))),
            Self::Pattern(handle, repeats, matrix) => {
                let extend = if *repeats { Extend::Repeat } else { Extend::Pad };
                return Some(bitmap_brush(
                    bitmap_of(*handle)?,
                    Affine::new(*matrix),
                    extend,
                    sampling,
                ));
            }
            Self::Gradient(numbers, stops) => (numbers, stops),
        };
        let (shape, transform) = match numbers[..] {
            [x0, y0, x1, y1] => (
                ((x0, y0) != (x1, y1)).then(|| Gradient::new_linear((x0, y0), (x1, y1)))?,
                Affine::IDENTITY,
            ),
            [x0, y0, r0, x1, y1, r1] => (
                Gradient::new_two_point_radial((x0, y0), r0 as f32, (x1, y1), r1 as f32),
                Affine::IDENTITY,
            ),
            [angle, x, y] => (
                Gradient::new_sweep(Point::ZERO, 0.0, std::f32::consts::TAU),
                Affine::translate((x, y)) * Affine::rotate(angle),
            ),
            _ => return None,
        };
        let stop = |&(offset, rgba): &(f32, Rgba)| ColorStop {
            offset,
            color: DynamicColor::from_alpha_color(color(rgba).multiply_alpha(alpha)),
        };
        let stops: Vec<_> = stops.iter().map(stop).collect();
        match &stops[..] {
            [] => None,
            [only] => Some(Brush::Solid(only.color.to_alpha_color())),
            all => Some(Brush::Gradient(
                (
                    shape
                        .with_stops(all)
                        .with_interpolation_alpha_space(InterpolationAlphaSpace::Unpremultiplied),
                    transform,
                )
                    .into(),
            )),
        }
    }
}

/// The context's fields, already checked, less those that each drawing carries.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub(crate) struct State {
    pub(super) font: String,
    pub(super) text_align: String,
    pub(super) text_baseline: String,
    pub(super) direction: String,
    image_smoothing_enabled: bool,
    global_composite_operation: String,
    line_cap: String,
    line_join: String,
    miter_limit: f64,
    line_dash: Vec<f64>,
    line_dash_offset: f64,
    shadow_color: Rgba,
    shadow_blur: f32,
    shadow_offset_x: f32,
    shadow_offset_y: f32,
}

impl State {
    pub(super) fn sampling(&self) -> Sampling {
        if self.image_smoothing_enabled { Sampling::Smooth } else { Sampling::Nearest }
    }

    pub(super) fn stroke(&self, width: f64) -> Stroke {
        let cap = match self.line_cap.as_str() {
            "round" => Cap::Round,
            "square" => Cap::Square,
            _ => Cap::Butt,
        };
        let join = match self.line_join.as_str() {
            "round" => Join::Round,
            "bevel" => Join::Bevel,
            _ => Join::Miter,
        };
        let offset = if self.line_dash.is_empty() {
            0.0
        } else {
            self.line_dash_offset.rem_euclid(self.line_dash.iter().sum())
        };
        Stroke::new(width)
            .with_caps(cap)
            .with_join(join)
            .with_miter_limit(self.miter_limit)
            .with_dashes(offset, self.line_dash.iter().copied())
    }

    /// The layer that a drawing needs, if any. `opacity` is for a picture, whose brush has none.
    pub(super) fn effects(&self, opacity: f32) -> Option<Effects> {
        let blend: BlendMode = match self.global_composite_operation.as_str() {
            "source-in" => Compose::SrcIn.into(),
            "source-out" => Compose::SrcOut.into(),
            "source-atop" => Compose::SrcAtop.into(),
            "destination-over" => Compose::DestOver.into(),
            "destination-in" => Compose::DestIn.into(),
            "destination-out" => Compose::DestOut.into(),
            "destination-atop" => Compose::DestAtop.into(),
            "lighter" => Compose::Plus.into(),
            "copy" => Compose::Copy.into(),
            "xor" => Compose::Xor.into(),
            other => rvst_style::values::BlendMode::from_keyword(other)
                .map(rvst_paint::blend_mode)
                .unwrap_or_default(),
        };
        let (x, y, sigma) = (self.shadow_offset_x, self.shadow_offset_y, self.shadow_blur / 2.0);
        let has_shadow = self.shadow_color[3] > 0 && (x, y, sigma) != (0.0, 0.0, 0.0);
        let filters = has_shadow
            .then(|| Filter::DropShadow { x, y, sigma, color: color(self.shadow_color) })
            .into_iter()
            .collect();
        Some(Effects { opacity, blend, filters }).filter(|effects| *effects != Effects::default())
    }
}
