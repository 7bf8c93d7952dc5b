//! The shapes that `overflow`, `clip` and `clip-path` cut a box to.

use peniko::Fill;
use peniko::kurbo::{self, Affine, Point, Size};
use rvst_core::{Rect, Sides};
use rvst_layout::{BoxFlags, LayoutBox};
use rvst_style::values::{
    BasicShape, BoxArea, ClipPath, Contain, FillRule, Overflow, Position2d, RadialSize, Radius,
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

/// The clip edge along the axes that clip.
fn clip_edge_along(own: &LayoutBox, [x, y]: [bool; 2]) -> Rect {
    let [across, down] = [x, y].map(|clips| if clips { 0.0 } else { -FAR });
    own.clip_edge().inset(Sides { left: across, right: across, top: down, bottom: down })
}

/// What a box that clips lets through, without its corners.
pub(crate) fn overflow_rect(own: &LayoutBox) -> Rect {
    clip_edge_along(own, [own.is(BoxFlags::CLIPS_X), own.is(BoxFlags::CLIPS_Y)])
}

/// The clip edge with its corners.
fn rounded_clip_edge(own: &LayoutBox, place: &Placement) -> Rounded {
    let (edge, margin) = own.style.boxes.overflow_clip_margin;
    let frame = Frame::of_box(own, place);
    match own.clip_margin() == Sides::default() {
        true => {
            frame.padding_box().inset(own.scrollbar_gutter().map(|&it| place.length(it).round()))
        }
        false => frame.area(edge).spread(place.length(margin)),
    }
}

pub(crate) fn overflow_clip(own: &LayoutBox, place: &Placement) -> Shape {
    match own.flags.contains(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) {
        true => rounded_clip_edge(own, place).shape(),
        false => Shape::Rect(place.snapped(overflow_rect(own))),
    }
}

/// What a replaced box lets through of its picture, unless that is all.
///
/// <https://drafts.csswg.org/css-overflow-4/#overflow-control>
pub(crate) fn replaced_clip(own: &LayoutBox, place: &Placement) -> Option<Rounded> {
    let boxes = &own.style.boxes;
    let is_contained = own.style.containment().contains(Contain::PAINT);
    match [boxes.overflow_x, boxes.overflow_y].map(|it| is_contained || it != Overflow::Visible) {
        [true, true] => Some(rounded_clip_edge(own, place)),
        [false, false] => None,
        axes => {
            let rect = place.snapped(clip_edge_along(own, axes));
            Some(Rounded { rect, corners: Default::default() })
        }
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
