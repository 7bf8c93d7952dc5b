//! The visitor that fills a screen, in the same order as pixels are painted.

mod canvas;
mod lines;
mod pictures;
mod text;

use std::ops::Range;

use peniko::kurbo::Affine;
use rvst_core::{CELL, ElementState, NodeId, Rect};
use rvst_display_list::Shape;
use rvst_layout::{BoxFlags, BoxId, Fragment, FragmentKind, LayoutBox, Line};
use rvst_paint::{Assets, Highlight, Page, PlacedBox, Visitor, Walk, effect_clips};
use rvst_style::ComputedStyle;
use rvst_style::values::{AbsoluteColor, BoxArea, GradientItem, Image, Visibility};

use self::canvas::{Canvas, Cells};
use crate::screen::Attributes;
use crate::{Background, Screen};

/// A focused box of more rows than this is not inverted.
const TALLEST_INVERTED: i32 = 3;

/// The part of a page that is painted.
pub enum Area {
    /// What the viewport shows.
    Viewport,
    /// These rows from the top of the page, however it is scrolled.
    Rows(Range<usize>),
    /// The rows that an element covers.
    Element(NodeId),
}

struct Painter<'a> {
    page: Page<'a>,
    assets: Assets<'a>,
    highlight: &'a Highlight,
    canvas: Canvas,
    canvas_source: Option<NodeId>,
    /// Boxes whose focus ring is a shadow, which cells cannot show. They are marked at the end.
    ringed: Vec<(BoxId, Cells, Cells)>,
}

/// How many rows the page's content takes.
pub fn page_height(page: Page<'_>) -> usize {
    let bottom = |&id: &BoxId| {
        let own = &page.boxes[id];
        let inside = if own.is(BoxFlags::CLIPS_Y) { 0.0 } else { own.scrollable_area().bottom() };
        own.rect.y + inside.max(own.rect.height + own.margin.bottom)
    };
    let bottom = page.boxes[BoxId::ROOT].children.iter().map(bottom).fold(0.0, f32::max);
    (bottom / CELL.height - 0.5).ceil() as usize
}

/// Paints part of a page, at the width of its viewport.
pub fn paint<'a>(
    page: Page<'a>,
    highlight: &'a Highlight,
    assets: Assets<'a>,
    area: Area,
    ground: Background,
) -> Screen {
    let (top, height) = match area {
        Area::Viewport => (0.0, page.viewport.height),
        Area::Rows(rows) => (
            rows.start as f32 * CELL.height - page.boxes[BoxId::ROOT].scroll_offset().y,
            rows.len() as f32 * CELL.height,
        ),
        Area::Element(node) => {
            page.boxes.bounding_rect(node).map_or((0.0, 0.0), |rect| (rect.y, rect.height))
        }
    };
    let area = Rect::new(0.0, top, page.viewport.width, height);
    let (canvas, canvas_source) = (Canvas::new(area, ground), page.canvas_source());
    let mut painter =
        Painter { page, assets, highlight, canvas, canvas_source, ringed: Vec::new() };
    if let Some(style) = canvas_source.and_then(|node| page.styles.style(node)) {
        painter.background(style, painter.canvas.clip());
    }
    Walk::run(page.boxes, 1.0, area, &mut painter);
    for (id, cells, clip) in std::mem::take(&mut painter.ringed) {
        painter.canvas.push_clip(clip);
        painter.mark(&page.boxes[id], cells, None);
        painter.canvas.pop_clip();
    }
    painter.canvas.finish()
}

fn is_visible(style: &ComputedStyle) -> bool {
    style.ui.visibility == Visibility::Visible
}

/// The one colour that stands for a gradient: the mean of its stops.
fn mean_color(style: &ComputedStyle, image: &Image) -> Option<AbsoluteColor> {
    let Image::Gradient(gradient) = image else { return None };
    let (mut sum, mut weight, mut count) = ([0.0; 3], 0.0, 0.0);
    for item in &gradient.items {
        if let GradientItem::Stop { color, .. } = item {
            let rgba = style.resolve(color).rgba.map(f32::from);
            sum = std::array::from_fn(|at| sum[at] + rgba[at] * rgba[3]);
            (weight, count) = (weight + rgba[3], count + 1.0);
        }
    }
    let [red, green, blue] = sum.map(|channel| (channel / weight) as u8);
    Some(AbsoluteColor::from_rgba([red, green, blue, (weight / count) as u8]))
}

