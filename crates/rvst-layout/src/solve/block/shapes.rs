//! The float area that `shape-outside` gives a float, which lines flow around.
//!
//! <https://drafts.csswg.org/css-shapes-1/#relation-to-box-model-and-float-behavior>

use peniko::kurbo::{self, PathEl};
use rvst_core::{Point, Rect, Sides};
use rvst_style::values::{BoxArea, ClipPath, LengthPercentage, Pair, rounded_outline};

use crate::LayoutBox;

const TOLERANCE: f64 = 0.005;

pub(super) struct FloatShape {
    /// The straight edges of its outline, in the flow.
    edges: Vec<[Point; 2]>,
    margin: f32,
}

impl FloatShape {
    /// `placed` is the float's margin box.
    pub fn new(own: &LayoutBox, placed: Rect, basis: f32) -> Option<Self> {
        let (shape, area) = match &own.style.boxes.shape_outside {
            ClipPath::Shape(shape, area) => (Some(shape), *area),
            ClipPath::Box(area) => (None, *area),
            ClipPath::None | ClipPath::Url(_) => return None,
        };
        // Shapes are physical.
        let size = own.view.turned_size(placed.size());
        let [margin, border, padding] =
            [own.margin, own.border, own.padding].map(|it| own.view.physical_sides(it));
        let border_box = Rect::new(0.0, 0.0, size.width, size.height).inset(margin);
        let reference = match area {
            BoxArea::MarginBox => border_box.inset(margin.map(|it| -it)),
            BoxArea::PaddingBox => border_box.inset(border),
            BoxArea::ContentBox => border_box.inset(border).inset(padding),
            _ => border_box,
        };
        let outline = shape.map_or_else(
            || box_outline(own, border_box, reference),
            |shape| shape.outline(reference.width, reference.height),
        );
        let in_flow = |at: kurbo::Point| {
            let at = Rect::new(reference.x + at.x as f32, reference.y + at.y as f32, 0.0, 0.0);
            own.view.flow_rect(at, size).origin() + placed.origin()
        };
        let (mut edges, mut start, mut pen) = (Vec::new(), Point::ZERO, Point::ZERO);
        kurbo::flatten(outline, TOLERANCE, |element| {
            let to = element.end_point().map_or(start, in_flow);
            match element {
                PathEl::MoveTo(_) => start = to,
                _ => edges.push([pen, to]),
            }
            pen = to;
        });
        Some(Self { edges, margin: own.style.boxes.shape_margin.resolve(basis) })
    }

    /// How far left and right it reaches between two heights, if it is there at all.
    pub fn extent(&self, top: f32, bottom: f32) -> Option<(f32, f32)> {
        let mut extent: Option<(f32, f32)> = None;
        let mut include = |x: f32, reach: f32| {
            let (left, right) = extent.unwrap_or((x, x));
            extent = Some((left.min(x - reach), right.max(x + reach)));
        };
        // An edge that only touches the line leaves it alone.
        let (top, bottom) = (top + 1e-3, (bottom - 1e-3).max(top + 1e-3));
        for &[from, to] in &self.edges {
            let away = (top - from.y).max(from.y - bottom).max(0.0);
            if away <= self.margin {
                include(from.x, (self.margin.powi(2) - away.powi(2)).sqrt());
            }
            // The margin puts a copy of the edge on either side of it.
            let Point { x: across, y: down } = to - from;
            let scale = self.margin / across.hypot(down).max(f32::MIN_POSITIVE);
            for (side, y) in [(scale, top), (scale, bottom), (-scale, top), (-scale, bottom)] {
                let share = (y - from.y - across * side) / down;
                if (0.0..=1.0).contains(&share) {
                    include(from.x - down * side + across * share, 0.0);
                }
            }
        }
        extent
    }
}

/// One of a box's own boxes, with the corners that its border's radii give it.
fn box_outline(own: &LayoutBox, border_box: Rect, area: Rect) -> kurbo::BezPath {
    let Sides { top, right, bottom, left } = Sides {
        top: border_box.y - area.y,
        right: area.right() - border_box.right(),
        bottom: area.bottom() - border_box.bottom(),
        left: border_box.x - area.x,
    };
    let grown = |radius: f32, by: f32| {
        let share = if by > radius { 1.0 + (radius / by - 1.0).powi(3) } else { 1.0 };
        LengthPercentage::Length((radius + by * share).max(0.0))
    };
    let (given, outsets) =
        (own.style.radii(), [(left, top), (right, top), (right, bottom), (left, bottom)]);
    let radii: [_; 4] = std::array::from_fn(|at| Pair {
        x: grown(given[at].x.resolve(border_box.width), outsets[at].0),
        y: grown(given[at].y.resolve(border_box.height), outsets[at].1),
    });
    rounded_outline(
        kurbo::Rect::new(0.0, 0.0, area.width.into(), area.height.into()),
        radii.each_ref(),
        (0.0, 0.0),
    )
}
