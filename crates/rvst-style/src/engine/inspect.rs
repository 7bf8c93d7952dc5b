//! What tools and tests can ask about styles.

use rvst_core::NodeId;
use rvst_tree::Document;
use serde::Serialize;

use super::StyleEngine;
use crate::rules::{Level, Matched};
use crate::syntax::scan::{self, Item};
use crate::{ComputedStyle, Diagnostic};

/// Script may set a new invalid value on every frame.
const MAX_COMPLAINTS: usize = 100;

/// Counts of work since the engine was made, and the size of its caches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct StyleStats {
    /// How often an element was looked at.
    pub visited: usize,
    /// How often one was matched against the rules.
    pub matched: usize,
    /// How often a style was computed rather than shared.
    pub cascaded: usize,
    /// The entries in all caches.
    pub cached: usize,
    /// The animations on the timeline.
    pub animations: usize,
}

/// A rule that applies to an element.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct MatchedRule {
    /// As written; empty for a `style` attribute and for presentational attributes.
    pub selector: String,
    /// `user-agent`, `author` or `inline`.
    pub origin: &'static str,
    /// The pseudo-element that it applies to.
    pub pseudo: Option<&'static str>,
    /// Names and values as written, with any `!important`.
    pub declarations: Vec<(String, String)>,
    /// The address of its sheet.
    pub url: String,
    /// Counted from one.
    pub line: usize,
    /// Counted from one.
    pub column: usize,
}

fn describe(Matched { block, level, pseudo, .. }: &Matched) -> Option<MatchedRule> {
    let Diagnostic { url, line, column, .. } =
        block.source.locate(vec![(block.prelude.start, String::new())]).pop()?;
    let declarations = scan::items(block.text(), false).filter_map(|item| match item {
        Item::Declaration { name, value, important } => {
            Some((name.into(), format!("{value}{}", if important { " !important" } else { "" })))
        }
        _ => None,
    });
    Some(MatchedRule {
        selector: block.source.text[block.prelude.clone()].into(),
        origin: match (level.context, level.layer) {
            (Level::USER_AGENT, _) => "user-agent",
            (_, Level::INLINE) => "inline",
            _ => "author",
        },
        pseudo: pseudo.map(|pseudo| pseudo.name()),
        declarations: declarations.collect(),
        url,
        line,
        column,
    })
}

impl StyleEngine {
    /// The work done so far.
    pub fn stats(&self) -> StyleStats {
        let caches = self.caches.borrow();
        StyleStats {
            cascaded: caches.styles.cascades,
            cached: caches.len(),
            animations: self.timeline.len(),
            ..self.stats
        }
    }

    /// The rules that apply to an element, weakest first.
    pub fn matched_rules(&self, document: &Document, node: NodeId) -> Vec<MatchedRule> {
        let resolved = self.resolve_anywhere(document, node);
        resolved.iter().flat_map(|resolved| resolved.matched.iter()).filter_map(describe).collect()
    }

    /// Keeps the reasons that script's declarations were refused for [`Self::diagnostics`].
    pub fn note_complaints(&mut self, complaints: Vec<String>) {
        let room = MAX_COMPLAINTS.saturating_sub(self.complaints.len());
        self.complaints.extend(complaints.into_iter().take(room));
    }

    /// What the author's sheets and inline styles hold that is not honoured, each named once.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut found = self.scopes.diagnostics();
        let mut inline = self.complaints.clone();
        inline.extend(self.caches.borrow().interner.dropped());
        inline.retain(|message| found.iter().all(|each| each.message != *message));
        found.extend(inline.into_iter().map(|message| Diagnostic {
            message,
            url: "style attribute".into(),
            line: 1,
            column: 1,
        }));
        found
    }

    /// The same for the default sheet, in which there should be nothing.
    pub fn default_sheet_diagnostics(&self) -> Vec<Diagnostic> {
        self.scopes.default_sheet_diagnostics()
    }

    /// The value of a custom property in a style, or else its registered initial value.
    pub fn custom_value(&self, style: &ComputedStyle, name: &str) -> Option<crate::values::Name> {
        style.custom.value(name, &self.scopes.registry)
    }

    /// The custom properties that have a value in a style, if only their initial one, sorted.
    pub fn custom_names(&self, style: &ComputedStyle) -> Vec<crate::values::Name> {
        let mut names = style.custom.names();
        let registered = self.scopes.registry.keys();
        names.extend(registered.filter(|name| self.custom_value(style, name).is_some()).cloned());
        names.sort();
        names.dedup();
        names
    }
}

impl ComputedStyle {
    /// The names and values of the longhands that do not have their initial value.
    pub fn non_initial(&self) -> Vec<(&'static str, String)> {
        self.differences(&Self::initial())
            .into_iter()
            .map(|id| (id.name(), self.get(id).write()))
            .collect()
    }
}
