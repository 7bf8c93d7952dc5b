//! Resolves `width`, `height`, their limits and the edges of a box.
//!
//! <https://drafts.csswg.org/css-sizing-3/#sizing-properties>

use rvst_core::{Point, Sides, Size};
use rvst_style::values::{Appearance, BoxSizing, LengthAuto, LengthPercentage, Position, Sizing};

use super::{ConstraintSpace, Height, Solver};
use crate::tree::{Role, Widths};
use crate::units::{across, down, resolve, resolve_auto, snap};
use crate::{BoxFlags, BoxId, BoxKind, NaturalSize};

/// The size of a replaced element that says nothing of its own.
const DEFAULT_OBJECT_SIZE: (f32, f32) = (300.0, 150.0);

/// The containing block, as far as percentages need it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Basis {
    pub width: f32,
    pub height: Option<f32>,
}

/// The border and padding of a box.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BoxEdges {
    pub border: Sides<f32>,
    pub padding: Sides<f32>,
    /// All four together, from left to right.
    pub across: f32,
    /// Likewise from top to bottom.
    pub down: f32,
    /// Whether some padding is a percentage.
    pub is_relative: bool,
    /// Whether `width` and `height` include them.
    is_included: bool,
    /// What scrollbars take of the width and the height. That comes out of the content box.
    gutter: (f32, f32),
}

impl BoxEdges {
    /// The corner of the content box.
    pub fn origin(&self) -> Point {
        Point::new(self.border.left + self.padding.left, self.border.top + self.padding.top)
    }

    /// The border box's width for a value of `width`.
    pub fn outer_width(&self, width: f32) -> f32 {
        let edges = self.across - self.gutter.0;
        if self.is_included { width.max(self.across) } else { width.max(self.gutter.0) + edges }
    }

    pub fn outer_height(&self, height: f32) -> f32 {
        let edges = self.down - self.gutter.1;
        if self.is_included { height.max(self.down) } else { height.max(self.gutter.1) + edges }
    }
}

/// A size and its limits along one axis, for the border box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub preferred: Option<f32>,
    pub min: f32,
    pub max: f32,
}

impl Limits {
    pub const NONE: Self = Self { preferred: None, min: 0.0, max: f32::INFINITY };

    #[inline]
    pub fn clamp(&self, size: f32) -> f32 {
        size.min(self.max).max(self.min)
    }

    #[inline]
    pub fn settled(&self) -> Option<f32> {
        self.preferred.map(|size| self.clamp(size))
    }
}

/// A preferred aspect ratio, with the edges that it leaves out.
#[derive(Clone, Copy)]
pub(crate) struct Ratio {
    value: f32,
    across: f32,
    down: f32,
}

impl Ratio {
    pub fn height_for(self, width: f32) -> f32 {
        snap((width - self.across).max(0.0) / self.value) + self.down
    }

    pub fn width_for(self, height: f32) -> f32 {
        if height.is_infinite() {
            return height;
        }
        snap((height - self.down).max(0.0) * self.value) + self.across
    }
}

/// What `width: auto` means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AutoWidth {
    Shrink,
    /// As for a block: fill the room, unless it is a picture, a table or a control.
    Fill,
    Stretch,
}

/// What a width is chosen in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WidthConstraints {
    /// The room for the border box. Zero and infinity give the intrinsic widths.
    pub available: f32,
    pub fit: AutoWidth,
    /// None while the containing block's own width is being found.
    pub basis_width: Option<f32>,
    pub basis_height: Option<f32>,
    /// A height that the parent has settled, which a ratio turns into a width.
    pub height: Option<f32>,
}

impl WidthConstraints {
    pub fn new(basis: Basis, available: f32, fit: AutoWidth) -> Self {
        let (basis_width, basis_height) = (Some(basis.width), basis.height);
        Self { available: available.max(0.0), fit, basis_width, basis_height, height: None }
    }
}

fn is_keyword(size: &Sizing) -> bool {
    matches!(size, Sizing::MinContent | Sizing::MaxContent | Sizing::FitContent)
}

