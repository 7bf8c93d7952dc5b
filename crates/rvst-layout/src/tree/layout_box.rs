//! One box, and what the passes keep on it.

use std::num::NonZeroU32;
use std::rc::Rc;

use bitflags::bitflags;
use rvst_core::{NodeId, Point, Rect, Sides};
use rvst_style::values::{AbsoluteColor, BorderStyle, Display, WritingMode};
use rvst_style::{ComputedStyle, Pseudo};
use smallvec::SmallVec;

use super::{Cache, RareData};
use crate::Paragraph;

/// Names a box until the next layout. Ids of boxes that are gone are reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoxId(NonZeroU32);

impl BoxId {
    /// The viewport's box, which always exists.
    pub const ROOT: Self = Self(NonZeroU32::MIN);

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    /// The id as an index into a dense table.
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// How a box lays out what is inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxKind {
    /// The root. Its children are the root element's box, then the top layer from the bottom up.
    Viewport,
    /// Holds either block-level boxes or a [`Paragraph`].
    Block,
    /// Drawn through the fragments of the paragraph that it is in; its `rect` only bounds those.
    Inline,
    /// A flex container.
    Flex,
    /// A grid container.
    Grid,
    /// `img`, `svg`, `canvas`, `video` and the like. It has no children.
    Replaced,
    /// A table with its captions. See [`LayoutBox::decorated_rect`].
    Table,
    /// `thead`, `tbody` or `tfoot`.
    RowGroup,
    /// `tr`.
    Row,
    /// `col` or `colgroup`, covering its cells.
    Column,
}

bitflags! {
    /// Facts about a box that its style alone does not give.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct BoxFlags: u32 {
        /// It has no element of its own. Its `node` is the nearest one around it.
        const ANONYMOUS = 1 << 0;
        /// It sits in a line as one piece, and has an atomic fragment there.
        const ATOMIC = 1 << 1;
        /// It floats.
        const FLOAT = 1 << 2;
        /// It is absolute or fixed.
        const OUT_OF_FLOW = 1 << 3;
        /// It is fixed.
        const FIXED = 1 << 4;
        /// It is a flex or grid item.
        const ITEM = 1 << 5;
        /// It is positioned or a stacking context, so that it is painted out of tree order.
        const LAYER = 1 << 6;
        /// Some descendant is a `LAYER`.
        const HAS_LAYERS = 1 << 7;
        /// Some descendant floats.
        const HAS_FLOATS = 1 << 8;
        /// An absolute descendant has its containing block further out, and is not within `ink`.
        const ABSOLUTE_ESCAPES = 1 << 9;
        /// Likewise a fixed one.
        const FIXED_ESCAPES = 1 << 10;
        /// It clips its content to its padding box on the left and right.
        const CLIPS_X = 1 << 11;
        /// Likewise at the top and bottom.
        const CLIPS_Y = 1 << 12;
        /// It is a scroll container. Overflow that passes to the viewport has been moved there.
        const SCROLLS = 1 << 13;
        /// It is an element of the top layer, or the backdrop of one.
        const TOP_LAYER = 1 << 14;
        /// It is a table, or part of one, whose borders are drawn as [`CollapsedBorder`]s only.
        const COLLAPSED_BORDERS = 1 << 15;
        /// It is a list marker that hangs outside its item.
        const OUTSIDE_MARKER = 1 << 16;
        /// It is the legend that interrupts its fieldset's border.
        const LEGEND = 1 << 17;
        /// It lies after the last line of a clamped box or in a collapsed column, or is hidden
        /// by `position-visibility`, and is not drawn.
        const CLAMPED_AWAY = 1 << 18;
        /// Either kind of descendant escapes.
        const ESCAPES = Self::ABSOLUTE_ESCAPES.bits() | Self::FIXED_ESCAPES.bits();
    }
}

