//! Visits the marked elements, and goes below them as far as their changes reach.

use std::cell::RefCell;
use std::iter::successors;
use std::rc::Rc;

use rvst_core::{NodeId, Viewport};
use rvst_tree::{Document, MAX_DEPTH};

use super::comparison::{Comparison, Comparisons};
use super::containers::{Containers, Lookup};
use super::table::{RestyleHint, Styled, Table};
use super::{Caches, StyleEngine, StyleStats};
use crate::animation::{Restyle, Timeline};
use crate::cascade::{Cascade, Resolved, Role};
use crate::grammar::{StyleContext, Uses};
use crate::rules::{Matcher, Scopes};
use crate::selector::ElementRef;
use crate::values::Display;
use crate::{ComputedStyle, Damage, Font, MeasureFont, Restyled};

#[derive(Clone, Copy)]
struct Visit {
    node: NodeId,
    parent: NodeId,
    depth: usize,
    /// What the parent's visit asks of it.
    marks: RestyleHint,
    /// Whether every descendant must be visited, also below those that stay the same.
    is_thorough: bool,
    is_parent_new: bool,
}

struct Pass<'a> {
    document: &'a Document,
    scopes: &'a Scopes,
    matcher: Matcher<'a>,
    table: &'a mut Table,
    caches: &'a mut Caches,
    containers: &'a mut Containers,
    timeline: &'a mut Timeline,
    viewport: Viewport,
    root_font: &'a mut Option<Rc<Font>>,
    fonts: RefCell<&'a mut dyn MeasureFont>,
    stats: &'a mut StyleStats,
    pending: Vec<Visit>,
    restyled: Vec<Restyled>,
    comparisons: Comparisons,
}

impl StyleEngine {
    pub(super) fn restyle(
        &mut self,
        document: &Document,
        fonts: &mut dyn MeasureFont,
    ) -> Vec<Restyled> {
        let mut last = (None, 0);
        let mut place = |node| {
            let parent = document.flat_parent(node);
            if parent != last.0 {
                last = (
                    parent,
                    successors(parent, |&id| document.flat_parent(id)).take(MAX_DEPTH + 1).count(),
                );
            }
            (last.1, node, parent)
        };
        let mut roots: Vec<_> = self.table.take_dirty().into_iter().map(&mut place).collect();
        roots.sort_by_key(|root| root.0);
        let mut pass = Pass {
            document,
            scopes: &self.scopes,
            matcher: Matcher::new(document, &self.scopes),
            table: &mut self.table,
            caches: self.caches.get_mut(),
            containers: &mut self.containers,
            timeline: &mut self.timeline,
            viewport: self.viewport,
            root_font: &mut self.root_font,
            fonts: RefCell::new(fonts),
            stats: &mut self.stats,
            pending: Vec::new(),
            restyled: Vec::new(),
            comparisons: Comparisons::default(),
        };
        for (depth, node, parent) in roots {
            pass.start(node, parent, depth);
        }
        pass.restyled
    }
}

impl Pass<'_> {
    fn start(&mut self, node: NodeId, parent: Option<NodeId>, depth: usize) {
        if self.table.get(node).is_some_and(|entry| entry.marks.is_empty()) {
            return;
        }
        let shows_children = |&parent: &NodeId| {
            parent == NodeId::DOCUMENT
                || self
                    .table
                    .get(parent)
                    .is_some_and(|entry| entry.shown.style.boxes.display != Display::None)
        };
        let Some(parent) = parent.filter(shows_children) else { return self.clear(vec![node]) };
        self.pending.push(Visit {
            node,
            parent,
            depth,
            marks: RestyleHint::empty(),
            is_thorough: false,
            is_parent_new: false,
        });
        while let Some(visit) = self.pending.pop() {
            match ElementRef::new(self.document, visit.node) {
                Some(_) if visit.depth > MAX_DEPTH => self.clear(vec![visit.node]),
                Some(element) => self.visit(element, visit),
                None => {}
            }
        }
    }

    /// Takes the styles from subtrees that are no longer displayed.
    fn clear(&mut self, mut pending: Vec<NodeId>) {
        while let Some(node) = pending.pop() {
            if self.table.remove(node).is_some() {
                self.containers.forget(node);
                self.timeline.stop_css(node);
                pending.extend(self.document.flat_children(node));
            }
        }
    }
}

