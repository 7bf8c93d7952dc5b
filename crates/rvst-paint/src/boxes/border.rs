//! Borders and outlines.

use peniko::Color;
use peniko::kurbo::{Affine, BezPath, Cap, Point, Rect, Shape as _, Stroke, Vec2};
use rvst_core::Sides;
use rvst_layout::{BoxFlags, BoxId, BoxKind};
use rvst_style::ComputedStyle;
use rvst_style::values::{BorderStyle, Color as CssColor, Display, Keyword, OutlineStyle};

use super::frame::{Frame, Rounded};
use crate::painter::{Painter, is_visible};
use crate::place::magnification;
use crate::stacking::PlacedBox;
use rvst_display_list::{Brush, Effects, Shape};

/// What a bevel is shaded from when it has no colour of its own.
const BEVEL: Color = Color::from_rgb8(238, 238, 238);

#[derive(Clone, Copy, PartialEq)]
struct Edge {
    style: BorderStyle,
    color: Color,
}

/// The band between two outlines, clockwise from the top.
struct BorderRing {
    transform: Affine,
    outer: Rounded,
    widths: Sides<f64>,
    edges: [Edge; 4],
}

impl BorderRing {
    /// The outline this far from the outer edge, as a share of the widths.
    fn at(&self, share: f64) -> Rounded {
        self.outer.inset(self.widths.map(|width| (width * share).round()))
    }

    fn band(&self, from: f64, to: f64) -> Shape {
        self.at(from).shape().without(&self.at(to).shape())
    }

    /// The area that belongs to one side: it meets its neighbours along the corners' diagonals.
    fn wedge(&self, side: usize) -> Shape {
        let Rect { x0, y0, x1, y1 } = self.outer.rect;
        let Sides { top, right, bottom, left } = self.widths;
        let corners = [
            ((x0, y0), (left, top)),
            ((x1, y0), (-right, top)),
            ((x1, y1), (-right, -bottom)),
            ((x0, y1), (left, -bottom)),
        ];
        let ends = [side, (side + 1) % 4].map(|at| {
            let (corner, inward) = (Point::from(corners[at].0), Vec2::from(corners[at].1));
            let radii = self.outer.corners[at];
            let room =
                |half: f64, step: f64| if step == 0.0 { f64::INFINITY } else { half / step.abs() };
            let to_middle = room((x1 - x0) / 2.0, inward.x).min(room((y1 - y0) / 2.0, inward.y));
            let past_curve = room(radii.x, inward.x).min(room(radii.y, inward.y));
            (corner, corner + inward * past_curve.min(to_middle).clamp(1.0, 1e6))
        });
        let mut path = BezPath::new();
        path.move_to(ends[0].0);
        [ends[1].0, ends[1].1, ends[0].1].into_iter().for_each(|point| path.line_to(point));
        path.close_path();
        Shape::path(path)
    }
}

