//! The base size, limits and cross size of one flex item. Sizes are of the border box.
//!
//! <https://drafts.csswg.org/css-flexbox-1/#algo-main-item>

use rvst_core::Sides;
use rvst_style::values::{Alignment, BoxSizing, Sizing};

use super::Container;
use crate::BoxId;
use crate::solve::align::{self_or_items, stretches};
use crate::solve::{
    AutoWidth, BoxEdges, ConstraintSpace, Height, Limits, Solver, WidthConstraints,
};
use crate::units::{across, down, snap};

pub(super) struct Item {
    pub id: BoxId,
    pub margin: Sides<Option<f32>>,
    pub main_margins: f32,
    pub cross_margins: f32,
    /// Its border and padding along the main axis.
    pub edges: f32,
    pub grow: f32,
    pub shrink: f32,
    pub base: f32,
    pub hypothetical: f32,
    pub limits: Limits,
    /// Whether `limits.min` still lacks the automatic minimum, which is found only if it matters.
    pub lacks_minimum: bool,
    pub main: f32,
    pub cross: f32,
    pub is_frozen: bool,
    pub align: Alignment,
    pub stretches: bool,
    /// Whether percentages inside it may refer to its height in a column.
    pub is_definite: bool,
    /// From the top or left of its margin box to its baseline, if it is aligned by one.
    pub baseline: f32,
    /// Whether those that share it keep to the cross-end side, and not to the start.
    pub baseline_group: Option<bool>,
}

