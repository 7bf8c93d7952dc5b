//! The visitor that fills a display list.

use std::rc::Rc;

use peniko::Color;
use peniko::kurbo::Affine;
use rvst_core::{NodeId, Rect, Sides, Viewport};
use rvst_layout::{BoxFlags, BoxId, BoxKind, Fragment, FragmentKind, LayoutBox, Line, Selection};
use rvst_style::ComputedStyle;
use rvst_style::values::{Appearance, ClipPath, EmptyCells, Image, Visibility};

use crate::boxes::frame::Frame;
use crate::stacking::{PlacedBox, Visitor, Walk};
use crate::{Assets, Page};
use rvst_display_list::{Brush, DisplayList, ListBuilder, PixelRect, Shape};

const DARK_CANVAS: Color = Color::from_rgb8(18, 18, 18);

/// What the user has selected.
#[derive(Default)]
pub struct Highlight {
    /// The selected text.
    pub selection: Option<Selection>,
    /// The page's own highlights from the bottom up, each with the pseudo-element that styles it.
    pub custom: Vec<(rvst_style::Pseudo, Selection)>,
    /// The text that an input method has not finished yet.
    pub composing: Option<Selection>,
    /// The block that shows the caret, and the caret's place in its scrolled content.
    pub caret: Option<(BoxId, Rect)>,
}

pub(crate) struct Painter<'a> {
    pub page: Page<'a>,
    pub assets: Assets<'a>,
    pub highlight: &'a Highlight,
    pub list: ListBuilder,
    pub svg_state: crate::svg::PaintState,
    /// The element whose background covers the window in place of its own box.
    pub canvas_source: Option<NodeId>,
    /// The box whose picture is being drawn for a view transition.
    pub capturing: Option<BoxId>,
}

impl<'a> Page<'a> {
    /// Draws what the viewport shows. A transparent window has no colour of its own behind that.
    pub fn paint(
        self,
        transparent: bool,
        highlight: &'a Highlight,
        assets: Assets<'a>,
    ) -> DisplayList {
        let (width, height) = self.viewport.pixel_size();
        let list = ListBuilder::new(PixelRect::from_size(width, height));
        let mut painter = Painter {
            canvas_source: self.canvas_source(),
            ..Painter::new(self, highlight, assets, list)
        };
        painter.canvas(transparent);
        let area = Rect::new(0.0, 0.0, self.viewport.width, self.viewport.height);
        Walk::run(self.boxes, self.viewport.scale, area, &mut painter);
        painter.list.finish()
    }

    /// Draws the picture of one replaced box alone, with the box's corner at the origin.
    pub fn paint_picture(
        self,
        placed_box: &PlacedBox,
        scale: f32,
        assets: Assets<'_>,
    ) -> DisplayList {
        let Rect { width, height, .. } = self.boxes[placed_box.id].rect;
        let (width, height) = Viewport { width, height, scale, ..self.viewport }.pixel_size();
        let list = ListBuilder::new(PixelRect::from_size(width, height));
        let (highlight, mut placed_box) = (&Highlight::default(), placed_box.clone());
        placed_box.place = crate::place::Placement::new(scale);
        let mut painter = Painter::new(self, highlight, assets, list);
        painter.replaced_content(&placed_box);
        painter.list.finish()
    }

    /// The element whose background covers the viewport in place of its own box.
    pub fn canvas_source(self) -> Option<NodeId> {
        let has_background = |&node: &NodeId| {
            self.styles.style(node).is_some_and(|style| {
                let background = &style.background;
                !style.resolve(&background.background_color).is_transparent()
                    || background.background_image.iter().any(|image| *image != Image::None)
            })
        };
        let is_open = |node| {
            let style = self
                .styles
                .style(node)
                .filter(|it| it.boxes.display != rvst_style::values::Display::Contents);
            style.is_some_and(|it| it.containment().is_empty())
        };
        let root = self.document.root_element()?;
        let body = self.document.body().filter(|&body| is_open(root) && is_open(body));
        [root].into_iter().chain(body).find(has_background)
    }
}

pub(crate) fn is_visible(style: &ComputedStyle) -> bool {
    style.ui.visibility == Visibility::Visible
}

/// Whether the root has effects, inside which its background must then be drawn.
fn changes_canvas(style: &ComputedStyle) -> bool {
    let effects = &style.effects;
    effects.opacity < 1.0
        || !effects.filter.is_empty()
        || effects.clip_path != ClipPath::None
        || style.has_mask()
}