impl Painter<'_> {
    pub(crate) fn box_border(&mut self, style: &ComputedStyle, frame: &Frame, owner: BoxId) {
        if frame.border == Sides::all(0.0) {
            return;
        }
        let depth = self.list.depth();
        let own = self.box_at(owner);
        if let Some(&legend) =
            own.children.iter().take(2).find(|&&child| self.box_at(child).is(BoxFlags::LEGEND))
        {
            let gap = Shape::Rect(frame.place.snapped(self.box_at(legend).rect));
            self.list.push_clip(
                frame.transform,
                Shape::Rect(frame.border_box.rect.inflate(1e4, 1e4)).without(&gap),
            );
        }
        let (styles, colors) = (style.border_styles().to_array(), style.border_colors().to_array());
        let border = &style.border;
        let given = [
            border.border_top_color,
            border.border_right_color,
            border.border_bottom_color,
            border.border_left_color,
        ];
        let edges = std::array::from_fn(|side| {
            let is_bevel = matches!(
                styles[side],
                BorderStyle::Inset | BorderStyle::Outset | BorderStyle::Groove | BorderStyle::Ridge
            );
            let is_grey = is_bevel
                && given[side] == CssColor::Current
                && own.kind != BoxKind::Table
                && style.boxes.display != Display::TableCell;
            Edge {
                style: styles[side],
                color: if is_grey { BEVEL } else { colors[side].to_paint() },
            }
        });
        self.ring(&BorderRing {
            transform: frame.transform,
            outer: frame.border_box,
            widths: frame.border,
            edges,
        });
        self.list.pop_to(depth);
    }

    /// An unstyled button or field, drawn flat as Chromium draws it.
    pub(crate) fn native_decorations(
        &mut self,
        style: &ComputedStyle,
        frame: &Frame,
        owner: BoxId,
    ) {
        let mut flat = Frame::of_box(self.box_at(owner), &frame.place);
        flat.border_box.corners = [Vec2::splat(frame.place.length(2.0)); 4];
        flat.border = Sides::all(frame.place.line_width(1.0));
        self.outer_shadows(style, &flat);
        self.background(style, &flat, owner);
        let grey = if style.is_dark { 133 } else { 118 };
        let edges =
            [Edge { style: BorderStyle::Solid, color: Color::from_rgb8(grey, grey, grey) }; 4];
        self.ring(&BorderRing {
            transform: flat.transform,
            outer: flat.border_box,
            widths: flat.border,
            edges,
        });
    }

    pub(crate) fn draw_outline(&mut self, style: &ComputedStyle, frame: &Frame) {
        if !is_visible(style) {
            return;
        }
        let (decor, place) = (&style.decor, &frame.place);
        let mut width = place.line_width(decor.outline_width);
        let mut offset = place.length(decor.outline_offset).round();
        let mut inner = frame.border_box;
        if decor.outline_style == OutlineStyle::Auto {
            width = width.max(place.line_width(2.0));
            offset -= place.line_width(1.0);
            if inner.is_square() {
                inner.corners = [Vec2::splat(place.length(2.0)); 4];
            }
        }
        let line =
            BorderStyle::from_keyword(decor.outline_style.as_str()).unwrap_or(BorderStyle::Solid);
        let edges =
            [Edge { style: line, color: style.resolve(&decor.outline_color).to_paint() }; 4];
        // A negative offset stops at the middle, so that the outline keeps its width.
        let reach = |side: f64| -(offset.max(-side / 2.0) + width);
        let (across, down) = (reach(inner.rect.width()), reach(inner.rect.height()));
        let outer = inner.inset(Sides { top: down, right: across, bottom: down, left: across });
        self.ring(&BorderRing {
            transform: frame.transform,
            outer,
            widths: Sides::all(width),
            edges,
        });
    }

    pub(crate) fn draw_collapsed_borders(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        let near = own
            .collapsed_borders()
            .iter()
            .filter(|border| !border.rect.intersect(placed_box.area).is_empty());
        for border in near.filter(|_| is_visible(&own.style)) {
            let outer = Rounded {
                rect: placed_box.place.snapped(border.rect),
                corners: Default::default(),
            };
            let widths = match border.horizontal {
                true => Sides { top: outer.rect.height(), ..Sides::all(0.0) },
                false => Sides { left: outer.rect.width(), ..Sides::all(0.0) },
            };
            let edges = [Edge { style: border.style, color: border.color.to_paint() }; 4];
            self.ring(&BorderRing { transform: placed_box.place.transform, outer, widths, edges });
        }
    }

    fn ring(&mut self, ring: &BorderRing) {
        let widths = ring.widths.to_array();
        let sides = || (0..4).filter(|&side| widths[side] > 0.0);
        let Some(first) = sides().next().map(|side| ring.edges[side]) else { return };
        let alike = sides().all(|side| ring.edges[side] == first);
        let is_broken = matches!(first.style, BorderStyle::Dashed | BorderStyle::Dotted);
        if alike && first.style == BorderStyle::Solid && ring.outer.is_square() {
            return self.square_ring(ring, first.color);
        }
        let thickness = widths[0] * magnification(ring.transform);
        let is_even = alike && first.style == BorderStyle::Solid && widths == [widths[0]; 4];
        if is_even && thickness > 0.0 && thickness < 0.99 {
            return self.hairline_ring(ring, first.color, thickness);
        }
        if alike && matches!(first.style, BorderStyle::Solid | BorderStyle::Double) {
            return self.side(ring, 0, first);
        }
        if alike && is_broken && !ring.outer.is_square() && widths == [widths[0]; 4] {
            return self.side(ring, 0, first);
        }
        if alike && is_broken && ring.outer.is_square() {
            return sides().for_each(|side| self.side(ring, side, first));
        }
        // The sides are added up, since laying one over another would leave a seam between them.
        let depth = self.list.depth();
        self.list.push_layer(Effects::default());
        for side in sides() {
            self.list.push_layer(Effects::blend(peniko::Compose::Plus));
            self.list.push_clip(ring.transform, ring.wedge(side));
            self.side(ring, side, ring.edges[side]);
            self.list.pop_to(depth + 1);
        }
        self.list.pop();
    }

    /// A curved border that is scaled to less than a pixel is a pixel wide and fainter, as in
    /// Chromium, so that it looks the same all the way round.
    fn hairline_ring(&mut self, ring: &BorderRing, color: Color, thickness: f64) {
        let (middle, half) = (ring.widths.top / 2.0, ring.widths.top / thickness / 2.0);
        let [outer, inner] =
            [middle - half, middle + half].map(|by| ring.outer.inset(Sides::all(by)).shape());
        let brush = Brush::Solid(color.multiply_alpha(thickness as f32));
        self.list.fill(ring.transform, outer.without(&inner), brush);
    }

    /// Four rectangles are quicker to draw than a ring, and leave the inside undamaged.
    fn square_ring(&mut self, ring: &BorderRing, color: Color) {
        let (outer, inner) = (ring.outer.rect, ring.at(1.0).rect);
        let top = Rect { y1: outer.y0 + ring.widths.top, ..outer }.intersect(outer);
        let bottom = Rect { y0: (outer.y1 - ring.widths.bottom).max(top.y1), ..outer };
        let left = Rect::new(outer.x0, top.y1, inner.x0, bottom.y0);
        for rect in [top, bottom, left, Rect { x0: inner.x1, x1: outer.x1, ..left }] {
            self.list.fill(ring.transform, Shape::Rect(rect), Brush::Solid(color));
        }
    }

    fn side(&mut self, ring: &BorderRing, side: usize, Edge { style, color }: Edge) {
        let width = ring.widths.to_array().into_iter().fold(0.0, f64::max);
        let shade =
            |dark: bool| if dark == (side == 0 || side == 3) { darken(color) } else { color };
        let bands: &[(f64, f64, Color)] = match style {
            BorderStyle::Dashed | BorderStyle::Dotted => {
                return self.broken_side(ring, side, style, color);
            }
            BorderStyle::Double if width >= 3.0 => {
                &[(0.0, 1.0 / 3.0, color), (2.0 / 3.0, 1.0, color)]
            }
            BorderStyle::Inset => &[(0.0, 1.0, shade(true))],
            BorderStyle::Outset => &[(0.0, 1.0, shade(false))],
            BorderStyle::Groove => &[(0.0, 0.5, shade(true)), (0.5, 1.0, shade(false))],
            BorderStyle::Ridge => &[(0.0, 0.5, shade(false)), (0.5, 1.0, shade(true))],
            _ => &[(0.0, 1.0, color)],
        };
        for &(from, to, color) in bands {
            self.list.fill(ring.transform, ring.band(from, to), Brush::Solid(color));
        }
    }

    fn broken_side(&mut self, ring: &BorderRing, side: usize, style: BorderStyle, color: Color) {
        let width = ring.widths.to_array()[side];
        let round = style == BorderStyle::Dotted && width > 3.0;
        let closed = !ring.outer.is_square();
        let path = match closed {
            true => ring
                .outer
                .inset(ring.widths.map(|width| width / 2.0))
                .shape()
                .to_path()
                .into_owned(),
            false => {
                centre_line(ring.outer.rect, side, width, if round { width / 2.0 } else { 0.0 })
            }
        };
        let length = path.perimeter(0.1) + if round && !closed { width } else { 0.0 };
        let (dash, gap) = match style {
            BorderStyle::Dotted => (width, width),
            _ if width >= 3.0 => (width * 2.0, width),
            _ => (width * 3.0, width * 2.0),
        };
        let gap = if style == BorderStyle::Dotted && !round {
            gap
        } else {
            even_gap(length, dash, gap, closed)
        };
        let stroke = match round {
            true => {
                Stroke::new(width).with_caps(Cap::Round).with_dashes(0.0, [1e-3, dash + gap - 2e-3])
            }
            false => Stroke::new(width).with_caps(Cap::Butt).with_dashes(0.0, [dash, gap]),
        };
        self.list.stroke(ring.transform, Shape::path(path), stroke, Brush::Solid(color));
    }
}