impl Solver<'_> {
    fn item_stretches(&self, id: BoxId, container: &Container) -> bool {
        let style = &self.tree[id].style;
        let margin = style.margin();
        let (size, before, after) = match container.is_row() {
            true => (&style.size.height, margin.top, margin.bottom),
            false => (&style.size.width, margin.left, margin.right),
        };
        *size == Sizing::Auto
            && !before.is_auto()
            && !after.is_auto()
            && stretches(self_or_items(style.flex.align_self, container.align_items))
    }

    /// The height of an item that is stretched across a single line of definite height.
    pub(super) fn stretched_height(&mut self, id: BoxId, container: &Container) -> Option<f32> {
        if !container.is_row() || container.wraps || !self.item_stretches(id, container) {
            return None;
        }
        let frame = self.frame(id, container.basis.width);
        self.run.uses_basis |= self.ratio(id, &frame).is_some();
        let height = container.basis.height? - down(self.fixed_margins(id, container.basis.width));
        Some(self.height_limits(id, &frame, container.basis.height).clamp(height))
    }

    fn row_room(&mut self, item: &Item, container: &Container) -> WidthConstraints {
        let room = WidthConstraints::new(
            container.basis,
            container.basis.width - item.main_margins,
            AutoWidth::Shrink,
        );
        WidthConstraints { height: self.stretched_height(item.id, container), ..room }
    }

    pub(super) fn flex_item(&mut self, id: BoxId, container: &Container) -> Item {
        let frame = self.frame(id, container.basis.width);
        let margin = self.margins(id, container.basis.width);
        let fixed = margin.map(|side| side.unwrap_or(0.0));
        let own = &self.tree[id];
        let (flex, is_row) = (own.style.flex.clone(), container.is_row());
        let minimum = if is_row { &own.style.size.min_width } else { &own.style.size.min_height };
        let mut item = Item {
            id,
            margin,
            main_margins: if is_row { across(fixed) } else { down(fixed) },
            cross_margins: if is_row { down(fixed) } else { across(fixed) },
            edges: if is_row { frame.across } else { frame.down },
            grow: flex.flex_grow.min(1e9),
            shrink: flex.flex_shrink.min(1e9),
            base: 0.0,
            hypothetical: 0.0,
            limits: Limits::NONE,
            lacks_minimum: *minimum == Sizing::Auto && !own.may_shrink(),
            main: 0.0,
            cross: 0.0,
            is_frozen: false,
            align: self_or_items(flex.align_self, container.align_items),
            stretches: self.item_stretches(id, container),
            is_definite: false,
            baseline: 0.0,
            baseline_group: None,
        };
        if is_row {
            self.base_width(&mut item, &flex.flex_basis, &frame, container);
        } else {
            self.base_height(&mut item, &flex.flex_basis, &frame, container);
        }
        let size = &self.tree[id].style.size;
        if let Some(derived) =
            if is_row { &size.min_width } else { &size.min_height }.derived_from_auto()
        {
            let edges = if size.box_sizing == BoxSizing::BorderBox { 0.0 } else { item.edges };
            (item.limits.min, item.lacks_minimum) = (item.edges, !self.tree[id].may_shrink());
            self.add_minimum(&mut item, container);
            let basis = if is_row { Some(container.basis.width) } else { container.basis.height };
            let minimum = derived.resolve(item.limits.min - edges, basis.unwrap_or(0.0));
            item.limits.min = (snap(minimum) + edges).max(item.edges);
        }
        // Under `flex-basis: auto` the automatic minimum never exceeds the base size.
        if flex.flex_basis != Sizing::Auto {
            self.add_minimum(&mut item, container);
        }
        item.hypothetical = item.limits.clamp(item.base);
        item
    }

    /// The base and hypothetical widths of an item whose `flex-basis` is a length.
    pub(super) fn base_for_widths(&mut self, id: BoxId, container: &Container) -> (f32, f32) {
        let frame = self.frame(id, 0.0);
        let basis_height = container.basis.height;
        let room = WidthConstraints {
            available: 0.0,
            fit: AutoWidth::Shrink,
            basis_width: None,
            basis_height,
            height: None,
        };
        let style = self.tree[id].style.clone();
        let base = self.specified_width(id, &style.flex.flex_basis, &frame, room).unwrap_or(0.0);
        let mut limits = self.width_limits(id, &frame, room);
        if style.size.min_width == Sizing::Auto && !self.tree[id].may_shrink() {
            limits.min = self.used_width(id, room).min(self.auto_width(id, &frame, room));
        }
        (base, limits.clamp(base))
    }

    fn base_width(
        &mut self,
        item: &mut Item,
        flex_basis: &Sizing,
        frame: &BoxEdges,
        container: &Container,
    ) {
        let room = self.row_room(item, container);
        item.limits = self.width_limits(item.id, frame, room);
        let given = match flex_basis {
            Sizing::Auto => item.limits.preferred,
            other => self.specified_width(item.id, other, frame, room),
        };
        item.base = given.unwrap_or_else(|| {
            self.auto_width(item.id, frame, WidthConstraints { available: f32::INFINITY, ..room })
        });
    }

    fn base_height(
        &mut self,
        item: &mut Item,
        flex_basis: &Sizing,
        frame: &BoxEdges,
        container: &Container,
    ) {
        let basis = container.basis;
        let fit =
            if item.stretches && !container.wraps { AutoWidth::Stretch } else { AutoWidth::Shrink };
        item.cross = self.used_width(
            item.id,
            WidthConstraints::new(basis, basis.width - item.cross_margins, fit),
        );
        item.limits = self.measured_height_limits(item.id, frame, item.cross, basis);
        let given = match flex_basis {
            Sizing::Auto => item.limits.preferred,
            Sizing::Length(length) => {
                self.vertical(length, basis.height).map(|height| frame.outer_height(height))
            }
            Sizing::Derived(_) => {
                self.measured_height(item.id, flex_basis, frame, item.cross, basis)
            }
            _ => None,
        };
        item.is_definite =
            given.is_some() || basis.height.is_some() || self.ratio(item.id, frame).is_some();
        item.base = given.unwrap_or_else(|| self.content_height(item, container));
    }

    fn content_height(&mut self, item: &Item, container: &Container) -> f32 {
        self.measure(
            item.id,
            ConstraintSpace { width: item.cross, height: Height::Content, basis: container.basis },
        )
        .height
    }

    /// Keeps an item from shrinking below its content.
    /// <https://drafts.csswg.org/css-flexbox-1/#min-size-auto>
    pub(super) fn add_minimum(&mut self, item: &mut Item, container: &Container) {
        if !std::mem::take(&mut item.lacks_minimum) {
            return;
        }
        let content = if container.is_row() {
            let frame = self.frame(item.id, container.basis.width);
            let room = WidthConstraints { available: 0.0, ..self.row_room(item, container) };
            let content = self.auto_width(item.id, &frame, room);
            // A field that is sized in percent may shrink to nothing.
            match self.tree[item.id].role.is_control() {
                true => content
                    .min(self.used_width(item.id, WidthConstraints { basis_width: None, ..room })),
                false => content,
            }
        } else {
            self.content_height(item, container)
        };
        let limits = &mut item.limits;
        limits.min =
            limits.min.max(content.min(limits.preferred.unwrap_or(content)).min(limits.max));
    }
}
