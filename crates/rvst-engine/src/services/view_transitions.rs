//! Captures the named elements before and after a change, and keeps their groups on them.
//!
//! <https://drafts.csswg.org/css-view-transitions-1/#algorithms>

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_display_list::DisplayList;
use rvst_layout::BoxId;
use rvst_paint::{Captured, Captures, Page};
use rvst_protocol::Result;
use rvst_protocol::services::view_transitions::ViewTransitions;
use rvst_style::values::{List, Name};
use rvst_style::{Pseudo, TransitionGroup, TransitionState};

use crate::Engine;

#[derive(Default)]
pub(crate) struct ViewTransition {
    groups: Vec<TransitionGroup>,
    /// What stays on screen while the page is changed.
    pub held: Option<Arc<DisplayList>>,
}

struct Named {
    name: Name,
    classes: List<Name>,
    carried: String,
    node: Captured,
    id: BoxId,
}

fn state_of(page: Page<'_>, id: BoxId) -> TransitionState {
    TransitionState {
        size: page.capture_size(id),
        transform: if page.is_root(id) { Default::default() } else { page.boxes.to_viewport(id) },
    }
}

/// The elements with a `view-transition-name` in painting order, unless two have the same.
fn named_elements(page: Page<'_>) -> Option<Vec<Named>> {
    let (mut found, mut pending) = (Vec::new(), vec![BoxId::ROOT]);
    while let Some(id) = pending.pop() {
        let (own, start) = (&page.boxes[id], pending.len());
        pending.extend(&own.children);
        if id != BoxId::ROOT {
            pending[start..].sort_by_key(|&child| {
                page.boxes[child].style.boxes.z_index.value().copied().unwrap_or(0)
            });
        }
        pending[start..].reverse();
        let is_own = own
            .pseudo
            .is_none_or(|it| matches!(it, Pseudo::Before | Pseudo::After | Pseudo::Backdrop));
        let is_whole = is_own
            && page.captured_box((own.node, own.pseudo)) == Some(id)
            && own.column_parts().is_empty();
        let Some(name) = own.style.effects.view_transition_name.as_ref().filter(|_| is_whole)
        else {
            continue;
        };
        let name = match &**name {
            "match-element" | "auto" => {
                let pseudo = own.pseudo.map_or("", Pseudo::name);
                format!("-ua-element-{}{pseudo}", own.node.get()).into()
            }
            _ => name.clone(),
        };
        found.push(Named {
            name,
            classes: own.style.effects.view_transition_class.clone(),
            carried: TransitionGroup::carried_from(&own.style),
            node: (own.node, own.pseudo),
            id,
        });
    }
    let names: FxHashSet<_> = found.iter().map(|each| &each.name).collect();
    (names.len() == found.len()).then_some(found)
}

impl Engine {
    /// Moves each group to where its element now is.
    pub(crate) fn follow_captured_elements(&mut self) {
        let page = Page {
            document: &self.document,
            styles: &self.styles,
            boxes: self.layout.tree(),
            viewport: self.viewport,
        };
        let (groups, mut has_moved) = (&mut self.painting.transition.groups, false);
        for group in groups.iter_mut() {
            let id = self
                .media
                .images
                .captures
                .new
                .get(&group.name)
                .and_then(|&it| page.captured_box(it));
            let state = id.map(|id| state_of(page, id)).or(group.new);
            has_moved |= std::mem::replace(&mut group.new, state) != state;
        }
        if has_moved {
            self.styles.set_view_transition(&self.document, Some(groups));
            self.update_layout();
        }
    }
}

impl ViewTransitions for Engine {
    fn capture_old(&mut self) -> Result<bool> {
        let (held, is_transparent) = (Some(self.frame()), self.painting.transparent);
        let groups = self.paint_with(|page, highlight, mut assets| {
            let named = named_elements(page)?;
            let elements = named.iter().map(|each| each.node).collect();
            assets.images.captures = Captures { elements, is_transparent, ..Captures::default() };
            let capture = |Named { name, classes, carried, id, .. }| {
                let picture = Rc::new(page.capture(id, highlight, assets.reborrow()));
                assets.images.captures.old.insert(name.clone(), picture);
                TransitionGroup { name, classes, carried, old: Some(state_of(page, id)), new: None }
            };
            Some(named.into_iter().map(capture).collect())
        });
        Ok(groups
            .map(|groups| self.painting.transition = ViewTransition { groups, held })
            .is_some())
    }

    fn capture_new(&mut self) -> Result<bool> {
        self.update_layout();
        let page = Page {
            document: &self.document,
            styles: &self.styles,
            boxes: self.layout.tree(),
            viewport: self.viewport,
        };
        let Some(named) = named_elements(page) else { return Ok(false) };
        let (captures, groups) =
            (&mut self.media.images.captures, &mut self.painting.transition.groups);
        let places: FxHashMap<_, _> = groups.iter().map(|it| it.name.clone()).zip(0..).collect();
        captures.elements = named.iter().map(|each| each.node).collect();
        for Named { name, classes, carried, node, id } in named {
            captures.new.insert(name.clone(), node);
            let group = TransitionGroup {
                name,
                classes,
                carried,
                old: None,
                new: Some(state_of(page, id)),
            };
            match places.get(&group.name).copied() {
                Some::<usize>(at) => groups[at] = TransitionGroup { old: groups[at].old, ..group },
                None => groups.push(group),
            }
        }
        self.styles.set_view_transition(&self.document, Some(groups));
        self.painting.transition.held = None;
        Ok(true)
    }

    fn end(&mut self) -> Result<()> {
        (self.painting.transition, self.painting.last, self.media.images.captures) =
            Default::default();
        self.styles.set_view_transition(&self.document, None);
        Ok(())
    }
}
