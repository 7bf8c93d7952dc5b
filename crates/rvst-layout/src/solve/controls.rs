//! The sizes that form controls take from their font and their attributes.

use rvst_style::values::FieldSizing;

use super::{Basis, ConstraintSpace, Height, Solver};
use crate::tree::Role;
use crate::units::snap;
use crate::{BoxFlags, BoxId, BoxKind};

const CHECKABLE_SIDE: f32 = 13.0;
const SPINNER_WIDTH: f32 = 15.0;

impl Solver<'_> {
    /// The columns and rows that a control shows, unless it follows its content.
    fn control_span(&self, id: BoxId) -> Option<(f32, f32)> {
        let own = &self.tree[id];
        if !own.role.is_control() || own.style.boxes.field_sizing == FieldSizing::Content {
            return None;
        }
        own.rare.as_ref()?.span.map(|(columns, rows)| (f32::from(columns), f32::from(rows)))
    }

    /// The width of a control's content box.
    pub(super) fn control_width(&mut self, id: BoxId) -> Option<f32> {
        if self.tree[id].role == Role::Checkable {
            return Some(CHECKABLE_SIDE);
        }
        let (columns, _) = self.control_span(id)?;
        let (role, style) = (self.tree[id].role, self.tree[id].style.clone());
        let metrics = self.font(&style).metrics;
        let average = metrics.average_width.max(metrics.average_width.round());
        let has_spinner = self.tree[id].rare.as_ref().is_some_and(|rare| rare.has_spinner);
        let spinner = if has_spinner { SPINNER_WIDTH } else { 0.0 };
        match role {
            Role::TextField => Some(snap(
                (average * columns + (metrics.max_width.round() - average).max(0.0)).ceil()
                    + spinner,
            )),
            Role::TextArea => Some(snap((average * columns).ceil())),
            _ => None,
        }
    }

    /// The height of the content box of a control, where its parts do not give it.
    pub(super) fn control_height(&mut self, id: BoxId) -> Option<f32> {
        if self.tree[id].role == Role::Checkable {
            return Some(CHECKABLE_SIDE);
        }
        let (_, rows) = self.control_span(id)?;
        let row = match self.tree[id].role {
            Role::TextField => {
                // The line of a field is never lower than its font asks for.
                let style = self.tree[id].style.clone();
                let normal = self.font(&style).metrics.line_height();
                return (self.line_height(id) < normal).then_some(normal);
            }
            Role::TextArea => self.line_height(id),
            Role::ListBox => self.option_height(id).unwrap_or_else(|| self.line_height(id)),
            _ => return None,
        };
        Some(snap(row * rows))
    }

    /// The height of a line that holds nothing but the box's own text.
    pub fn line_height(&mut self, id: BoxId) -> f32 {
        let style = self.tree[id].style.clone();
        let font = self.font(&style);
        crate::inline::strut(&style, &font.metrics).height()
    }

    /// The height of the first option of a list box.
    fn option_height(&mut self, id: BoxId) -> Option<f32> {
        let tree = &*self.tree;
        let first_block = |&each: &BoxId| {
            let is_block = |&child: &BoxId| {
                tree[child].kind == BoxKind::Block && !tree[child].is(BoxFlags::OUT_OF_FLOW)
            };
            tree[each].children.iter().copied().find(is_block)
        };
        let option = std::iter::successors(first_block(&id), first_block).last()?;
        let frame = self.frame(option, 0.0);
        let line = self.line_height(option) + frame.down;
        let limits = self.height_limits(option, &frame, None);
        Some(limits.clamp(limits.preferred.unwrap_or(line)))
    }

    /// Lays out a box that is as wide as its content wants, such as a marker.
    pub fn layout_at_max_content(&mut self, id: BoxId, basis: Basis) -> super::LayoutOutput {
        let width = self.contribution(id, None).max;
        self.layout(id, ConstraintSpace { width, height: Height::Auto, basis })
    }
}
