//! Matches the rules within `@scope`.
//!
//! <https://drafts.csswg.org/css-cascade-6/#scoped-styles>

use std::iter::successors;
use std::rc::Rc;

use selectors::Element as _;
use selectors::OpaqueElement;
use selectors::context::SelectorCaches;

use super::Scopes;
use super::index::IndexedRule;
use super::matcher::matches_in;
use crate::selector::{ElementRef, Selectors};
use crate::sheet::ScopeRule;

struct Search<'a, 'b> {
    /// The subject and its ancestors, from the subject up.
    path: Vec<ElementRef<'a>>,
    rule: &'b IndexedRule,
    host: Option<OpaqueElement>,
    sheets: &'b Scopes,
    caches: &'b mut SelectorCaches,
}

impl Search<'_, '_> {
    fn matches(&mut self, list: &Selectors, at: usize, root: Option<usize>) -> bool {
        let root = root.map(|root| self.path[root].opaque());
        list.slice()
            .iter()
            .any(|it| matches_in((it, 0), &self.path[at], self.host, root, self.caches))
    }

    /// The places in the path of the roots whose scope the subject is in, nearest first.
    fn roots(&mut self, rules: &[Rc<ScopeRule>]) -> Vec<usize> {
        let Some((rule, around)) = rules.split_last() else { return Vec::new() };
        let outer: Vec<Option<usize>> = match around {
            [] => vec![None],
            _ => self.roots(around).into_iter().map(Some).collect(),
        };
        let all = 0..self.path.len();
        let is_root = |&at: &usize| {
            let mut outer = outer.iter().filter(|root| root.is_none_or(|root| root >= at));
            let starts = outer.any(|&root| match &rule.start {
                Some(start) => self.matches(start, at, root),
                None => self.sheets.is_parent_of_owner(&self.path[at], &self.rule.block.source),
            });
            starts
                && !rule
                    .end
                    .as_ref()
                    .is_some_and(|end| (0..=at).any(|each| self.matches(end, each, Some(at))))
        };
        all.filter(is_root).collect()
    }
}

/// How many generations lie between an element and the nearest root under which the rule matches it.
pub(super) fn proximity(
    rule: &IndexedRule,
    element: ElementRef,
    host: Option<OpaqueElement>,
    sheets: &Scopes,
    caches: &mut SelectorCaches,
) -> Option<usize> {
    let above = |each: &ElementRef<'_>| each.document.parent_or_host(each.id);
    let path = successors(Some(element), |each| {
        let mut parents = successors(above(each).filter(|_| Some(each.opaque()) != host), |&id| {
            element.document.parent_or_host(id)
        });
        parents.find_map(|id| ElementRef::new(element.document, id))
    });
    let mut search = Search { path: path.collect(), rule, host, sheets, caches };
    search.roots(&rule.scopes).into_iter().find(|&root| {
        matches_in(
            (&rule.selector, rule.offset),
            &element,
            host,
            Some(search.path[root].opaque()),
            search.caches,
        )
    })
}
