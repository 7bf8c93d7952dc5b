//! The shapes that `overflow`, `clip` and `clip-path` cut a box to.

use peniko::Fill;
use peniko::kurbo::{self, Affine, Point, Size};
use rvst_core::{Rect, Sides};
use rvst_layout::{BoxFlags, LayoutBox};
use rvst_style::values::{
    BasicShape, BoxArea, ClipPath, FillRule, Overflow, Position2d, RadialSize, Radius,
    ShapeCommand, ShapeRadius,
};

use super::frame::{Frame, Rounded};
use super::gradient::radii_of;
use crate::place::Placement;
use crate::stacking::PlacedBox;
use crate::svg::{Svg, Target, parse_path, polyline};
use crate::{Assets, Page};
use rvst_display_list::Shape;

/// Stands in for an edge that does not clip.
const FAR: f32 = 1e6;

fn clip_margin(own: &LayoutBox) -> f32 {
    let boxes = &own.style.boxes;
    let applies = boxes.overflow_x == Overflow::Clip && boxes.overflow_y == Overflow::Clip;
    if applies { boxes.overflow_clip_margin } else { 0.0 }
}

/// What a box that clips lets through, without its corners.
pub(crate) fn overflow_rect(own: &LayoutBox) -> Rect {
    let open = |flag| if own.is(flag) { -clip_margin(own) } else { -FAR };
    let (across, down) = (open(BoxFlags::CLIPS_X), open(BoxFlags::CLIPS_Y));
    own.padding_box().inset(Sides { left: across, right: across, top: down, bottom: down })
}

pub(crate) fn overflow_clip(own: &LayoutBox, place: &Placement) -> Shape {
    match own.flags.contains(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) {
        true => {
            let gutter = own.scrollbar_gutter().map(|&side| place.length(side).round());
            Frame::of_box(own, place)
                .padding_box()
                .inset(gutter)
                .spread(place.length(clip_margin(own)))
                .shape()
        }
        false => Shape::Rect(place.snapped(overflow_rect(own))),
    }
}

/// What the `clip` property lets through.
pub(crate) fn clip_rect(own: &LayoutBox, place: &Placement) -> Option<Shape> {
    let edges = own.style.effects.clip.value().filter(|_| own.is(BoxFlags::OUT_OF_FLOW))?;
    let [top, right, bottom, left] = edges.map(|edge| edge.value().copied()).to_array();
    let (left, top) = (left.unwrap_or(0.0), top.unwrap_or(0.0));
    let (right, bottom) = (right.unwrap_or(own.rect.width), bottom.unwrap_or(own.rect.height));
    Some(Shape::Rect(place.snapped(Rect::from_edges(left, top, right.max(left), bottom.max(top)))))
}

/// The box's `clip` and `clip-path`, each with its transform to the device.
pub fn effect_clips(
    page: Page<'_>,
    assets: &mut Assets<'_>,
    placed_box: &PlacedBox,
) -> Vec<(Affine, Shape)> {
    let (own, place) = (&page.boxes[placed_box.id], &placed_box.place);
    let mut clips = shape_clips(own, place);
    if let clip @ ClipPath::Url(_) = &own.style.effects.clip_path {
        let target = Target::of_box(own.node, &Frame::of_box(own, place));
        clips.extend(Svg::new(page.document, page.styles, assets).clip_shape(clip, &target));
    }
    clips
}

/// Those of them that name no element.
pub(crate) fn shape_clips(own: &LayoutBox, place: &Placement) -> Vec<(Affine, Shape)> {
    let effects = &own.style.effects;
    let mut clips = Vec::new();
    clips.extend(clip_rect(own, place).map(|shape| (place.transform, shape)));
    let area = |area: BoxArea| match area {
        BoxArea::MarginBox => {
            Frame::of_box(own, place).border_box.inset(own.margin.map(|&by| -place.length(by)))
        }
        _ => Frame::of_box(own, place).area(area),
    };
    let within = |rect: kurbo::Rect, shape| (place.transform * place.css_at(rect), shape);
    match &effects.clip_path {
        ClipPath::None | ClipPath::Url(_) => {}
        ClipPath::Box(which) => clips.push((place.transform, area(*which).shape())),
        ClipPath::Shape(shape, which) => {
            let rect = area(*which).rect;
            clips.push(within(rect, basic_shape(shape, rect.size() / place.scale)));
        }
    }
    clips
}

pub(crate) fn fill_rule(rule: FillRule) -> Fill {
    if rule == FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero }
}

/// The shape in a reference box of this size, in CSS pixels from its corner.
pub(crate) fn basic_shape(shape: &BasicShape, size: Size) -> Shape {
    let (width, height) = (size.width as f32, size.height as f32);
    let point =
        |at: &Position2d| Point::new(at.x.resolve(width).into(), at.y.resolve(height).into());
    let radii = |radius: &ShapeRadius, center, circle: bool| match radius {
        ShapeRadius::Extent(extent) => {
            radii_of(circle, &RadialSize::Extent(*extent), center, size.to_vec2())
        }
        ShapeRadius::Length(length) if circle => kurbo::Vec2::splat(
            length.resolve(width.hypot(height) / std::f32::consts::SQRT_2).into(),
        ),
        ShapeRadius::Length(length) => {
            kurbo::Vec2::new(length.resolve(width).into(), length.resolve(height).into())
        }
    };
    let ellipse = |center: Point, x: f64, y: f64| {
        let radii = kurbo::Vec2::new(x.min(1e7), y.min(1e7));
        Shape::rounded(kurbo::Rect::from_points(center - radii, center + radii), [radii; 4])
    };
    match shape {
        BasicShape::Inset { sides, radii } => {
            let (left, top) = (sides.left.resolve(width), sides.top.resolve(height));
            let (right, bottom) =
                (width - sides.right.resolve(width), height - sides.bottom.resolve(height));
            let rect = kurbo::Rect::new(
                left.into(),
                top.into(),
                right.max(left).into(),
                bottom.max(top).into(),
            );
            let resolve = |radius: &Radius| {
                kurbo::Vec2::new(radius.x.resolve(width).into(), radius.y.resolve(height).into())
            };
            Rounded { rect, corners: radii.each_ref().map(resolve) }.fitted().shape()
        }
        BasicShape::Circle { radius, center } => {
            let radii = radii(radius, point(center), true);
            ellipse(point(center), radii.x, radii.y)
        }
        BasicShape::Ellipse { x, y, center } => {
            let center = point(center);
            ellipse(center, radii(x, center, false).x, radii(y, center, false).y)
        }
        BasicShape::Polygon { rule, points } => {
            Shape::Path(polyline(points.iter().map(point), true).into(), fill_rule(*rule))
        }
        BasicShape::Shape { rule, commands } => Shape::Path(
            parse_path(&ShapeCommand::to_path(commands, width, height)).into(),
            fill_rule(*rule),
        ),
        BasicShape::Path { rule, data } => Shape::Path(parse_path(data).into(), fill_rule(*rule)),
    }
}
