//! Finds the graphics under a point.

use peniko::kurbo::{ParamCurveNearest, Point};
use rvst_core::NodeId;
use rvst_style::values::{PointerEvents, SvgPaint};

use super::paints::stroke_of;
use super::{Graphic, GraphicKind, Svg};
use crate::HitMode;
use crate::boxes::clip::fill_rule;
use crate::painter::is_visible;
use rvst_display_list::Shape;

impl Svg<'_, '_> {
    /// Adds what lies at a point of the graphic's parent, from the bottom up.
    pub(crate) fn hit_test(
        &mut self,
        graphic: &Graphic,
        outer: Point,
        mode: HitMode,
        hits: &mut Vec<NodeId>,
    ) {
        let point = graphic.transform.inverse() * outer;
        let in_viewport =
            graphic.clip.is_none_or(|(own, rect)| rect.contains(own.inverse() * outer));
        if !in_viewport
            || self
                .clip_of(graphic)
                .is_some_and(|(own, shape)| !shape.contains(own.inverse() * point))
        {
            return;
        }
        match &graphic.kind {
            GraphicKind::Group(children) => {
                children.iter().for_each(|child| self.hit_test(child, point, mode, hits))
            }
            _ => hits.extend(is_hit(graphic, point, mode).then_some(graphic.node)),
        }
    }
}

fn is_hit(graphic: &Graphic, point: Point, mode: HitMode) -> bool {
    use PointerEvents::*;
    let style = &graphic.style;
    let events = if mode == HitMode::Visual { Auto } else { style.ui.pointer_events };
    let needs_visible =
        matches!(events, Auto | Visible | VisiblePainted | VisibleFill | VisibleStroke);
    if events == None
        || (needs_visible && !is_visible(style))
        || (mode == HitMode::Pointer && style.is_inert())
    {
        return false;
    }
    let bounds = graphic.bounds.unwrap_or_default();
    let (GraphicKind::Path(path), false) = (&graphic.kind, events == BoundingBox) else {
        return bounds.contains(point);
    };
    let counts = |paint: &SvgPaint, only: [PointerEvents; 2]| match events {
        Auto | VisiblePainted | Painted => *paint != SvgPaint::None,
        _ => matches!(events, All | Visible) || only.contains(&events),
    };
    let reach = stroke_of(graphic, 1.0).width / 2.0;
    let in_fill = || {
        let mut closed = (**path).clone();
        closed.close_path();
        Shape::Path(closed.into(), fill_rule(style.svg.fill_rule)).contains(point)
    };
    let on_stroke =
        || path.segments().any(|segment| segment.nearest(point, 0.01).distance_sq <= reach * reach);
    bounds.inflate(reach, reach).contains(point)
        && !path.elements().is_empty()
        && ((counts(&style.svg.fill, [Fill, VisibleFill]) && in_fill())
            || (counts(&style.svg.stroke, [Stroke, VisibleStroke]) && on_stroke()))
}
