//! Finds the pictures that scrolling may soon bring into view.

use peniko::kurbo::Affine;
use rvst_core::{NodeId, Rect};
use rvst_display_list::{ListBuilder, PixelRect, Shape};
use rvst_layout::{Fragment, Line};
use rvst_style::values::Image;

use crate::boxes::frame::Frame;
use crate::images::Picture;
use crate::painter::{Painter, is_visible};
use crate::{Assets, Highlight, Page, PlacedBox, Visitor, Walk};

/// In CSS pixels, beyond the viewport and each scroller. Chromium loads lazy pictures from as far.
const MARGIN: f32 = 1250.0;

struct Lookahead<'a> {
    /// It draws into a list that is thrown away.
    painter: Painter<'a>,
    elements: Vec<NodeId>,
}

impl Page<'_> {
    /// Asks for the pictures near the viewport to be loaded and decoded, and answers the replaced
    /// elements there.
    pub fn look_ahead(self, assets: Assets<'_>) -> Vec<NodeId> {
        let (width, height) = self.viewport.pixel_size();
        assets.images.decoding.begin_looking_ahead(PixelRect::from_size(width, height).to_rect());
        let (highlight, list) = (Highlight::default(), ListBuilder::new(PixelRect::EVERYWHERE));
        let painter = Painter::new(self, &highlight, assets, list);
        let mut visitor = Lookahead { painter, elements: Vec::new() };
        let area = Rect::new(0.0, 0.0, self.viewport.width, self.viewport.height);
        Walk::run_near(self.boxes, self.viewport.scale, area, MARGIN, &mut visitor);
        visitor.painter.assets.images.decoding.end_looking_ahead();
        visitor.elements
    }
}

impl Visitor for Lookahead<'_> {
    fn push_clip(&mut self, _: Affine, _: &Shape) {}

    fn pop_clip(&mut self) {}

    fn begin_effects(&mut self, _: &PlacedBox, _: bool) -> usize {
        0
    }

    fn end_effects(&mut self, _: &PlacedBox, _: usize) {}

    fn decorations(&mut self, placed_box: &PlacedBox) {
        let own = self.painter.box_at(placed_box.id);
        let mut layers = own.style.background.background_image.iter();
        if is_visible(&own.style) && layers.any(|image| matches!(image, Image::Url(_))) {
            let frame = Frame::of_box(own, &placed_box.place);
            self.painter.background(&own.style, &frame, placed_box.id);
        }
    }

    fn replaced(&mut self, placed_box: &PlacedBox) {
        self.elements.push(self.painter.box_at(placed_box.id).node);
        if let Some(picture) = self.painter.picture_of(placed_box).filter(Picture::is_encoded) {
            self.painter.fitted_content(placed_box, &picture);
        }
    }

    fn fragment(&mut self, _: &PlacedBox, _: &Line, _: &Fragment) {}
}
