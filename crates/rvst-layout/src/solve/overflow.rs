//! What each box may draw on and what can be scrolled to, gathered from the leaves up.
//!
//! <https://drafts.csswg.org/css-overflow-3/#scrollable>

use rvst_core::{Point, Rect, Sides};
use rvst_style::ComputedStyle;
use rvst_style::values::{BoxArea, Contain, Filter, Image, LengthOrNumber, Overflow, Position};

use super::flex::Container;
use super::{Basis, Solver};
use crate::tree::{CHUNK, State};
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox};

/// Further than any box can be.
const FAR: f32 = 1.0e8;
const EVERYWHERE: Rect = Rect::new(-FAR, -FAR, 2.0 * FAR, 2.0 * FAR);
/// How far glyphs may stick out of their line, as a fraction of the font size.
const GLYPH_OVERHANG: f32 = 0.5;

fn with_shadows(rect: Rect, shadows: &[rvst_style::values::Shadow]) -> Rect {
    let outer = shadows.iter().filter(|shadow| !shadow.inset);
    outer.fold(rect, |all, shadow| {
        all.union(
            rect.translate(Point::new(shadow.x, shadow.y))
                .inflate(shadow.spread + 1.5 * shadow.blur + 1.0),
        )
    })
}

fn text_ink(rect: Rect, style: &ComputedStyle) -> Rect {
    let glyphs =
        rect.inflate(style.font.font_size * GLYPH_OVERHANG + style.ink.webkit_text_stroke_width);
    with_shadows(glyphs, &style.ink.text_shadow)
}

fn filtered(ink: Rect, style: &ComputedStyle) -> Rect {
    style.effects.filter.iter().fold(ink, |ink, filter| match filter {
        Filter::Blur(radius) => ink.inflate(3.0 * radius),
        Filter::DropShadow(shadow) => {
            ink.union(ink.translate(Point::new(shadow.x, shadow.y)).inflate(3.0 * shadow.blur))
        }
        // Its region is not known here.
        Filter::Url(_) => ink.inflate(ink.width.max(ink.height).max(1024.0)),
        _ => ink,
    })
}

impl LayoutBox {
    /// How far outside its padding box it clips.
    ///
    /// <https://drafts.csswg.org/css-overflow-4/#overflow-clip-margin>
    pub fn clip_margin(&self) -> Sides<f32> {
        let applies = self.kind == BoxKind::Replaced
            || (self.flags.contains(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y)
                && !self.style.is_scroll_container());
        match self.style.boxes.overflow_clip_margin {
            _ if !applies => Sides::default(),
            (BoxArea::BorderBox, margin) => self.border.map(|border| margin + border),
            (BoxArea::ContentBox, margin) => self.padding.map(|padding| margin - padding),
            (_, margin) => Sides::all(margin),
        }
    }

    /// Where that is.
    pub fn clip_edge(&self) -> Rect {
        self.padding_box().inset(self.clip_margin().map(|margin| -margin))
    }

    /// `inner`, cut to `bounds` along the axes that the box clips.
    fn clipped(&self, inner: Rect, bounds: Rect) -> Rect {
        let (x, width) = if self.is(BoxFlags::CLIPS_X) {
            (bounds.x, bounds.width)
        } else {
            (inner.x, inner.width)
        };
        let (y, height) = if self.is(BoxFlags::CLIPS_Y) {
            (bounds.y, bounds.height)
        } else {
            (inner.y, inner.height)
        };
        Rect::new(x, y, width, height)
    }

    /// What it adds to the scrollable overflow of its container, in its own space.
    fn spill(&self) -> Rect {
        let whole = self.border_box();
        let is_contained =
            self.has(State::CONTAINS_FIXED) && self.style.containment().contains(Contain::LAYOUT);
        match (is_contained, self.style.boxes.overflow_clip_margin.1 > 0.0) {
            (true, _) => whole,
            (_, true) if self.flags.contains(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) => {
                whole.union(self.overflow.intersect(self.clip_edge()))
            }
            _ => whole.union(self.clipped(self.overflow, whole)),
        }
    }

    /// Where its `ink`, which is in its container, may be wherever it is stuck.
    fn reach(&self, ink: Rect) -> Rect {
        if self.style.boxes.position != Position::Sticky {
            return ink;
        }
        let inset = &self.style.inset;
        let far = |is_free: bool| if is_free { 0.0 } else { -FAR };
        let (x, y) = (
            far(inset.left.is_auto() && inset.right.is_auto()),
            far(inset.top.is_auto() && inset.bottom.is_auto()),
        );
        ink.inset(Sides { top: y, right: x, bottom: y, left: x })
    }
}

/// What the content of one box comes to.
struct Bounds {
    overflow: Rect,
    ink: Rect,
    /// Where sticky children could go if nothing held them.
    sticky: Option<Rect>,
}