impl<'a> Painter<'a> {
    pub fn new(
        page: Page<'a>,
        highlight: &'a Highlight,
        assets: Assets<'a>,
        list: ListBuilder,
    ) -> Self {
        Self {
            page,
            assets,
            highlight,
            list,
            svg_state: Default::default(),
            canvas_source: None,
            capturing: None,
        }
    }

    pub fn box_at(&self, id: BoxId) -> &'a LayoutBox {
        &self.page.boxes[id]
    }

    fn root_box(&self) -> Option<BoxId> {
        self.page.boxes.box_of(self.page.document.root_element()?)
    }

    pub fn canvas(&mut self, transparent: bool) {
        let style = self.root_box().map(|root| &self.box_at(root).style);
        if !transparent {
            let color = if style.is_some_and(|it| it.is_dark) { DARK_CANVAS } else { Color::WHITE };
            let whole = Shape::Rect(self.list.visible().to_rect());
            self.list.fill(Affine::IDENTITY, whole, Brush::Solid(color));
        }
        if !style.is_some_and(|style| changes_canvas(style))
            && !self.root_box().is_some_and(|root| self.is_captured(root))
        {
            self.root_background();
        }
    }

    fn root_background(&mut self) {
        let Page { styles, boxes, viewport, .. } = self.page;
        if let (Some(root), Some(style)) =
            (self.root_box(), self.canvas_source.and_then(|node| styles.style(node)))
        {
            let place =
                crate::place::Placement::new(viewport.scale).moved(boxes.offset_in_container(root));
            let whole = self.list.visible().to_rect();
            self.canvas_background(style, &Frame::of_box(&boxes[root], &place), whole);
        }
    }

    /// Draws a box once for each column that it runs through, cut off where it goes on.
    fn column_parts(&mut self, placed_box: &PlacedBox, draw: impl Fn(&mut Self, &Frame)) {
        const OPEN: f32 = -4096.0;
        let own = self.box_at(placed_box.id);
        let last = own.column_parts().len() - 1;
        for (index, part) in own.column_parts().iter().enumerate() {
            let [top, bottom] = [0, last].map(|end| if index == end { OPEN } else { 0.0 });
            let shown = part.shown.inset(own.mode.physical_sides(Sides {
                top,
                bottom,
                left: OPEN,
                right: OPEN,
            }));
            self.list.push_clip(
                placed_box.place.transform,
                Shape::Rect(placed_box.place.snapped(shown)),
            );
            draw(self, &Frame::new(own, part.whole, &placed_box.place));
            self.list.pop();
        }
    }

    fn decorate(&mut self, style: &ComputedStyle, frame: &Frame, owner: BoxId) {
        let own = self.box_at(owner);
        self.outer_shadows(style, frame);
        let is_canvas = self.canvas_source == Some(own.node) && own.pseudo.is_none();
        // A positioned cell is drawn after the table's collapsed borders, and must not hide them.
        let depth = self.list.depth();
        if own.flags.contains(BoxFlags::COLLAPSED_BORDERS | BoxFlags::LAYER)
            && own.kind != BoxKind::Table
        {
            self.list.push_clip(frame.transform, Shape::Rect(frame.padding_box().rect));
        }
        if !is_canvas || own.is(BoxFlags::ANONYMOUS) {
            self.background(style, frame, owner);
        }
        self.list.pop_to(depth);
        self.inner_shadows(style, frame);
        if !own.is(BoxFlags::COLLAPSED_BORDERS) && !self.border_image(style, frame) {
            self.box_border(style, frame, owner);
        }
    }
}

