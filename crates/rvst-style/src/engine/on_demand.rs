//! Styles that no pass keeps: inside `display: none`, and of the copies that `<use>` shows.

use std::iter::successors;
use std::rc::Rc;

use rvst_core::NodeId;
use rvst_tree::{Document, MAX_DEPTH};

use super::StyleEngine;
use super::containers::Lookup;
use crate::cascade::{Cascade, Overrides, Resolved, Role};
use crate::grammar::StyleContext;
use crate::rules::Matcher;
use crate::selector::ElementRef;
use crate::{ComputedStyle, Pseudo};

impl StyleEngine {
    /// Runs `work` with a cascade for an element, outside any update. No font can be measured.
    pub(crate) fn with_cascade<T>(
        &self,
        document: &Document,
        node: NodeId,
        work: impl FnOnce(&Cascade) -> T,
    ) -> T {
        let lookup = Lookup { document, table: &self.table, containers: &self.containers };
        let around = StyleContext {
            root_font: self.root_font.as_deref(),
            container: Some(&|| lookup.unit_size(document.flat_parent(node), &self.viewport)),
            element: document.element(node).map(Rc::as_ref),
            place: Some((document, node)),
            definitions: self.scopes.definitions(),
            ..StyleContext::detached(self.viewport)
        };
        work(&Cascade::new(&around, &self.scopes.registry))
    }

    fn resolve_under(
        &self,
        document: &Document,
        node: NodeId,
        parent: &Rc<ComputedStyle>,
        copy_root: Option<NodeId>,
    ) -> Option<Rc<Resolved>> {
        let element = ElementRef { copy_root, ..ElementRef::new(document, node)? };
        let (scope, known) =
            (document.tree_root(node), self.table.get(node).filter(|_| copy_root.is_none()));
        let lookup = Lookup { document, table: &self.table, containers: &self.containers };
        let caches = &mut *self.caches.borrow_mut();
        self.with_cascade(document, node, |cascade| {
            let matched = known.map(|entry| entry.base.matched.clone()).unwrap_or_else(|| {
                let holds = &mut |rule: &_, _| {
                    lookup.holds(rule, document.flat_parent(node), cascade.around, cascade.registry)
                };
                Matcher::new(document, &self.scopes).matched(
                    element,
                    scope,
                    &mut caches.interner,
                    holds,
                )
            });
            let role = Role::of(&element, scope) | Role::ON_DEMAND;
            Some(caches.styles.resolve(cascade, matched, parent, role))
        })
    }

    /// The style that an element would have as the child of one with the style `parent`, and in the
    /// copy of `copy_root` that a `use` shows. The original's animations show in it.
    pub fn compute_under(
        &self,
        document: &Document,
        node: NodeId,
        parent: &Rc<ComputedStyle>,
        copy_root: Option<NodeId>,
    ) -> Option<Rc<ComputedStyle>> {
        let mut style = self.resolve_under(document, node, parent, copy_root)?.style.clone();
        if let Some(entry) = self.table.get(node).filter(|_| self.timeline.has_any(node)) {
            for id in entry.shown.style.differences(&entry.base.style) {
                Rc::make_mut(&mut style).set(&entry.shown.style.get(id));
            }
        }
        Some(style)
    }

    /// The style that a pseudo-element would have if it inherited from `parent`.
    pub fn pseudo_style_under(
        &self,
        document: &Document,
        node: NodeId,
        pseudo: Pseudo,
        parent: &ComputedStyle,
    ) -> Option<ComputedStyle> {
        let matched = &self.table.get(node)?.base.matched;
        Some(self.with_cascade(document, node, |cascade| {
            cascade.run(matched, Some(pseudo), parent, Role::empty(), &Overrides::default())
        }))
    }

    pub(super) fn resolve_anywhere(
        &self,
        document: &Document,
        node: NodeId,
    ) -> Option<Rc<Resolved>> {
        let parent =
            |&id: &NodeId| document.flat_parent(id).or_else(|| document.parent_or_host(id));
        let mut unstyled = Vec::new();
        let mut resolved = None;
        for id in successors(Some(node), parent)
            .take(MAX_DEPTH)
            .filter(|&id| document.element(id).is_some())
        {
            resolved = self.table.get(id).map(|entry| entry.shown.clone());
            if resolved.is_some() {
                break;
            }
            unstyled.push(id);
        }
        for id in unstyled.into_iter().rev() {
            let parent =
                resolved.map_or_else(ComputedStyle::initial, |parent| parent.style.clone());
            resolved = self.resolve_under(document, id, &parent, None);
        }
        resolved.filter(|_| document.element(node).is_some())
    }

    /// The style of any element or pseudo-element, also of one that is not displayed.
    pub fn compute(
        &self,
        document: &Document,
        node: NodeId,
        pseudo: Option<Pseudo>,
    ) -> Option<Rc<ComputedStyle>> {
        let resolved = self.resolve_anywhere(document, node)?;
        resolved.get(pseudo).cloned().or_else(|| {
            let pseudo = pseudo?;
            Some(Rc::new(self.with_cascade(document, node, |cascade| {
                resolved.cascade_pseudo(cascade, pseudo, &Overrides::default())
            })))
        })
    }
}