impl Bounds {
    fn add(&mut self, tree: &BoxTree, id: BoxId) {
        let (child, ink) = (&tree[id], tree.ink_in_container(id));
        let mut spill = tree.rect_in_container(id, child.spill());
        let outer = &tree[child.container];
        if child.kind == BoxKind::Inline
            && !child.is(BoxFlags::LAYER | BoxFlags::HAS_LAYERS)
            && !spill.is_empty()
            && outer.paragraph.is_some()
            && child.overflow == child.border_box()
        {
            // The lines say how wide it is, without the spaces that hang.
            let Rect { x, width, .. } = outer.flow_rect(outer.padding_box());
            spill = outer.physical_rect(Rect { x, width, ..outer.flow_rect(spill) });
        }
        if !spill.is_empty() {
            self.overflow = self.overflow.union(spill);
        }
        if child.has(State::STICKS) {
            self.sticky =
                Some(self.sticky.map_or(child.reach(ink), |sticky| sticky.union(child.reach(ink))));
        }
        if !(child.has(State::STICKS) && matches!(child.kind, BoxKind::Row | BoxKind::RowGroup)) {
            self.ink = self.ink.union(ink);
        }
    }
}

impl BoxTree {
    /// Adds the absolute and fixed boxes below `inside` that are placed in `container`.
    fn add_positioned(&self, container: BoxId, inside: BoxId, bounds: &mut Bounds) {
        for &id in &self[inside].children {
            let child = &self[id];
            if child.is(BoxFlags::OUT_OF_FLOW)
                && child.container == container
                && !self.is_fixed_to_viewport(id)
            {
                bounds.add(self, id);
            }
            if child.is(BoxFlags::ESCAPES) {
                self.add_positioned(container, id, bounds);
            }
        }
    }

    /// The room that the boxes in a scroll container's flow take, with its padding around them.
    pub(super) fn padded_flow(&self, id: BoxId) -> Rect {
        let own = &self[id];
        let content = own.content_box();
        let in_flow = own.children.iter().map(|&child| &self[child]);
        let in_flow = in_flow.filter(|child| {
            !child.is(BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER)
                && child.kind != BoxKind::Inline
        });
        let mut all = in_flow.fold(content, |all, child| {
            all.union(child.rect.inset(child.margin.map(|margin| -margin)))
        });
        let content = own.flow_rect(content);
        all = own.flow_rect(all);
        for line in own.paragraph.iter().flat_map(|paragraph| paragraph.lines()) {
            all = all.union(line.rect);
        }
        if let Some(entry) = own.cache.current.filter(|_| own.kind != BoxKind::Flex) {
            all = all.union(Rect { height: entry.content.height + own.cache.shift, ..content });
        }
        if let Some(tracks) = own.rare.as_ref().and_then(|rare| rare.tracks.as_ref()) {
            let start = |lines: &[taffy::Line<f32>]| {
                lines.iter().map(|line| line.start).fold(0.0, f32::min)
            };
            let end =
                |lines: &[taffy::Line<f32>]| lines.iter().map(|line| line.end).fold(0.0, f32::max);
            let (columns, rows) = (&tracks.columns.positions, &tracks.rows.positions);
            all = all.union(
                Rect::from_edges(start(columns), start(rows), end(columns), end(rows))
                    .translate(content.origin()),
            );
        }
        own.physical_rect(all).inset(own.padding.map(|padding| -padding))
    }

    /// Cuts off what lies before the corner at which scrolling starts.
    pub(crate) fn reachable(&self, id: BoxId, overflow: Rect) -> Rect {
        let own = &self[id];
        let (mut from_right, mut from_bottom) = (own.is_rtl(), false);
        if own.kind == BoxKind::Flex {
            let Container { main, cross, .. } =
                Container::new(own, Point::ZERO, Basis { width: 0.0, height: None });
            let (across, down) = if main.is_horizontal { (main, cross) } else { (cross, main) };
            (from_right, from_bottom) = (across.runs_backwards(), down.runs_backwards());
        }
        let (port, overflow) = (own.flow_rect(own.padding_box()), own.flow_rect(overflow));
        let (left, right) =
            if from_right { (overflow.x, port.right()) } else { (port.x, overflow.right()) };
        let (top, bottom) =
            if from_bottom { (overflow.y, port.bottom()) } else { (port.y, overflow.bottom()) };
        own.physical_rect(Rect::from_edges(left, top, right, bottom))
    }

    fn content_bounds(&self, id: BoxId) -> Bounds {
        let own = &self[id];
        let mut bounds =
            Bounds { overflow: own.padding_box(), ink: own.padding_box(), sticky: None };
        for &child in own.children.iter().filter(|&&child| {
            !self[child].is(BoxFlags::OUT_OF_FLOW) && own.kind != BoxKind::Replaced
        }) {
            bounds.add(self, child);
        }
        if own.has(State::CONTAINS_ABSOLUTE) && own.is(BoxFlags::HAS_LAYERS) {
            self.add_positioned(id, id, &mut bounds);
        }
        if own.kind == BoxKind::Inline {
            bounds.ink = bounds.ink.union(text_ink(own.border_box(), &own.style));
            // The lines of the block speak for the text.
            bounds.overflow = bounds.overflow.union(own.border_box());
        }
        if let Some(extent) = own.paragraph.as_ref().and_then(|paragraph| paragraph.extent()) {
            let extent = own.physical_rect(extent);
            bounds.overflow = bounds.overflow.union(extent);
            bounds.ink = bounds.ink.union(text_ink(extent, &own.style));
        }
        for border in own.collapsed_borders() {
            bounds.ink = bounds.ink.union(border.rect);
        }
        bounds
    }

