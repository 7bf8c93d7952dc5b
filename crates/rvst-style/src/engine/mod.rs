//! The styles of one document.

mod comparison;
mod containers;
mod inspect;
mod invalidation;
mod motion;
mod on_demand;
mod restyle;
mod sheets;
mod table;
mod view_transition;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

pub use inspect::{MatchedRule, StyleStats};
use rvst_core::{NodeId, Viewport};
use rvst_tree::{Document, Journal};
pub use view_transition::{TransitionGroup, TransitionState};

use self::containers::Containers;
use self::table::{RestyleHint, Table};
use crate::animation::Timeline;
use crate::cascade::SharedStyles;
use crate::grammar::Uses;
use crate::rules::{Interner, NewRules, Scopes};
use crate::{ComputedStyle, Font, FontFace, MeasureFont, Pseudo, Restyled};

/// The caches are swept when they have doubled, but never while they hold fewer entries than this.
const SWEEP_FLOOR: usize = 2048;

#[derive(Default)]
struct Caches {
    interner: Interner,
    styles: SharedStyles,
    sweep_at: usize,
}

impl Caches {
    fn len(&self) -> usize {
        self.interner.len() + self.styles.len()
    }

    fn sweep_if_full(&mut self) {
        if self.len() > self.sweep_at.max(SWEEP_FLOOR) {
            self.styles.retain(|resolved| Rc::strong_count(resolved) > 1);
            self.interner.sweep();
            self.sweep_at = self.len() * 2;
        }
    }
}

/// Keeps the computed style of every displayed element up to date.
#[derive(Default)]
pub struct StyleEngine {
    table: Table,
    scopes: Scopes,
    /// In a cell, because painting computes the styles of `<use>` copies through `&self`.
    caches: RefCell<Caches>,
    containers: Containers,
    timeline: Timeline,
    viewport: Viewport,
    root_font: Option<Rc<Font>>,
    /// What has changed outside the tree since the last update.
    outdated: Uses,
    /// Why declarations that script set were refused.
    complaints: BTreeSet<String>,
    stats: StyleStats,
    sheet_generation: u64,
}

impl StyleEngine {
    /// Restyles what the journal, the viewport, the sheets and running animations have touched.
    ///
    /// Parents come before their children, and each element whose values changed is listed, also
    /// where it only inherits the change. An element that had no style comes with
    /// `Damage::Rebuild`, and stands for its descendants.
    pub fn update(
        &mut self,
        document: &Document,
        journal: &Journal,
        viewport: &Viewport,
        fonts: &mut dyn MeasureFont,
    ) -> Vec<Restyled> {
        for &node in &journal.dropped {
            self.table.remove(node);
            self.containers.forget(node);
            if self.timeline.has_any(node) {
                self.timeline.forget(document, node);
            }
        }
        for change in self.scopes.update(document, journal, viewport) {
            self.sheet_generation += 1;
            match change {
                NewRules::In(NodeId::DOCUMENT) => self.restyle_everything(document),
                NewRules::In(root) => {
                    self.table.mark_all(document.parent_or_host(root), RestyleHint::SUBTREE)
                }
                NewRules::From(start) => self.follow_added_rules(document, start),
            }
        }
        self.follow_viewport(viewport);
        self.follow_containers(document);
        self.timeline.touched.drain(..).for_each(|node| self.table.mark(node, RestyleHint::TICK));
        self.table.mark_all(
            document.root_element().filter(|&root| self.table.get(root).is_none()),
            RestyleHint::SUBTREE,
        );
        invalidation::invalidate(
            document,
            journal,
            &self.scopes,
            &mut self.table,
            self.caches.get_mut().styles.uses,
        );
        let restyled =
            if self.table.is_clean() { Vec::new() } else { self.restyle(document, fonts) };
        debug_assert!(self.table.is_clean(), "restyling has left an element marked");
        // What restyling did to an element's animations is in its style already.
        self.timeline.touched.clear();
        self.caches.get_mut().sweep_if_full();
        restyled
    }

    /// Changes whenever the rules in force do, for those who keep styles that no update lists.
    pub fn sheet_generation(&self) -> u64 {
        self.sheet_generation
    }

    /// Has the next update match and cascade every element afresh.
    pub fn restyle_everything(&mut self, document: &Document) {
        self.caches.get_mut().styles.retain(|_| false);
        self.table.mark_all(document.root_element(), RestyleHint::SUBTREE);
    }

    /// Drops all that was derived from the document. What script has set, and animations, stay.
    pub fn reset(&mut self, document: &Document) {
        (self.table, self.caches, self.containers, self.root_font) = Default::default();
        self.scopes.reset(document);
        self.timeline.forget_removed(document);
    }

    fn follow_viewport(&mut self, viewport: &Viewport) {
        let old = std::mem::replace(&mut self.viewport, *viewport);
        let mut outdated = std::mem::take(&mut self.outdated);
        outdated.set(Uses::VIEWPORT, (old.width, old.height) != (viewport.width, viewport.height));
        outdated.set(
            Uses::DISPLAY,
            (old.scale, old.color_scheme) != (viewport.scale, viewport.color_scheme),
        );
        let styles = &mut self.caches.get_mut().styles;
        if styles.uses.intersects(outdated) {
            styles.retain(|resolved| !resolved.uses.intersects(outdated));
            self.table.mark_users_of(outdated);
        }
    }

    /// The style of an element. Text has none, nor has anything inside `display: none`.
    #[inline]
    pub fn style(&self, node: NodeId) -> Option<&Rc<ComputedStyle>> {
        Some(&self.table.get(node)?.shown.style)
    }

    /// The style of a pseudo-element, if it exists.
    #[inline]
    pub fn pseudo_style(&self, node: NodeId, pseudo: Pseudo) -> Option<&Rc<ComputedStyle>> {
        self.table.get(node)?.shown.get(Some(pseudo))
    }

    /// The style of a part of an element's scrollbars, if a rule matches.
    pub fn scrollbar_style(
        &self,
        node: NodeId,
        part: crate::ScrollbarPart,
        state: crate::ScrollbarState,
    ) -> Option<&Rc<ComputedStyle>> {
        // The variants are in rising order, so the last that fits has every flag that matters.
        let mut variants = self.table.get(node)?.shown.pseudos.iter();
        variants.rfind(|each| each.0.covers(Pseudo::Scrollbar(part, state))).map(|each| &each.1)
    }

    /// The `@font-face` rules in force. The list is the same allocation until it changes.
    pub fn font_faces(&self) -> Rc<[FontFace]> {
        self.scopes.font_faces.clone()
    }

    /// Has the next update measure `ex`, `ch`, `cap` and `lh` again.
    pub fn fonts_changed(&mut self) {
        self.outdated |= Uses::FONT_METRICS;
    }
}
