//! Marks the link in each `scroll-target-group` whose target has been scrolled to.
//!
//! <https://drafts.csswg.org/css-overflow-5/#scroll-target-group>

use std::cmp::Ordering;

use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use rvst_core::{ElementState, NodeId};
use rvst_layout::BoxId;
use rvst_tree::{Atom, Document, atom};

use crate::Engine;

#[derive(Default)]
pub(crate) struct ScrollMarkers {
    /// That of the layout which the marks are for.
    pub generation: Option<u64>,
    marks: FxHashMap<NodeId, ElementState>,
}

/// The element that a link names by a fragment.
fn target_of(document: &Document, link: NodeId) -> Option<NodeId> {
    let element = document.element(link).filter(|it| it.is_html(&atom!("a")))?;
    let fragment = element.attribute(&atom!("href"))?.trim_ascii().strip_prefix('#')?;
    let find = |id: &str| document.element_by_id(NodeId::DOCUMENT, &Atom::from(id));
    find(fragment).or_else(|| find(&percent_decode_str(fragment).decode_utf8_lossy()))
}

impl Engine {
    /// The links of a group in tree order, and the boxes of their targets.
    fn links_in(&self, group: NodeId, groups: &[NodeId]) -> (Vec<NodeId>, Vec<BoxId>) {
        let (mut rest, mut found) = (vec![group], Vec::new());
        while let Some(node) = rest.pop() {
            let target = target_of(&self.document, node);
            found.extend(target.and_then(|it| self.layout.tree().box_of(it)).map(|id| (node, id)));
            let start = rest.len();
            rest.extend(self.document.flat_children(node).filter(|it| !groups.contains(it)));
            rest[start..].reverse();
        }
        found.into_iter().unzip()
    }

    /// Returns whether a mark has changed, so that another style pass is due.
    pub(crate) fn mark_scroll_targets(&mut self) -> bool {
        let generation = Some(self.layout.generation());
        if std::mem::replace(&mut self.scroll_markers.generation, generation) == generation {
            return false;
        }
        let groups = self.layout.target_groups(&self.styles);
        let mut marks = std::mem::take(&mut self.scroll_markers.marks);
        marks.values_mut().for_each(|mark| *mark = ElementState::empty());
        for &group in &groups {
            let (tree, (links, targets)) = (self.layout.tree(), self.links_in(group, &groups));
            let is_sought =
                |&id: &BoxId| self.document.state(tree[id].node).contains(ElementState::TARGET);
            let current = tree.current_target(&targets, targets.iter().position(is_sought));
            marks.extend(links.into_iter().enumerate().map(|(index, link)| {
                let mark = match Some(index).cmp(&current) {
                    Ordering::Less => ElementState::TARGET_BEFORE,
                    Ordering::Equal => ElementState::TARGET_CURRENT,
                    Ordering::Greater => ElementState::TARGET_AFTER,
                };
                (link, mark)
            }));
        }
        let mut has_changed = false;
        marks.retain(|&link, mark| {
            has_changed |= self.document.mark_scroll_target(link, *mark);
            !mark.is_empty()
        });
        self.scroll_markers.marks = marks;
        has_changed
    }
}
