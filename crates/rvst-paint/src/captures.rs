//! The pictures that a view transition shows of elements, from before the change and live.
//!
//! <https://drafts.csswg.org/css-view-transitions-1/#capture-the-image>

use std::rc::Rc;

use peniko::kurbo::{Affine, Vec2};
use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::{NodeId, Point, Rect, Size};
use rvst_display_list::{DisplayList, ListBuilder, PixelRect};
use rvst_layout::{BoxFlags, BoxId, transform_rect};
use rvst_style::values::{BoxArea, Name, ObjectFit, Overflow};
use rvst_style::{Pseudo, TransitionPart};

use crate::boxes::frame::Frame;
use crate::painter::{Highlight, Painter, is_visible};
use crate::place::Placement;
use crate::stacking::{PlacedBox, Walk};
use crate::{Assets, Page};

/// A picture of an element, from the corner of its border box.
pub struct Capture {
    list: DisplayList,
    size: Size,
    scale: f32,
}

/// An element, or one of its pseudo-elements.
pub type Captured = (NodeId, Option<Pseudo>);

/// What the page's view transition has captured.
#[derive(Default)]
pub struct Captures {
    /// The pictures from before the change.
    pub old: FxHashMap<Name, Rc<Capture>>,
    /// The elements that are shown as they now are.
    pub new: FxHashMap<Name, Captured>,
    /// Those that are drawn only in their own picture.
    pub elements: FxHashSet<Captured>,
    /// Whether the window has no colour of its own.
    pub is_transparent: bool,
}

impl Page<'_> {
    /// The box of something that is captured.
    pub fn captured_box(self, (node, pseudo): Captured) -> Option<BoxId> {
        pseudo.map_or_else(|| self.boxes.box_of(node), |pseudo| self.boxes.pseudo_box(node, pseudo))
    }

    /// Whether a box is the root element's, whose picture is that of the whole viewport.
    pub fn is_root(self, id: BoxId) -> bool {
        self.document.root_element() == Some(self.boxes[id].node) && self.boxes[id].pseudo.is_none()
    }

    /// The size of an element's picture: for the root, that of the viewport.
    pub fn capture_size(self, id: BoxId) -> Size {
        if self.is_root(id) {
            Size::new(self.viewport.width, self.viewport.height)
        } else {
            self.boxes[id].rect.size()
        }
    }

    /// Draws an element without its transform, and without the other captured elements.
    pub fn capture(self, id: BoxId, highlight: &Highlight, assets: Assets<'_>) -> Capture {
        let (own, scale) = (&self.boxes[id], self.viewport.scale);
        let window = Rect::new(0.0, 0.0, self.viewport.width, self.viewport.height);
        let is_root = self.is_root(id);
        // It may move into view, so all of it is kept. Of a very large one, that is the part nearby.
        let near =
            transform_rect(self.boxes.to_viewport(id).inverse(), window.inflate(window.height));
        let ink = own.ink.inflate(1.0);
        let is_large = ink.width.max(ink.height) > 3.0 * window.width.max(window.height);
        let area = if is_root {
            window
        } else if is_large {
            let shift = |from: f32, to: f32, start: f32, end: f32| {
                (start - from).max(0.0) + (end - to).min(0.0) * f32::from(from > start)
            };
            let x = shift(near.x, near.right(), ink.x, ink.right());
            let y = shift(near.y, near.bottom(), ink.y, ink.bottom());
            near.translate(Point::new(x, y))
        } else {
            // What is fixed in it lies outside its own ink.
            ink.union(near)
        };
        let list = ListBuilder::new(PixelRect::around(Placement::new(scale).exact(area)));
        let mut painter = Painter::new(self, highlight, assets, list);
        (painter.capturing, painter.canvas_source) = (Some(id), self.canvas_source());
        if is_root {
            painter.canvas(painter.assets.images.captures.is_transparent);
            Walk::run(self.boxes, scale, area, &mut painter);
        } else {
            Walk::run_alone(self.boxes, id, scale, area, &mut painter);
        }
        Capture { list: painter.list.finish(), size: self.capture_size(id), scale }
    }
}

impl Painter<'_> {
    /// Whether a box belongs in another picture than the one being drawn.
    pub(crate) fn is_captured(&self, id: BoxId) -> bool {
        let (own, elements) = (self.box_at(id), &self.assets.images.captures.elements);
        if elements.is_empty() || self.capturing == Some(id) {
            return false;
        }
        let is_root_captured = || {
            self.page.document.root_element().is_some_and(|root| elements.contains(&(root, None)))
        };
        match own.pseudo {
            Some(Pseudo::ViewTransition) => self.capturing.is_some(),
            _ if own.parent == Some(BoxId::ROOT)
                && self.capturing.is_none()
                && is_root_captured() =>
            {
                true
            }
            _ => !own.is(BoxFlags::ANONYMOUS) && elements.contains(&(own.node, own.pseudo)),
        }
    }

    fn capture_for(&mut self, pseudo: Pseudo) -> Option<Rc<Capture>> {
        let (captures, name) = (&self.assets.images.captures, pseudo.transition_name()?);
        if matches!(pseudo, Pseudo::Transition(TransitionPart::Old, _)) {
            return captures.old.get(&*name).cloned();
        }
        let id = self.page.captured_box(*captures.new.get(&*name)?)?;
        Some(Rc::new(self.page.capture(id, self.highlight, self.assets.reborrow())))
    }

    /// Draws `::view-transition-old()` or `::view-transition-new()`.
    pub(crate) fn captured_content(&mut self, placed_box: &PlacedBox, pseudo: Pseudo) {
        let (own, place) = (self.box_at(placed_box.id), &placed_box.place);
        let Some(capture) = self.capture_for(pseudo).filter(|_| is_visible(&own.style)) else {
            return;
        };
        let (room, size, decor) = (own.content_box(), capture.size, &own.style.decor);
        let ratio = |room: f32, size: f32| if size > 0.0 { room / size } else { 1.0 };
        let (x, y) = (ratio(room.width, size.width), ratio(room.height, size.height));
        let (x, y) = match decor.object_fit {
            // The height that follows from the ratio has been cut to the layout's grid.
            ObjectFit::Fill if (room.height - size.height * x).abs() < 0.05 => (x, x),
            ObjectFit::Fill => (x, y),
            ObjectFit::Contain => (x.min(y), x.min(y)),
            ObjectFit::Cover => (x.max(y), x.max(y)),
            ObjectFit::None => (1.0, 1.0),
            ObjectFit::ScaleDown => (x.min(y).min(1.0), x.min(y).min(1.0)),
        };
        let left = room.x + decor.object_position.x.resolve(room.width - size.width * x);
        let top = room.y + decor.object_position.y.resolve(room.height - size.height * y);
        let zoom = Vec2::new(x.into(), y.into()) * place.scale / f64::from(capture.scale);
        let mut transform = place.transform
            * Affine::translate(place.point(left, top).to_vec2())
            * Affine::scale_non_uniform(zoom.x, zoom.y);
        // A picture of its own size stays on whole pixels, and so stays sharp.
        if transform.as_coeffs()[..4] == [1.0, 0.0, 0.0, 1.0] {
            transform = Affine::translate(transform.translation().round());
        }
        let depth = self.list.depth();
        if own.style.boxes.overflow_x != Overflow::Visible {
            let margin = place.length(own.style.boxes.overflow_clip_margin.1);
            let shape = Frame::of_box(own, place).area(BoxArea::ContentBox).spread(margin).shape();
            self.list.push_clip(place.transform, shape);
        }
        self.list.list(transform, &capture.list);
        self.list.pop_to(depth);
    }
}
