//! The analyzers, and the form of what they find.

mod accessibility;
mod contrast;
mod diagnostics;
mod layout;

use std::collections::BTreeMap;
use std::fmt::Write as _;

pub(crate) use diagnostics::{diagnose, does_nothing};
use rvst_display_list::DisplayList;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::ascii::printable;
use crate::capture::{Facts, Scene, SceneBuilder};
use crate::snapshot::SceneNode;

pub(crate) const ANALYZERS: [&str; 5] = ["diagnostics", "layout", "a11y", "contrast", "heatmap"];

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Severity {
    Info,
    Warning,
    Error,
}

/// One thing that an analyzer has to say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// How much it matters.
    pub severity: Severity,
    /// The analyzer.
    pub category: String,
    /// The check that found it, such as `zero_size`.
    pub kind: String,
    /// What was found.
    pub message: String,
    /// The node, if it is about one.
    pub id: Option<u32>,
    /// That node's text.
    pub text: Option<String>,
    /// Where that node is written, in a development build.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// What would mend it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fix: Option<String>,
    /// The figures behind it.
    #[serde(flatten)]
    pub details: BTreeMap<String, Value>,
}

impl Finding {
    fn new(severity: Severity, category: &str, kind: &str, message: String) -> Self {
        let (category, kind) = (category.to_owned(), kind.to_owned());
        Self {
            severity,
            category,
            kind,
            message,
            id: None,
            text: None,
            source: None,
            fix: None,
            details: BTreeMap::new(),
        }
    }

    fn about(self, node: &SceneNode, fix: &str) -> Self {
        let (text, source) = (node.text.clone().or_else(|| node.name.clone()), node.source.clone());
        Self {
            id: Some(node.id),
            text,
            source,
            fix: Some(fix.to_owned()).filter(|fix| !fix.is_empty()),
            ..self
        }
    }

    fn with(self, details: Value) -> Self {
        Self { details: serde_json::from_value(details).unwrap_or_default(), ..self }
    }
}

/// What the analyzers look at.
pub(crate) struct AnalysisInput<'a, 'b> {
    pub builder: &'a SceneBuilder<'b>,
    pub facts: &'a Facts,
    pub scene: &'a Scene,
    pub list: &'a DisplayList,
}

/// Runs analyzers, and returns their findings with a report for people.
pub(crate) fn run(
    subject: &AnalysisInput<'_, '_>,
    names: &[&str],
    color: bool,
) -> (Vec<Finding>, String) {
    let (mut all, mut report) = (Vec::new(), String::new());
    for &name in names {
        let findings = match name {
            "diagnostics" => diagnose(subject.builder, subject.facts, subject.scene),
            "layout" => layout::summary(subject),
            "a11y" => accessibility::check(subject),
            "contrast" => contrast::check(subject),
            _ => layout::density(&subject.scene.snapshot),
        };
        let _ = writeln!(report, "{name}");
        if name == "heatmap" {
            report += &layout::heatmap(&subject.scene.snapshot, color);
        }
        findings.iter().for_each(|finding| report += &line(finding, color));
        report += if findings.is_empty() { "  nothing found\n\n" } else { "\n" };
        all.extend(findings);
    }
    (all, report)
}

fn line(finding: &Finding, color: bool) -> String {
    let (word, code) = match finding.severity {
        Severity::Info => ("info   ", 2),
        Severity::Warning => ("warning", 33),
        Severity::Error => ("error  ", 31),
    };
    let word = if color { format!("\x1b[{code}m{word}\x1b[0m") } else { word.to_owned() };
    let place = finding.source.clone().or_else(|| finding.id.map(|id| format!("node {id}")));
    let place = place.map(|place| format!(" ({place})")).unwrap_or_default();
    format!("  {word}  {}\n", printable(&(finding.message.clone() + &place)))
}