bitflags! {
    /// What only layout itself needs to know.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct State: u32 {
        const FREE = 1 << 0;
        const NEEDS_CHILDREN = 1 << 1;
        const NEEDS_SUMMARY = 1 << 2;
        const NEEDS_LAYOUT = 1 << 3;
        const NEEDS_PLACING = 1 << 4;
        const NEEDS_OVERFLOW = 1 << 5;
        /// Its element must get another box, which takes over the children.
        const OUTDATED = 1 << 6;
        /// Some child is anonymous or a pseudo-element, and so takes its style from this element.
        const HAS_GENERATED = 1 << 7;
        /// It or a descendant changes or shows a counter or a quote.
        const COUNTS = 1 << 8;
        /// It or a descendant shows a counter or a quote.
        const SHOWS_COUNT = 1 << 9;
        /// Margins and floats neither enter nor leave it.
        const INDEPENDENT = 1 << 10;
        /// Floats inside it belong to a formatting context further out.
        const LEAKS_FLOATS = 1 << 11;
        const CONTAINS_ABSOLUTE = 1 << 12;
        const CONTAINS_FIXED = 1 << 13;
        /// It is sticky, or is part of a table and holds something that is.
        const STICKS = 1 << 14;
        /// It is as high as a line even when it is empty, so that a caret fits.
        const EDITABLE = 1 << 15;
        /// It has been searched for positioned descendants in this round.
        const SEARCHED = 1 << 16;
        /// It is a multi-column container.
        const HAS_COLUMNS = 1 << 17;
        /// It or a descendant has a vertical writing mode.
        const VERTICAL = 1 << 18;
        /// It is independent because its writing mode is not that of its parent.
        const TURNS = 1 << 19;
        /// It is placed by way of anchors or fallbacks.
        const ANCHORED = 1 << 20;
        /// It or a descendant is anchored, or names an anchor.
        const ANCHORING = 1 << 21;
        /// Its element has a `::first-line` or a `::first-letter`.
        const STYLES_FIRST_LINE = 1 << 22;
        /// It holds, is on or comes before the first line of such a box, and is built with it.
        const ON_FIRST_LINE = 1 << 23;
        /// `content-visibility: auto` has left it without content so far.
        const SKIPS_CONTENT = 1 << 31;
        /// The flags that wait on a queue.
        const QUEUED = Self::NEEDS_CHILDREN.bits() | Self::NEEDS_SUMMARY.bits()
            | Self::NEEDS_LAYOUT.bits() | Self::NEEDS_PLACING.bits() | Self::NEEDS_OVERFLOW.bits();
    }
}

/// What an element's name means for its layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Plain,
    LineBreak,
    /// `ol`, `ul` or `menu`.
    List,
    Button,
    Fieldset,
    ForeignObject,
    /// An `input` that is as wide as its `size`.
    TextField,
    TextArea,
    /// A checkbox or radio button.
    Checkable,
    /// The same with `appearance: none`, which has no size, and whose inside follows its `display`.
    BareCheckable,
    Slider,
    /// Any other `input`, and a `select` that drops down.
    Picker,
    /// A `select` that shows its options in place.
    ListBox,
    /// `progress` or `meter`.
    Gauge,
}

impl Role {
    /// Whether it sets its parts side by side and centres them, whatever its `display`.
    pub fn is_row(self) -> bool {
        matches!(self, Self::TextField | Self::Slider | Self::Picker)
    }

    /// Whether it is a form control, which is atomic and does not fill its line.
    pub fn is_control(self) -> bool {
        !matches!(
            self,
            Self::Plain | Self::LineBreak | Self::List | Self::Fieldset | Self::ForeignObject
        )
    }
}

/// One stretch of border between the cells of a table with `border-collapse: collapse`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CollapsedBorder {
    /// What it covers, relative to the table's `rect`.
    pub rect: Rect,
    /// Whether it runs from left to right.
    pub horizontal: bool,
    /// The winning style.
    pub style: BorderStyle,
    /// The winning colour.
    pub color: AbsoluteColor,
}

/// What one column shows of a box that runs through several. The box's `rect` bounds all its parts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColumnPart {
    /// The part.
    pub shown: Rect,
    /// Where the box would lie if it went on above and below.
    pub whole: Rect,
}

/// A rectangle on the page. All its other rectangles are relative to its own top left corner.
pub struct LayoutBox {
    /// Its element; for an anonymous or pseudo-element box, the one that it stems from.
    pub node: NodeId,
    /// Which pseudo-element it is.
    pub pseudo: Option<Pseudo>,
    /// How it lays out its content.
    pub kind: BoxKind,
    /// See [`BoxFlags`].
    pub flags: BoxFlags,
    /// Its style.
    pub style: Rc<ComputedStyle>,
    /// Its used writing mode.
    pub mode: WritingMode,
    /// The flow that its style and geometry are seen in, which outside layout is the horizontal one.
    pub(crate) view: WritingMode,
    /// The box whose `children` list it.
    pub parent: Option<BoxId>,
    /// The box that it is placed in, scrolled with and clipped by: its parent, or for an absolute
    /// or fixed box its containing block.
    pub container: BoxId,
    /// Its border box relative to that of `container`, before scrolling, sticking and transforms.
    pub rect: Rect,
    /// The used border widths, with any [gutter](Self::scrollbar_gutter).
    pub border: Sides<f32>,
    /// The used padding.
    pub padding: Sides<f32>,
    /// The used margins.
    pub margin: Sides<f32>,
    /// Bounds all that it and the boxes placed in it may draw or be hit at, before its transform.
    pub ink: Rect,
    /// The boxes inside it in paint order: tree order, with `order` applied. Absolute and fixed
    /// boxes stay here, under their parent, whichever `container` they have.
    pub children: SmallVec<[BoxId; 4]>,
    /// Its lines, if it is a block of inline content.
    pub paragraph: Option<Box<Paragraph>>,
    /// The padding box and whatever sticks out of it that could be scrolled to.
    pub overflow: Rect,
    pub(crate) state: State,
    pub(crate) role: Role,
    pub(crate) depth: u16,
    pub(crate) cache: Cache,
    pub(crate) rare: Option<Box<RareData>>,
}

