//! The last pass: from boxes to a display list.

use std::sync::Arc;
use std::time::Instant;

use rvst_core::{ColorScheme, NodeId, Viewport};
use rvst_display_list::DisplayList;
use rvst_layout::{DomPosition, Selection};
use rvst_paint::images::Purpose;
use rvst_paint::svg::smil::Animations;
use rvst_paint::{Assets, Highlight, Page};
use rvst_style::Pseudo;

use crate::Engine;
use crate::activity::Pass;

/// What painting keeps from frame to frame.
#[derive(Default)]
pub(crate) struct Painting {
    pub range: Option<(DomPosition, DomPosition)>,
    pub composing: Option<(DomPosition, DomPosition)>,
    pub custom: Vec<(String, Vec<(DomPosition, DomPosition)>)>,
    /// The caret, and whether at a wrap it belongs to the end of the earlier line.
    pub caret: Option<(DomPosition, bool)>,
    /// Whether the window has no colour of its own.
    pub transparent: bool,
    pub time: f64,
    pub transition: crate::services::ViewTransition,
    pub svg_animations: Animations,
    /// The layout for which each `foreignObject` was placed, until the document changes.
    pub foreign_objects_placed: Option<u64>,
    /// The last picture and what it was made under, until anything else that it shows changes.
    pub last: Option<(Arc<DisplayList>, u64, Viewport)>,
}

impl Engine {
    /// Runs every pass and returns the picture, which is the same allocation until it changes.
    pub fn frame(&mut self) -> Arc<DisplayList> {
        self.animate_svg();
        self.update_layout();
        if let Some(held) = &self.painting.transition.held {
            return held.clone();
        }
        self.follow_captured_elements();
        self.update_canvases();
        let has_moved_on =
            self.media.images.next_change().is_some_and(|change| change <= self.painting.time);
        match &self.painting.last {
            Some((list, generation, viewport))
                if (*generation, *viewport) == (self.layout.generation(), self.viewport)
                    && !has_moved_on =>
            {
                list.clone()
            }
            _ => {
                let started = Instant::now();
                let list = Arc::new(self.paint());
                self.activity.record(Pass::Paint, started);
                self.painting.last = Some((list.clone(), self.layout.generation(), self.viewport));
                self.load_wanted_pictures();
                list
            }
        }
    }

    /// Sets the time that animated pictures follow, in milliseconds.
    pub fn set_picture_time(&mut self, time: f64) {
        self.painting.time = time;
    }

    /// How long until an animated picture or `svg` in the last frame moves on.
    pub fn next_picture_change(&self) -> Option<f64> {
        let images = &self.media.images;
        let is_shown =
            |root| self.layout.tree().box_of(root).is_some() || images.drawings.shows_part_of(root);
        let picture = images.next_change().map(|change| (change - self.painting.time).max(0.0));
        picture
            .into_iter()
            .chain(self.painting.svg_animations.next_change(is_shown))
            .reduce(f64::min)
    }

    /// The scheme that the root's `color-scheme` names, if it names just one.
    pub fn only_color_scheme(&self) -> Option<ColorScheme> {
        let boxes = self.layout.tree();
        let root = boxes.box_of(self.document.root_element()?)?;
        let schemes = boxes[root].style.ui.color_scheme;
        let scheme = if schemes.dark { ColorScheme::Dark } else { ColorScheme::Light };
        (schemes.dark != schemes.light).then_some(scheme)
    }

    /// Leaves the window without a colour of its own behind the page.
    pub fn set_transparent(&mut self, transparent: bool) {
        self.painting.transparent = transparent;
        self.painting.last = None;
    }

    /// Gives an `iframe` the picture of its page, or takes that away.
    pub fn show_in_frame(&mut self, node: NodeId, picture: Option<Arc<DisplayList>>) {
        match picture {
            Some(picture) => self.media.images.frames.insert(node, picture),
            None => self.media.images.frames.remove(&node),
        };
        self.painting.last = None;
    }

    fn paint(&mut self) -> DisplayList {
        let transparent = self.painting.transparent;
        self.media.images.decoding.purpose = Purpose::Frame;
        self.lend(|page, highlight, assets| page.paint(transparent, highlight, assets))
    }

    /// Runs every pass, and has a back end that needs no display list paint the boxes itself.
    pub fn paint_with<T>(&mut self, paint: impl FnOnce(Page, &Highlight, Assets) -> T) -> T {
        self.update_layout();
        self.update_canvases();
        let started = Instant::now();
        self.media.images.decoding.purpose = Purpose::Terminal;
        let picture = self.lend(|page, highlight, assets| paint(page, highlight, assets));
        self.start_decoding();
        self.activity.record(Pass::Paint, started);
        picture
    }

    fn lend<T>(
        &mut self,
        paint: impl for<'a> FnOnce(Page<'a>, &'a Highlight, Assets<'a>) -> T,
    ) -> T {
        let caret = self.caret_area();
        let boxes = self.layout.tree();
        let span = |range| Selection::new(&self.document, &[range]);
        let custom = self.painting.custom.iter().filter_map(|(name, ranges)| {
            Some((Pseudo::known_highlight(name)?, Selection::new(&self.document, ranges)))
        });
        let highlight = Highlight {
            selection: self.painting.range.map(span),
            custom: custom.collect(),
            composing: self.painting.composing.map(span),
            caret,
        };
        self.media.images.begin_frame(self.painting.time, self.viewport.scale);
        let page =
            Page { document: &self.document, styles: &self.styles, boxes, viewport: self.viewport };
        paint(page, &highlight, Assets { text: &mut self.text, images: &mut self.media.images })
    }
}