impl Visitor for Painter<'_> {
    const PROJECTS: bool = true;

    fn begin_projection(&mut self, projection: rvst_core::Projection, source: PixelRect) {
        self.list.push_projection(projection, source);
    }

    fn skips(&self, id: BoxId) -> bool {
        self.is_captured(id)
    }

    fn end_projection(&mut self) {
        self.list.pop();
    }

    fn push_clip(&mut self, transform: Affine, shape: &Shape) {
        self.list.push_clip(transform, shape.clone());
    }

    fn pop_clip(&mut self) {
        self.list.pop();
    }

    fn begin_effects(&mut self, placed_box: &PlacedBox, isolate: bool) -> usize {
        let before = self.list.depth();
        // What blends in the root does so with the page's background, and not with the window's.
        let isolate =
            isolate && (self.canvas_source.is_none() || self.root_box() != Some(placed_box.id));
        self.open_effects(placed_box, isolate);
        if changes_canvas(&self.box_at(placed_box.id).style)
            && self.root_box() == Some(placed_box.id)
        {
            self.root_background();
        }
        self.list.depth() - before
    }

    fn end_effects(&mut self, _: &PlacedBox, groups: usize) {
        self.list.pop_to(self.list.depth() - groups);
    }

    fn decorations(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        let style = &own.style;
        let is_empty_cell = own.children.is_empty()
            && own.paragraph.is_none()
            && style.boxes.display == rvst_style::values::Display::TableCell;
        if !is_visible(style) || (is_empty_cell && style.text.empty_cells == EmptyCells::Hide) {
            return;
        }
        if !own.column_parts().is_empty() {
            return self.column_parts(placed_box, |painter, frame| {
                painter.decorate(style, frame, placed_box.id)
            });
        }
        let frame = Frame::of_box(own, &placed_box.place);
        match style.boxes.appearance != Appearance::None && frame.has_native_border(style) {
            true => self.native_decorations(style, &frame, placed_box.id),
            false => self.decorate(style, &frame, placed_box.id),
        }
    }

    fn replaced(&mut self, placed_box: &PlacedBox) {
        match self.box_at(placed_box.id).pseudo {
            Some(pseudo @ rvst_style::Pseudo::Transition(..)) => {
                self.captured_content(placed_box, pseudo)
            }
            _ => self.replaced_content(placed_box),
        }
    }

    fn fragment(&mut self, content: &PlacedBox, line: &Line, fragment: &Fragment) {
        let (block, own) = (self.box_at(content.id), self.box_at(fragment.owner));
        let style = block.paragraph.as_ref().map_or(&own.style, |lines| own.style_on(lines, line));
        if !is_visible(style) {
            return;
        }
        // `::first-line` has a background behind each thing that is directly in the block.
        let is_outermost = match fragment.kind {
            FragmentKind::Text(_) => fragment.owner == content.id,
            FragmentKind::InlineBox { .. } => own.parent == Some(content.id),
            _ => false,
        };
        let outer = block.paragraph.as_ref().map(|lines| block.style_on(lines, line));
        if let Some(outer) = outer.filter(|it| is_outermost && !Rc::ptr_eq(it, &block.style)) {
            let rect = content.place.snapped(block.physical_rect(fragment.rect));
            self.background(outer, &Frame::between(&content.place, rect, rect), content.id);
        }
        match &fragment.kind {
            FragmentKind::Text(text) => {
                let mut content = content.clone();
                content.place = content.place.along_lines(block);
                if block.squeezes_text() && line.rect.width > block.rect.width {
                    let scale =
                        Affine::scale_non_uniform((block.rect.width / line.rect.width).into(), 1.0);
                    content.place = content
                        .place
                        .transformed(scale.pre_translate((f64::from(-line.rect.x), 0.0).into()));
                }
                self.text(&content, style, line, fragment, text);
            }
            FragmentKind::Emphasis(mark) => self.emphasis_mark(content, style, fragment.rect, mark),
            FragmentKind::Symbol(symbol) => {
                self.symbol(style, &content.place.along_lines(block), fragment.rect, *symbol)
            }
            FragmentKind::InlineBox { .. } => {
                let frame = Frame::of_fragment(block, own, fragment, &content.place);
                self.decorate(style, &frame, fragment.owner);
            }
            FragmentKind::Atomic | FragmentKind::Elided(_) => {}
        }
    }

    fn scrollbars(&mut self, placed_box: &PlacedBox) {
        // The window's own bars are drawn over a view transition, and so are in none of its pictures.
        if placed_box.id != BoxId::ROOT || self.capturing.is_none() {
            self.draw_scrollbars(placed_box);
        }
    }

    fn collapsed_borders(&mut self, placed_box: &PlacedBox) {
        self.draw_collapsed_borders(placed_box);
    }

    fn outline(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        match own.column_parts() {
            [] => self.draw_outline(&own.style, &Frame::of_box(own, &placed_box.place)),
            _ => self
                .column_parts(placed_box, |painter, frame| painter.draw_outline(&own.style, frame)),
        }
    }

    fn inline_outline(&mut self, content: &PlacedBox, fragment: &Fragment) {
        let own = self.box_at(fragment.owner);
        self.draw_outline(
            &own.style,
            &Frame::of_fragment(self.box_at(content.id), own, fragment, &content.place),
        );
    }

    fn before_content(&mut self, content: &PlacedBox) {
        self.draw_caret(content, true);
    }

    fn after_content(&mut self, content: &PlacedBox) {
        self.draw_caret(content, false);
    }
}