impl<'a> Pass<'a> {
    fn visit(&mut self, element: ElementRef<'a>, visit: Visit) {
        let Visit { node, parent, .. } = visit;
        debug_assert!(
            parent == NodeId::DOCUMENT || self.table.get(parent).is_some(),
            "a parent is styled before its children"
        );
        let old = self.table.get(node);
        let marks = visit.marks | old.map_or(RestyleHint::SUBTREE, |old| old.marks);
        let has_explicit_inheritors = old.is_some_and(|old| old.has_explicit_inheritors);
        let mut entry = self.style(element, parent, marks);
        entry.has_explicit_inheritors = has_explicit_inheritors;
        let shown = entry.shown.clone();
        if (entry.base.uses | shown.uses).contains(Uses::PARENT_BOX)
            && let Some(parent) = self.table.get_mut(parent)
        {
            parent.has_explicit_inheritors = true;
        }
        let old = self.table.remove(node).map(|old| old.shown);
        self.table.insert(node, entry);

        let style = &shown.style;
        let mut below =
            Visit { parent: node, depth: visit.depth + 1, is_parent_new: old.is_none(), ..visit };
        below.marks =
            marks & (RestyleHint::SUBTREE | RestyleHint::MOVED | RestyleHint::PROVISIONAL);
        let mut visits_children = visit.is_thorough || marks.contains(RestyleHint::SUBTREE);
        if old.as_ref().is_none_or(|old| !Rc::ptr_eq(old, &shown)) {
            self.containers.note(node, style);
            if parent == NodeId::DOCUMENT {
                below.is_thorough |= self.set_root_font(&style.font);
            }
            if let Some(old) = &old {
                let Comparison { damage, changes_queries, changes_children } =
                    self.comparisons.of(old, &shown);
                self.restyled.push(Restyled { node, damage });
                let old = &old.style;
                below.is_thorough |= changes_queries;
                visits_children |= below.is_thorough
                    || (has_explicit_inheritors
                        && (style.custom != old.custom || !style.differences(old).is_empty()))
                    || changes_children;
            } else if !visit.is_parent_new {
                self.restyled.push(Restyled { node, damage: Damage::Rebuild });
            }
        }
        if style.boxes.display == Display::None {
            self.clear(self.document.flat_children(node).collect());
        } else if visits_children {
            // What a child inherits from a running animation starts no transition of its own.
            below.marks |= if marks.difference(RestyleHint::TICK).is_empty() {
                RestyleHint::TICK
            } else {
                RestyleHint::CASCADE
            };
            let start = self.pending.len();
            let document = self.document;
            let elements =
                document.flat_children(node).filter(|&id| document.element(id).is_some());
            self.pending.extend(elements.map(|node| Visit { node, ..below }));
            self.pending[start..].reverse();
        }
    }

    /// Returns whether other styles must follow.
    fn set_root_font(&mut self, font: &Rc<Font>) -> bool {
        let is_new = self.root_font.replace(font.clone()).is_none_or(|old| old != *font);
        if is_new {
            self.caches.styles.retain(|resolved| !resolved.uses.contains(Uses::ROOT_FONT));
        }
        is_new
    }

    fn style(&mut self, element: ElementRef<'a>, parent: NodeId, marks: RestyleHint) -> Styled {
        let (document, node) = (self.document, element.id);
        let scope = element.node.parent.map_or(NodeId::DOCUMENT, |dom_parent| {
            match document.element(dom_parent) {
                Some(_) => self.table.get(dom_parent).map_or(NodeId::DOCUMENT, |entry| entry.scope),
                None => dom_parent,
            }
        });
        let lookup = Lookup { document, table: self.table, containers: self.containers };
        let around = StyleContext {
            viewport: self.viewport,
            root_font: self.root_font.as_deref().filter(|_| parent != NodeId::DOCUMENT),
            measure: &|font| self.fonts.borrow_mut().measure(font),
            container: Some(&|| lookup.unit_size(Some(parent), &self.viewport)),
            element: Some(element.element),
            place: Some((document, node)),
            definitions: self.scopes.definitions(),
        };
        let registry = &self.scopes.registry;
        let old = self.table.get(node);
        let mut asks_containers = false;
        let matched = match old.filter(|old| {
            !old.asks_containers && !marks.intersects(RestyleHint::MATCH | RestyleHint::SUBTREE)
        }) {
            Some(old) => old.base.matched.clone(),
            None => {
                self.stats.matched += 1;
                self.matcher.matched(
                    element,
                    scope,
                    &mut self.caches.interner,
                    &mut |rule, is_pseudo| {
                        asks_containers = true;
                        lookup.holds(
                            rule,
                            Some(if is_pseudo { node } else { parent }),
                            &around,
                            registry,
                        )
                    },
                )
            }
        };
        self.stats.visited += 1;
        let parent_style = self
            .table
            .get(parent)
            .map_or_else(ComputedStyle::initial, |entry| entry.shown.style.clone());
        let cascade = Cascade::new(&around, registry);
        let base: Rc<Resolved> =
            self.caches.styles.resolve(&cascade, matched, &parent_style, Role::of(&element, scope));
        let base = old.filter(|old| base.repeats(&old.base)).map_or(base, |old| old.base.clone());
        let shown = if base.has_motion || self.timeline.has_any(node) {
            let was_displayed = |old: &&Styled| {
                !marks.contains(RestyleHint::MOVED)
                    && old.shown.style.boxes.display != Display::None
            };
            if marks.contains(RestyleHint::MOVED) {
                self.timeline.stop_css(node);
            }
            let is_change = !marks.difference(RestyleHint::TICK).is_empty();
            self.timeline.restyle(&Restyle {
                node,
                serial: element.node.serial,
                base: &base,
                before: old.filter(was_displayed).map(|old| &old.base),
                parent: &parent_style,
                starts_transitions: is_change && !marks.contains(RestyleHint::PROVISIONAL),
                is_change,
                cascade: &cascade,
                keyframes: &|name| self.scopes.keyframes(document, element, scope, name),
            })
        } else {
            base.clone()
        };
        Styled {
            base,
            shown,
            scope,
            marks: RestyleHint::empty(),
            asks_containers,
            has_explicit_inheritors: false,
        }
    }
}