fn centre_line(rect: Rect, side: usize, width: f64, margin: f64) -> BezPath {
    let half = width / 2.0;
    let (x, y) = (
        if side == 3 { rect.x0 + half } else { rect.x1 - half },
        if side == 0 { rect.y0 + half } else { rect.y1 - half },
    );
    let (from, to) = match side % 2 {
        0 => ((rect.x0 + margin, y), (rect.x1 - margin, y)),
        _ => ((x, rect.y0 + margin), (x, rect.y1 - margin)),
    };
    let mut path = BezPath::new();
    path.move_to(from);
    path.line_to(to);
    path
}

/// The gap nearest to the wanted one under which whole dashes fill the length.
fn even_gap(length: f64, dash: f64, wanted: f64, closed: bool) -> f64 {
    let spare = if closed { 0.0 } else { 1.0 };
    let fewest = ((length + wanted * spare) / (dash + wanted)).floor();
    let gap = |dashes: f64| (length - dashes * dash) / (dashes - spare).max(1.0);
    let (wide, narrow) = (gap(fewest), gap(fewest + 1.0));
    let best = if narrow <= 0.0 || (wide - wanted).abs() < (narrow - wanted).abs() {
        wide
    } else {
        narrow
    };
    best.max(0.0)
}

/// The shadowed side of a bevel.
fn darken(color: Color) -> Color {
    let [red, green, blue, alpha] = color.components;
    let value = red.max(green).max(blue);
    let factor = if value > 0.0 { ((value - 0.33) / value).max(0.0) } else { 0.0 };
    Color::new([red * factor, green * factor, blue * factor, alpha])
}
