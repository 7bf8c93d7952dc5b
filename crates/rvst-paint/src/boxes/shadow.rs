//! Box shadows.

use peniko::Color;
use peniko::kurbo::Vec2;
use rvst_core::Sides;
use rvst_style::ComputedStyle;
use rvst_style::values::BoxArea;

use super::frame::{Frame, Rounded};
use crate::painter::Painter;
use crate::place::magnification;
use rvst_display_list::{Brush, Effects, Filter, Shadow, Shape};

/// One shadow in device pixels.
struct DeviceShadow {
    offset: Vec2,
    spread: f64,
    sigma: f64,
    color: Color,
}

/// From the bottom up.
fn casts<'a>(
    style: &'a ComputedStyle,
    frame: &'a Frame,
    inset: bool,
) -> impl Iterator<Item = DeviceShadow> + 'a {
    let shadows = style.decor.box_shadow.iter().rev().filter(move |shadow| shadow.inset == inset);
    let length = |css| frame.place.length(css);
    let cast = move |shadow: &rvst_style::values::Shadow| DeviceShadow {
        offset: Vec2::new(length(shadow.x), length(shadow.y)),
        spread: length(shadow.spread),
        sigma: (length(shadow.blur) / 2.0).min(Filter::MAX_SIGMA.into()),
        color: style.resolve(&shadow.color).to_paint(),
    };
    let shows = |cast: &DeviceShadow| {
        cast.color.components[3] > 0.0
            && (cast.offset != Vec2::ZERO || cast.spread != 0.0 || cast.sigma > 0.0)
    };
    shadows.map(cast).filter(shows)
}

/// What an outer shadow leaves out. A scaled box has its edges between pixels, where the two would
/// each cover a part and leave a seam, so there the shadow reaches under an opaque background.
fn hole(style: &ComputedStyle, frame: &Frame) -> Rounded {
    let background = &style.background;
    let is_covered = frame.transform.as_coeffs()[..4] != [1.0, 0.0, 0.0, 1.0]
        && style.resolve(&background.background_color).rgba[3] == 255
        && background.background_clip.iter().all(|area| *area == BoxArea::BorderBox);
    if is_covered { frame.border_box.inset(Sides::all(1.0)) } else { frame.border_box }
}

impl Painter<'_> {
    pub(crate) fn outer_shadows(&mut self, style: &ComputedStyle, frame: &Frame) {
        for cast in casts(style, frame, false) {
            let caster = frame.border_box.spread(cast.spread).moved(cast.offset);
            let reach = caster
                .rect
                .inflate(cast.sigma * 3.0, cast.sigma * 3.0)
                .union(frame.border_box.rect);
            let region = Shape::Rect(reach.expand()).without(&hole(style, frame).shape());
            if caster.rect.area() > 0.0 {
                self.cast(frame, region, &caster, &cast, false);
            }
        }
    }

    pub(crate) fn inner_shadows(&mut self, style: &ComputedStyle, frame: &Frame) {
        for cast in casts(style, frame, true) {
            let hole = frame.padding_box().spread(-cast.spread).moved(cast.offset);
            self.cast(frame, frame.padding_box().shape(), &hole, &cast, true);
        }
    }

    fn cast(
        &mut self,
        frame: &Frame,
        region: Shape,
        caster: &Rounded,
        cast: &DeviceShadow,
        inverted: bool,
    ) {
        let DeviceShadow { sigma, color, .. } = *cast;
        if let Some(radius) =
            caster.uniform_radius().filter(|_| sigma > 0.0 && caster.rect.area() > 0.0)
        {
            let shadow = Shadow {
                region,
                rect: caster.rect,
                radius: radius as f32,
                sigma: sigma as f32,
                inverted,
                color,
            };
            return self.list.shadow(frame.transform, shadow);
        }
        let around =
            region.bounds().union(caster.rect).inflate(sigma * 3.0 + 1.0, sigma * 3.0 + 1.0);
        let shape =
            if inverted { Shape::Rect(around).without(&caster.shape()) } else { caster.shape() };
        let depth = self.list.depth();
        self.list.push_clip(frame.transform, region);
        if sigma > 0.0 {
            self.list.push_layer(Effects::filtered(vec![Filter::Blur(
                (sigma * magnification(frame.transform)) as f32,
            )]));
        }
        self.list.fill(frame.transform, shape, Brush::Solid(color));
        self.list.pop_to(depth);
    }
}