impl LayoutBox {
    pub(crate) fn new(node: NodeId, kind: BoxKind, style: Rc<ComputedStyle>) -> Self {
        Self {
            node,
            pseudo: None,
            kind,
            flags: BoxFlags::empty(),
            mode: style.text.writing_mode,
            view: WritingMode::HorizontalTb,
            style,
            parent: None,
            container: BoxId::ROOT,
            rect: Rect::default(),
            border: Sides::default(),
            padding: Sides::default(),
            margin: Sides::default(),
            ink: Rect::default(),
            children: SmallVec::new(),
            paragraph: None,
            overflow: Rect::default(),
            state: State::empty(),
            role: Role::Plain,
            depth: 0,
            cache: Cache::default(),
            rare: None,
        }
    }

    /// Whether it has any of the flags.
    #[inline]
    pub fn is(&self, flags: BoxFlags) -> bool {
        self.flags.intersects(flags)
    }

    #[inline]
    pub(crate) fn has(&self, state: State) -> bool {
        self.state.intersects(state)
    }

    /// The border box, at the origin.
    #[inline]
    pub fn border_box(&self) -> Rect {
        Rect::new(0.0, 0.0, self.rect.width, self.rect.height)
    }

    /// Where background and border are drawn: the border box, less a table's captions or the part
    /// of a fieldset above its top border.
    #[inline]
    pub fn decorated_rect(&self) -> Rect {
        let (top, bottom) = self.rare.as_ref().map_or((0.0, 0.0), |rare| rare.undecorated);
        self.border_box().inset(self.mode.physical_sides(Sides {
            top,
            bottom,
            left: 0.0,
            right: 0.0,
        }))
    }

    /// The padding box.
    #[inline]
    pub fn padding_box(&self) -> Rect {
        self.border_box().inset(self.border)
    }

    /// The content box.
    #[inline]
    pub fn content_box(&self) -> Rect {
        self.padding_box().inset(self.padding)
    }

    /// How far its content is scrolled. `x` is negative in a right-to-left box.
    #[inline]
    pub fn scroll_offset(&self) -> Point {
        self.rare.as_ref().map_or(Point::ZERO, |rare| rare.scroll_offset)
    }

    /// The padding box and all that can be scrolled into it.
    #[inline]
    pub fn scrollable_area(&self) -> Rect {
        self.overflow
    }

    /// Its style on a line of the paragraph that it holds or is in.
    #[inline]
    pub fn style_on(&self, paragraph: &Paragraph, line: &crate::Line) -> &Rc<ComputedStyle> {
        let is_first = line.fragments.start < paragraph.first_line_end;
        self.first_line_style().filter(|_| is_first).unwrap_or(&self.style)
    }

    #[inline]
    pub(crate) fn first_line_style(&self) -> Option<&Rc<ComputedStyle>> {
        self.rare.as_ref()?.first_line.as_ref()
    }

    pub(crate) fn foreign_object(&self) -> Option<&crate::ForeignObject> {
        self.rare.as_ref()?.foreign_object.as_deref()
    }

    /// Its parts, if it runs through several columns.
    pub fn column_parts(&self) -> &[ColumnPart] {
        self.rare.as_ref().map_or(&[], |rare| &rare.column_parts)
    }

    /// Forgets those parts.
    pub(crate) fn make_whole(&mut self) {
        if let Some(rare) = &mut self.rare {
            rare.column_parts.clear();
        }
    }

    /// A table's collapsed borders, weakest first, or the rules between columns.
    pub fn collapsed_borders(&self) -> &[CollapsedBorder] {
        self.rare.as_ref().map_or(&[], |rare| &rare.collapsed_borders)
    }

    /// Whether it is the box of an element, and not one that was made up for it.
    #[inline]
    pub fn is_principal(&self) -> bool {
        self.pseudo.is_none() && !self.is(BoxFlags::ANONYMOUS)
    }

    /// Whether it may be smaller than its content as a flex or grid item.
    #[inline]
    pub(crate) fn may_shrink(&self) -> bool {
        self.is(BoxFlags::SCROLLS)
            || (self.kind == BoxKind::Replaced && self.style.is_scroll_container())
    }

    #[inline]
    pub(crate) fn is_rtl(&self) -> bool {
        self.style.writing_direction().rtl
    }

    #[inline]
    pub(crate) fn is_cell(&self) -> bool {
        self.style.boxes.display == Display::TableCell && self.kind == BoxKind::Block
    }

    pub(crate) fn rare_mut(&mut self) -> &mut RareData {
        self.rare.get_or_insert_default()
    }
}
