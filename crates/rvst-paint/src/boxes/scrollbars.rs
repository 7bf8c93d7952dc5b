//! Scrollbars, and the grip of a box that can be resized.

use peniko::Color;
use peniko::kurbo::{Stroke, Vec2};
use rvst_core::Rect;
use rvst_layout::LayoutBox;
use rvst_style::values::{Display, Resize};
use rvst_style::{ScrollbarPart as Part, ScrollbarState as State};

use super::frame::Frame;
use crate::painter::{Painter, is_visible};
use crate::place::Placement;
use crate::stacking::PlacedBox;
use crate::svg::polyline;
use rvst_display_list::{Brush, Shape};

/// A grey that shows on light and dark content alike.
const THUMB: Color = Color::from_rgba8(128, 128, 128, 128);
const GRIP: Color = Color::from_rgba8(102, 102, 102, 255);
const THUMB_MARGIN: f32 = 2.0;

impl Painter<'_> {
    pub(crate) fn draw_scrollbars(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        if !is_visible(&own.style) {
            return;
        }
        match own.scrollbar_source() {
            Some(_) => {
                for (part, state, rect) in own.scrollbars().flat_map(|bar| bar.parts()) {
                    self.styled_part(placed_box, part, state, rect);
                }
            }
            None => self.overlay_bars(own, &placed_box.place),
        }
        let mut corner = |part| {
            let rect = own.scrollbar_corner();
            rect.is_some_and(|rect| self.styled_part(placed_box, part, State::empty(), rect))
        };
        if own.scrollbars().next().is_some() {
            corner(Part::Corner);
        }
        if own.style.boxes.resize != Resize::None && !corner(Part::Resizer) {
            self.grip(own, &placed_box.place);
        }
    }

    /// Returns whether a rule styles the part.
    fn styled_part(
        &mut self,
        placed: &PlacedBox,
        part: Part,
        mut state: State,
        rect: Rect,
    ) -> bool {
        let own = self.box_at(placed.id);
        if let Some(pointed) = self.page.boxes.pointed_part
            && pointed.node == own.node
            && pointed.state.contains(state)
            && (pointed.part == part
                || part == Part::Bar
                || (part == Part::Track && matches!(pointed.part, Part::TrackPiece | Part::Thumb)))
        {
            state |= pointed.state & (State::HOVER | State::ACTIVE);
        }
        let styles = self.page.styles;
        let style = own.scrollbar_source().and_then(|it| styles.scrollbar_style(it, part, state));
        let Some(style) = style else { return false };
        if !rect.is_empty() && is_visible(style) && style.boxes.display != Display::None {
            let frame = Frame::of_style(style, rect, &placed.place);
            self.outer_shadows(style, &frame);
            self.background(style, &frame, placed.id);
            self.inner_shadows(style, &frame);
            self.box_border(style, &frame, placed.id);
        }
        true
    }

    fn overlay_bars(&mut self, own: &LayoutBox, place: &Placement) {
        let (style, colors) = (&own.style, own.style.ui.scrollbar_color.value());
        for bar in own.scrollbars() {
            if let Some(colors) = colors {
                let track = Brush::Solid(style.resolve(&colors.track).to_paint());
                self.list.fill(place.transform, Shape::Rect(place.snapped(bar.track)), track);
            }
            let thumb = place.snapped(bar.thumb.inflate(-THUMB_MARGIN));
            let corners = [Vec2::splat(thumb.size().min_side() / 2.0); 4];
            let color = colors.map_or(THUMB, |colors| style.resolve(&colors.thumb).to_paint());
            self.list.fill(place.transform, Shape::rounded(thumb, corners), Brush::Solid(color));
        }
    }

    fn grip(&mut self, own: &LayoutBox, place: &Placement) {
        let area = own.scrollbar_corner().unwrap_or(own.padding_box());
        let x = |from_edge| match own.has_bar_on_left() {
            true => area.x + from_edge,
            false => area.right() - from_edge,
        };
        for reach in [8.0, 4.0] {
            let ends = [(1.0, reach), (reach, 1.0)];
            let ends = ends.map(|(across, up)| place.point(x(across), area.bottom() - up));
            let (line, stroke) = (Shape::path(polyline(ends, false)), Stroke::new(place.scale));
            self.list.stroke(place.transform, line, stroke, Brush::Solid(GRIP));
        }
    }
}
