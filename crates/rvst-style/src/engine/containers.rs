//! Query containers: their sizes, the answers to `@container`, and container units.
//!
//! <https://drafts.csswg.org/css-conditional-5/#container-queries>

use std::iter::successors;

use rustc_hash::FxHashMap;
use rvst_core::{NodeId, Size};
use rvst_tree::Document;

use super::StyleEngine;
use super::table::{RestyleHint, Styled, Table};
use crate::ComputedStyle;
use crate::grammar::{Context, StyleContext, Uses};
use crate::sheet::{ContainerRule, Leaf, Registry, size_feature};
use crate::syntax::scan::{self, Item};
use crate::values::ContainerType;

#[derive(Default)]
pub(super) struct Containers {
    /// The content box of each size container; none until it has been laid out.
    sizes: FxHashMap<NodeId, Option<Size>>,
    /// Those whose size has changed, each with whether it is its first.
    resized: Vec<(NodeId, bool)>,
}

impl Styled {
    pub(super) fn depends_on_containers(&self) -> bool {
        self.asks_containers || self.base.uses.contains(Uses::CONTAINER)
    }
}

/// A view of the containers at or above one element.
#[derive(Clone, Copy)]
pub(super) struct Lookup<'a> {
    pub document: &'a Document,
    pub table: &'a Table,
    pub containers: &'a Containers,
}

impl<'a> Lookup<'a> {
    fn from(
        self,
        start: Option<NodeId>,
    ) -> impl Iterator<Item = (&'a ComputedStyle, Option<Size>)> {
        let ancestors = successors(start, move |&id| self.document.flat_parent(id));
        ancestors.filter_map(move |id| {
            Some((
                &*self.table.get(id)?.shown.style,
                self.containers.sizes.get(&id).copied().flatten(),
            ))
        })
    }

    /// What `100cqw` and `100cqh` are.
    pub fn unit_size(self, start: Option<NodeId>, viewport: &rvst_core::Viewport) -> Size {
        let nearest = |vertical: bool| {
            let fits = |style: &ComputedStyle| match style.boxes.container_type {
                ContainerType::Normal => false,
                ContainerType::InlineSize => style.text.writing_mode.is_vertical() == vertical,
                ContainerType::Size => true,
            };
            self.from(start).find(|each| fits(each.0))?.1
        };
        Size::new(
            nearest(false).map_or(viewport.width, |size| size.width),
            nearest(true).map_or(viewport.height, |size| size.height),
        )
    }

    pub fn holds(
        self,
        rule: &ContainerRule,
        start: Option<NodeId>,
        around: &StyleContext,
        registry: &Registry,
    ) -> bool {
        let fits = |style: &ComputedStyle| {
            let answers = match style.boxes.container_type {
                ContainerType::Normal => !rule.needs_size,
                ContainerType::InlineSize => {
                    !rule.needs_block_size[usize::from(style.text.writing_mode.is_vertical())]
                }
                ContainerType::Size => true,
            };
            answers
                && rule.name.as_ref().is_none_or(|name| style.boxes.container_name.contains(name))
        };
        let Some((style, size)) = self.from(start).find(|each| fits(each.0)) else { return false };
        let cx = Context::new(style, around, "");
        let test = |leaf: &Leaf| match &*leaf.function {
            "style" => style_feature(&leaf.text, style, registry, &cx),
            _ if leaf.text.contains("-size") => {
                size_feature(leaf, style.text.writing_mode.turned_size(size?), &cx)
            }
            _ => size_feature(leaf, size?, &cx),
        };
        rule.condition.evaluate(&test) == Some(true)
    }
}

/// Tests `style(--name)` or `style(--name: value)`.
fn style_feature(
    text: &str,
    style: &ComputedStyle,
    registry: &Registry,
    cx: &Context,
) -> Option<bool> {
    let Some(Item::Declaration { name, value, .. }) = scan::declaration(text) else {
        return Some(style.custom.get(scan::trim(text)).is_some());
    };
    let wanted = registry
        .get(name)
        .map_or(Some(value.into()), |registration| registration.compute(&value.into(), cx));
    name.starts_with("--").then(|| style.custom.value(name, registry) == wanted)
}

impl Containers {
    pub fn forget(&mut self, node: NodeId) {
        if !self.sizes.is_empty() {
            self.sizes.remove(&node);
        }
    }

    /// Takes note of whether an element that was just styled is a size container.
    pub fn note(&mut self, node: NodeId, style: &ComputedStyle) {
        match style.boxes.container_type {
            ContainerType::Normal => self.forget(node),
            _ => drop(self.sizes.entry(node).or_default()),
        }
    }
}

impl StyleEngine {
    /// Whether styles can depend on layout.
    pub fn has_containers(&self) -> bool {
        !self.containers.sizes.is_empty()
    }

    /// Reads the content box size of each query container after layout. If this returns true, a
    /// size that styles may depend on changed: update and lay out again.
    pub fn set_container_sizes(&mut self, mut size_of: impl FnMut(NodeId) -> Option<Size>) -> bool {
        for (&node, known) in &mut self.containers.sizes {
            let style = self.table.get(node).map(|entry| &entry.shown.style);
            // A block size that no query can ask about must not cause restyling.
            let size =
                size_of(node).zip(style).map(|(size, style)| match style.boxes.container_type {
                    ContainerType::Size => size,
                    _ if style.text.writing_mode.is_vertical() => Size::new(0.0, size.height),
                    _ => Size::new(size.width, 0.0),
                });
            if size != *known {
                self.containers.resized.push((node, known.is_none()));
                *known = size;
            }
        }
        !self.containers.resized.is_empty()
    }

    pub(super) fn follow_containers(&mut self, document: &Document) {
        for (node, is_first) in std::mem::take(&mut self.containers.resized) {
            let marks = if is_first {
                RestyleHint::MATCH | RestyleHint::PROVISIONAL
            } else {
                RestyleHint::MATCH
            };
            if self.table.get(node).is_some_and(Styled::depends_on_containers) {
                self.table.mark(node, marks);
            }
            self.table.mark_below(document, node, marks, |_, entry| entry.depends_on_containers());
        }
    }
}