fn is_percentage(size: &Sizing) -> bool {
    matches!(size, Sizing::Length(length) if length.as_length().is_none())
}

impl Solver<'_> {
    pub fn frame(&self, id: BoxId, basis: f32) -> BoxEdges {
        let own = &self.tree[id];
        let style = &own.style;
        let is_included = style.size.box_sizing == BoxSizing::BorderBox;
        if matches!(own.role, Role::Checkable | Role::Slider)
            && style.boxes.appearance != Appearance::None
        {
            return BoxEdges { is_included, ..BoxEdges::default() };
        }
        let is_collapsed = own.is(BoxFlags::COLLAPSED_BORDERS);
        let mut border =
            if is_collapsed { own.border } else { style.border_widths().map(|&width| snap(width)) };
        let gutter = own.view.flow_sides(own.scrollbar_gutter());
        border.top += gutter.top;
        border.left += gutter.left;
        border.right += gutter.right;
        border.bottom += gutter.bottom;
        let gutter = (across(gutter), down(gutter));
        let mut is_relative = false;
        let mut side = |length: &LengthPercentage| {
            is_relative |= length.as_length().is_none();
            resolve(length, basis).max(0.0)
        };
        let spacing = &style.spacing;
        let mut padding = Sides {
            top: side(&spacing.padding_top),
            right: side(&spacing.padding_right),
            bottom: side(&spacing.padding_bottom),
            left: side(&spacing.padding_left),
        };
        if is_collapsed && own.kind == BoxKind::Table {
            padding = Sides::default();
        }
        let (across, down) = (across(border) + across(padding), down(border) + down(padding));
        BoxEdges { border, padding, across, down, is_relative, is_included, gutter }
    }

    /// The margins; none for `auto`.
    #[inline]
    pub fn margins(&self, id: BoxId, basis: f32) -> Sides<Option<f32>> {
        let spacing = &self.tree[id].style.spacing;
        Sides {
            top: resolve_auto(&spacing.margin_top, basis),
            right: resolve_auto(&spacing.margin_right, basis),
            bottom: resolve_auto(&spacing.margin_bottom, basis),
            left: resolve_auto(&spacing.margin_left, basis),
        }
    }

    /// The margins, with zero for `auto`.
    #[inline]
    pub fn fixed_margins(&self, id: BoxId, basis: f32) -> Sides<f32> {
        self.margins(id, basis).map(|side| side.unwrap_or(0.0))
    }

    /// A vertical length, which may be a percentage of the containing block.
    pub fn vertical(&mut self, length: &LengthPercentage, basis: Option<f32>) -> Option<f32> {
        self.run.uses_basis |= length.as_length().is_none();
        length.maybe_resolve(basis).map(snap)
    }

    /// How far `position: relative` moves a box.
    #[inline]
    pub fn relative_offset(&mut self, id: BoxId, basis: Basis, rtl: bool) -> Point {
        if self.tree[id].style.boxes.position != Position::Relative {
            return Point::ZERO;
        }
        let inset = self.tree[id].style.inset.clone();
        let mut vertical = |side: &LengthAuto| self.vertical(side.value()?, basis.height);
        let y = vertical(&inset.top).or_else(|| vertical(&inset.bottom).map(|by| -by));
        let left = resolve_auto(&inset.left, basis.width);
        let right = resolve_auto(&inset.right, basis.width).map(|by| -by);
        Point::new(
            if rtl { right.or(left) } else { left.or(right) }.unwrap_or(0.0),
            y.unwrap_or(0.0),
        )
    }

    /// `height` and its limits, where they do not depend on the content.
    pub fn height_limits(&mut self, id: BoxId, frame: &BoxEdges, basis: Option<f32>) -> Limits {
        let own = &self.tree[id].style.size;
        if matches!(
            (&own.height, &own.min_height, &own.max_height),
            (Sizing::Auto, Sizing::Auto, Sizing::None)
        ) {
            return Limits { min: frame.down, ..Limits::NONE };
        }
        let basis = basis.or_else(|| self.basis_in_cell(id));
        let size = own.clone();
        // Without a basis, a percentage in the minimum counts as zero.
        let fixed_minimum = match &size.min_height {
            Sizing::Length(length) => Some(frame.outer_height(resolve(length, 0.0))),
            _ => None,
        };
        let mut outer = |size: &Sizing| match size {
            Sizing::Length(length) => {
                self.vertical(length, basis).map(|height| frame.outer_height(height))
            }
            Sizing::Stretch => {
                self.run.uses_basis = true;
                Some((basis? - down(self.fixed_margins(id, 0.0))).max(frame.down))
            }
            _ => None,
        };
        Limits {
            preferred: outer(&size.height),
            min: outer(&size.min_height).or(fixed_minimum).unwrap_or(frame.down),
            max: outer(&size.max_height).unwrap_or(f32::INFINITY),
        }
    }

    /// What percentages refer to while the rows of a table are measured: for a picture the height
    /// that its cell is given, and for a scroller nothing, so that neither makes the row grow.
    ///
    /// <https://drafts.csswg.org/css-tables-3/#row-layout>
    fn basis_in_cell(&self, id: BoxId) -> Option<f32> {
        let (tree, own) = (&*self.tree, &self.tree[id]);
        (own.kind == BoxKind::Replaced || own.is(BoxFlags::SCROLLS)).then_some(())?;
        let is_block = |&it: &BoxId| {
            tree[it].is_cell()
                || !(tree[it].kind == BoxKind::Inline || tree[it].is(BoxFlags::ANONYMOUS))
        };
        let cell = tree.ancestry(id).skip(1).find(is_block).filter(|&it| tree[it].is_cell())?;
        let height = self.given_height(cell, 0.0);
        if own.kind == BoxKind::Replaced {
            return Some(height? - self.frame(cell, 0.0).down);
        }
        let table = tree.ancestry(cell).find(|&it| tree[it].kind == BoxKind::Table)?;
        (height.is_some() || tree[table].style.size.height != Sizing::Auto).then_some(0.0)
    }

    /// `height` and its limits, with `min-content` and its kin and `calc-size()` among the limits.
    pub fn measured_height_limits(
        &mut self,
        id: BoxId,
        frame: &BoxEdges,
        width: f32,
        basis: Basis,
    ) -> Limits {
        let mut limits = self.height_limits(id, frame, basis.height);
        let size = &self.tree[id].style.size;
        let sizes = [&size.height, &size.min_height, &size.max_height];
        if !(sizes.iter().any(|it| matches!(it, Sizing::Derived(_)))
            || sizes[1..].iter().copied().any(is_keyword))
        {
            return limits;
        }
        let size = size.clone();
        if let Sizing::Derived(_) = size.height {
            limits.preferred = self.measured_height(id, &size.height, frame, width, basis);
        }
        let mut limit = |size: &Sizing| {
            (is_keyword(size) || matches!(size, Sizing::Derived(_)))
                .then(|| self.measured_height(id, size, frame, width, basis))?
        };
        limits.min = limit(&size.min_height).unwrap_or(limits.min);
        limits.max = limit(&size.max_height).unwrap_or(limits.max);
        limits
    }

    /// The height of the border box for a value that may stand for the height of the content.
    pub fn measured_height(
        &mut self,
        id: BoxId,
        size: &Sizing,
        frame: &BoxEdges,
        width: f32,
        basis: Basis,
    ) -> Option<f32> {
        Some(match size {
            Sizing::Length(length) => frame.outer_height(self.vertical(length, basis.height)?),
            Sizing::Derived(size) => {
                self.run.uses_basis = true;
                let own = self.measured_height(id, &size.basis, frame, width, basis)?;
                let edges = if frame.is_included { 0.0 } else { frame.down };
                frame.outer_height(snap(size.resolve(own - edges, basis.height.unwrap_or(0.0))))
            }
            Sizing::Stretch => (basis.height? - down(self.fixed_margins(id, 0.0))).max(frame.down),
            _ => self.measure(id, ConstraintSpace { width, height: Height::Content, basis }).height,
        })
    }

    fn natural(&self, id: BoxId) -> NaturalSize {
        let own = &self.tree[id];
        let NaturalSize { width, height, ratio } =
            own.rare.as_ref().map(|rare| rare.natural).unwrap_or_default();
        let [width, height] = [width, height].map(|it| Some(snap(it? * own.style.zooms.effective)));
        match own.view.is_vertical() {
            true => NaturalSize { width: height, height: width, ratio: ratio.map(f32::recip) },
            false => NaturalSize { width, height, ratio },
        }
    }

    fn default_object_size(&self, id: BoxId) -> Size {
        let (own, (width, height)) = (&self.tree[id], DEFAULT_OBJECT_SIZE);
        let zoom = own.style.zooms.effective;
        own.view.turned_size(Size::new(width * zoom, height * zoom))
    }

    pub fn natural_height(&self, id: BoxId) -> f32 {
        self.natural(id).height.unwrap_or(self.default_object_size(id).height)
    }

    #[inline]
    pub fn ratio(&self, id: BoxId, frame: &BoxEdges) -> Option<Ratio> {
        let own = &self.tree[id];
        let given = own.style.size.aspect_ratio;
        let natural = if own.kind == BoxKind::Replaced && (given.auto || given.value().is_none()) {
            self.natural(id).ratio
        } else {
            None
        };
        let value =
            natural.or(given.value()).filter(|value| value.is_normal() && !own.is_cell())?;
        Some(match frame.is_included && !given.auto && natural.is_none() {
            true => Ratio { value, across: 0.0, down: 0.0 },
            false => Ratio { value, across: frame.across, down: frame.down },
        })
    }

    /// The width of the border box for one value of `width` or a limit; none if it acts as `auto`.
    pub fn specified_width(
        &mut self,
        id: BoxId,
        size: &Sizing,
        frame: &BoxEdges,
        room: WidthConstraints,
    ) -> Option<f32> {
        let available = match size {
            Sizing::Length(length) => {
                return Some(frame.outer_width(snap(length.maybe_resolve(room.basis_width)?)));
            }
            Sizing::Stretch => {
                return room
                    .basis_width
                    .filter(|_| room.available.is_finite())
                    .map(|_| room.available.max(frame.across));
            }
            Sizing::Derived(size) => {
                let own = self
                    .specified_width(id, &size.basis, frame, room)
                    .unwrap_or_else(|| self.auto_width(id, frame, room));
                let edges = if frame.is_included { 0.0 } else { frame.across };
                return Some(frame.outer_width(snap(
                    size.resolve(own - edges, room.basis_width.unwrap_or(0.0)),
                )));
            }
            Sizing::MinContent => 0.0,
            Sizing::MaxContent => f32::INFINITY,
            Sizing::FitContent => room.available,
            Sizing::Auto | Sizing::None | Sizing::Content => return None,
        };
        Some(self.auto_width(
            id,
            frame,
            WidthConstraints { available, fit: AutoWidth::Shrink, ..room },
        ))
    }

    pub fn width_limits(&mut self, id: BoxId, frame: &BoxEdges, room: WidthConstraints) -> Limits {
        let own = &self.tree[id];
        let size = &own.style.size;
        let is_table = own.kind == BoxKind::Table;
        if !is_table
            && matches!(
                (&size.width, &size.min_width, &size.max_width),
                (Sizing::Auto, Sizing::Auto, Sizing::None)
            )
        {
            return Limits { min: frame.across, ..Limits::NONE };
        }
        let size = size.clone();
        // A picture or a field that is sized in percent does not prop its container open.
        let is_compressible = (own.kind == BoxKind::Replaced
            || (own.role.is_control() && own.role != Role::Button))
            && room.basis_width.is_none()
            && room.available == 0.0
            && (is_percentage(&size.width) || is_percentage(&size.max_width));
        let at_zero = WidthConstraints { basis_width: room.basis_width.or(Some(0.0)), ..room };
        let room = if is_compressible { at_zero } else { room };
        let mut limits = Limits {
            preferred: self.specified_width(id, &size.width, frame, room),
            min: self.specified_width(id, &size.min_width, frame, at_zero).unwrap_or(frame.across),
            max: self.specified_width(id, &size.max_width, frame, room).unwrap_or(f32::INFINITY),
        };
        if is_table {
            limits.min = limits.min.max(self.content_widths(id, None).min + frame.across);
        }
        limits
    }

    /// The width of the border box.
    pub fn used_width(&mut self, id: BoxId, room: WidthConstraints) -> f32 {
        let frame = self.frame(id, room.basis_width.unwrap_or(0.0));
        let limits = self.width_limits(id, &frame, room);
        limits.clamp(limits.preferred.unwrap_or_else(|| self.auto_width(id, &frame, room)))
    }

    /// The width of the border box if `width` were `auto` and had no limits.
    pub fn auto_width(&mut self, id: BoxId, frame: &BoxEdges, room: WidthConstraints) -> f32 {
        let own = &self.tree[id];
        let is_replaced = own.kind == BoxKind::Replaced;
        let fills = match room.fit {
            AutoWidth::Shrink => false,
            AutoWidth::Fill => {
                !is_replaced
                    && own.kind != BoxKind::Table
                    && !own.role.is_control()
                    && !own.is_orthogonal()
            }
            AutoWidth::Stretch => true,
        };
        let ratio = self.ratio(id, frame);
        if room.fit == AutoWidth::Stretch || (fills && ratio.is_none()) {
            return room.available.max(frame.across);
        }
        let heights = self.height_limits(id, frame, room.basis_height);
        let height = room.height.or(heights.settled());
        let width = match (ratio, height) {
            (Some(ratio), Some(height)) => {
                let own = &self.tree[id];
                let grows = !is_replaced
                    && !own.is(BoxFlags::SCROLLS)
                    && own.style.size.min_width == Sizing::Auto;
                let floor = if grows {
                    self.widths_for_height(id, frame, Some(height), room).min
                } else {
                    frame.across
                };
                return ratio.width_for(height).max(floor);
            }
            _ if fills => room.available,
            _ if is_replaced => self.natural_width(id, frame, room, ratio),
            _ => self.widths_for_height(id, frame, height, room).fit(room.available),
        };
        let width = ratio.map_or(width, |ratio| {
            width.min(ratio.width_for(heights.max)).max(ratio.width_for(heights.min))
        });
        width.max(frame.across)
    }

    fn widths_for_height(
        &mut self,
        id: BoxId,
        frame: &BoxEdges,
        height: Option<f32>,
        room: WidthConstraints,
    ) -> Widths {
        let passes_basis = self.tree[id].is(BoxFlags::ANONYMOUS);
        let inner = height.map(|height| (height - frame.down).max(0.0));
        if self.tree[id].is_orthogonal() {
            let width = self.orthogonal_width(id, inner, room.basis_width, room.basis_height);
            return Widths::both(width + frame.across);
        }
        let widths = self.content_widths(id, if passes_basis { room.basis_height } else { inner });
        // The parent's own height may be what gave this box one.
        let uses_basis = self.tree[id].cache.intrinsic.is_some_and(|known| known.uses_basis);
        self.run.uses_basis |= uses_basis;
        widths.plus(frame.across)
    }

    fn natural_width(
        &self,
        id: BoxId,
        frame: &BoxEdges,
        room: WidthConstraints,
        ratio: Option<Ratio>,
    ) -> f32 {
        let natural = self.natural(id);
        match (natural.width, natural.height, ratio) {
            (Some(width), ..) => width + frame.across,
            (None, Some(height), Some(ratio)) => ratio.width_for(height + frame.down),
            // With a ratio and nothing else, it takes the room that there is.
            (None, None, Some(_)) if room.available.is_finite() => room.available,
            (None, None, Some(_)) => {
                room.basis_width.map_or(0.0, |basis| basis - across(self.fixed_margins(id, basis)))
            }
            _ => self.default_object_size(id).width + frame.across,
        }
    }
}