    /// The scrollable overflow and the ink of a box whose children have theirs.
    fn bounds_of(&self, id: BoxId) -> (Rect, Rect) {
        let own = &self[id];
        let Bounds { mut overflow, mut ink, sticky } = self.content_bounds(id);
        if own.is(BoxFlags::SCROLLS) {
            overflow = self.reachable(id, overflow.union(self.padded_flow(id)));
        }
        if let Some(sticky) = sticky {
            // A sticky box stays in its containing block, which for a part of a table is the table.
            let passes_on = matches!(own.kind, BoxKind::Row | BoxKind::RowGroup);
            let stuck_shadow = 64.0;
            ink = ink.union(if passes_on {
                sticky
            } else {
                sticky.intersect(overflow.union(ink).inflate(stuck_shadow))
            });
        }
        let (style, whole) = (&own.style, own.border_box());
        let clip = own.clip_edge();
        let mut outside = with_shadows(whole, &style.decor.box_shadow);
        if style.border_image.border_image_source != Image::None {
            let widths = own.border.to_array().into_iter();
            let outsets = style.border_image.border_image_outset.iter().zip(widths);
            let reach = outsets.map(|(outset, width)| match *outset {
                LengthOrNumber::Length(length) => length,
                LengthOrNumber::Number(times) => times * width,
            });
            outside = outside.union(whole.inflate(reach.fold(0.0, f32::max)));
        }
        if style.outline_width() > 0.0 {
            outside = outside
                .union(whole.inflate(style.outline_width() + style.decor.outline_offset + 1.0));
        }
        if own.is(BoxFlags::COLLAPSED_BORDERS) {
            outside = outside.union(whole.inflate(1.0));
        }
        if own.kind == BoxKind::Replaced {
            // A picture that does not clip may draw anywhere.
            let is_open =
                [style.boxes.overflow_x, style.boxes.overflow_y].contains(&Overflow::Visible);
            let far = whole.inflate(whole.width.max(whole.height).max(1024.0));
            outside = outside.union(if is_open { far } else { clip });
        }
        (overflow, filtered(outside.union(own.clipped(ink, clip)), style))
    }

    fn chunks_of(&self, id: BoxId) -> Vec<Rect> {
        let reach = |&child: &BoxId| match &self[child] {
            child if child.is(BoxFlags::ESCAPES | BoxFlags::FIXED) || child.container != id => {
                EVERYWHERE
            }
            _ if self[id].is(BoxFlags::SCROLLS) && self[id].perspective().is_some() => EVERYWHERE,
            own => own.reach(self.ink_in_container(child)),
        };
        self[id]
            .children
            .chunks(CHUNK)
            .filter_map(|chunk| chunk.iter().map(reach).reduce(Rect::union))
            .collect()
    }
}

impl Solver<'_> {
    /// Returns whether a styled scrollbar has come or gone, so that layout is due again.
    pub(super) fn update_overflow(&mut self) -> bool {
        let mut bars_changed = false;
        while let Some(id) = self.tree.next_for(State::NEEDS_OVERFLOW) {
            self.stats.bounds_updated += 1;
            let bounds = self.tree.bounds_of(id);
            let chunks =
                (self.tree[id].children.len() > 2 * CHUNK).then(|| self.tree.chunks_of(id));
            let own = &mut self.tree[id];
            if chunks.is_some() || own.rare.is_some() {
                own.rare_mut().chunks = chunks.unwrap_or_default();
            }
            // The planes inside a box count towards the ink of its container.
            let changed = bounds != (own.overflow, own.ink) || own.preserves_3d();
            (own.overflow, own.ink) = bounds;
            let (container, offset) = (own.container, own.scroll_offset());
            if let Some(shown) = own.bars_to_show(self.may_remove_bars) {
                own.rare_mut().styled_bars.iter_mut().for_each(|bars| bars.shown = shown);
                self.tree.request(id, State::NEEDS_LAYOUT);
                self.tree.request_parent_layout(id);
                bars_changed = true;
            } else if offset != Point::ZERO && own.clamp_scroll(offset) != offset {
                own.rare_mut().scroll_offset = own.clamp_scroll(offset);
                self.scrolled.push(id);
            }
            if changed && id != BoxId::ROOT {
                self.tree.request(container, State::NEEDS_OVERFLOW);
            }
        }
        bars_changed
    }
}