impl<'a> Painter<'a> {
    fn box_at(&self, id: BoxId) -> &'a LayoutBox {
        &self.page.boxes[id]
    }

    /// The cells of a rectangle in a box's own coordinates.
    fn cells(&self, placed_box: &PlacedBox, rect: Rect) -> Cells {
        self.canvas.cells_of(
            placed_box.place.transform.transform_rect_bbox(placed_box.place.snapped(rect)),
        )
    }

    fn background(&mut self, style: &ComputedStyle, cells: Cells) {
        let background = &style.background;
        if style.has_mask() || background.background_clip.contains(&BoxArea::Text) {
            return;
        }
        self.canvas.fill(cells, style.resolve(&background.background_color));
        let layers = background.background_image.iter().rev();
        layers
            .filter_map(|image| mean_color(style, image))
            .for_each(|color| self.canvas.fill(cells, color));
    }

    fn has_visible_focus(&self, own: &LayoutBox) -> bool {
        own.is_principal()
            && self.page.document.state(own.node).contains(ElementState::FOCUS_VISIBLE)
    }

    /// Shows an outline inside the box, since there is no room around it: a border becomes heavy,
    /// and a focused box without one is inverted, unless it has a caret to show its focus.
    fn mark(&mut self, own: &LayoutBox, cells: Cells, color: Option<AbsoluteColor>) {
        let is_field = self.page.document.state(own.node).contains(ElementState::READ_WRITE);
        let shows_border = own.style.border_colors().to_array().iter().any(|c| !c.is_transparent());
        if shows_border && own.border.to_array().iter().all(|&width| width > 0.0) {
            self.heavy_border(own, cells, color);
        } else if self.has_visible_focus(own) && !is_field && cells.height() <= TALLEST_INVERTED {
            self.canvas.each(cells, |cell| cell.attributes.toggle(Attributes::INVERSE));
        }
    }

    fn draw_outline(&mut self, own: &LayoutBox, cells: Cells) {
        use rvst_style::values::OutlineStyle::Auto;
        let (decor, style) = (&own.style.decor, &own.style);
        let color = (decor.outline_style != Auto).then(|| style.resolve(&decor.outline_color));
        if is_visible(style) && color.is_none_or(|color| !color.is_transparent()) {
            self.ringed.retain(|each| !std::ptr::eq(&self.page.boxes[each.0], own));
            self.mark(own, cells, color);
        }
    }
}

impl Visitor for Painter<'_> {
    fn push_clip(&mut self, transform: Affine, shape: &Shape) {
        self.canvas.push_clip(self.canvas.cells_of(transform.transform_rect_bbox(shape.bounds())));
    }

    fn pop_clip(&mut self) {
        self.canvas.pop_clip();
    }

    fn begin_effects(&mut self, placed_box: &PlacedBox, _: bool) -> usize {
        self.canvas.push_opacity(self.box_at(placed_box.id).style.effects.opacity);
        let clips = effect_clips(self.page, &mut self.assets, placed_box);
        clips.iter().for_each(|(transform, shape)| self.push_clip(*transform, shape));
        clips.len()
    }

    fn end_effects(&mut self, _: &PlacedBox, groups: usize) {
        (0..groups).for_each(|_| self.pop_clip());
        self.canvas.pop_opacity();
    }

    fn decorations(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        if !is_visible(&own.style) {
            return;
        }
        let cells = self.cells(placed_box, own.decorated_rect());
        let (parts, sides) = (own.column_parts(), own.border.map(|&width| width > 0.0));
        for index in 0..parts.len().max(1) {
            let cells = parts.get(index).map_or(cells, |part| self.cells(placed_box, part.shown));
            if self.canvas_source != Some(own.node) || !own.is_principal() {
                self.background(&own.style, cells);
            }
            let (top, bottom) = (sides.top && index == 0, sides.bottom && index + 1 >= parts.len());
            if !own.is(BoxFlags::COLLAPSED_BORDERS) {
                self.border(own, cells, rvst_core::Sides { top, bottom, ..sides });
            }
        }
        if !own.style.decor.box_shadow.is_empty() && self.has_visible_focus(own) {
            self.ringed.push((placed_box.id, cells, self.canvas.clip()));
        }
    }

    fn replaced(&mut self, placed_box: &PlacedBox) {
        if is_visible(&self.box_at(placed_box.id).style) {
            self.picture(placed_box);
        }
    }

    fn fragment(&mut self, content: &PlacedBox, _: &Line, fragment: &Fragment) {
        let own = self.box_at(fragment.owner);
        match &fragment.kind {
            _ if !is_visible(&own.style) => {}
            FragmentKind::Text(text) => self.text(content, fragment, text),
            &FragmentKind::InlineBox { left_edge, right_edge } => {
                let cells = self.inline_cells(content, fragment);
                self.background(&own.style, cells);
                let (left, right) = (own.border.left > 0.0, own.border.right > 0.0);
                let (left, right) = (left && left_edge, right && right_edge);
                self.border(own, cells, rvst_core::Sides { left, right, ..Default::default() });
            }
            FragmentKind::Symbol(_)
            | FragmentKind::Atomic
            | FragmentKind::Elided(_)
            | FragmentKind::Emphasis(_) => {}
        }
    }

    fn scrollbars(&mut self, placed_box: &PlacedBox) {
        // The viewport's bars belong to no part of the page that is printed.
        if placed_box.id != BoxId::ROOT || self.canvas.is_viewport(self.page.viewport) {
            self.draw_scrollbars(placed_box);
        }
    }

    fn collapsed_borders(&mut self, placed_box: &PlacedBox) {
        self.draw_collapsed_borders(placed_box);
    }

    fn outline(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        self.draw_outline(own, self.cells(placed_box, own.decorated_rect()));
    }

    fn inline_outline(&mut self, content: &PlacedBox, fragment: &Fragment) {
        if self.has_visible_focus(self.box_at(fragment.owner)) {
            let cells = self.inline_cells(content, fragment);
            self.canvas.each(cells, |cell| cell.attributes.toggle(Attributes::INVERSE));
        }
    }

    fn after_content(&mut self, content: &PlacedBox) {
        if let Some((block, rect)) = self.highlight.caret
            && block == content.id
        {
            self.canvas.set_caret(self.cells(content, rect));
        }
    }
}
