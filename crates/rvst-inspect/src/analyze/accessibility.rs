//! Finds what a screen reader or a keyboard cannot use.

use std::collections::BTreeMap;

use serde_json::json;

use super::{AnalysisInput, Finding, Severity, does_nothing};
use crate::aria::CONTROLS;
use crate::snapshot::Index;

pub(super) fn check(subject: &AnalysisInput<'_, '_>) -> Vec<Finding> {
    let (mut findings, mut roles) = (Vec::new(), BTreeMap::<&str, u32>::new());
    let index = Index::new(&subject.scene.snapshot);
    for (source, node) in
        subject.scene.pairs().filter(|(_, node)| !node.is_text() && !node.aria_hidden)
    {
        let mut add = |severity, kind, what: &str, fix| {
            findings.push(
                Finding::new(severity, "a11y", kind, format!("{} {what}", node.label()))
                    .about(node, fix),
            )
        };
        let role = node.role.as_deref().unwrap_or_default();
        if !role.is_empty() {
            *roles.entry(role).or_default() += 1;
        }
        if node.name.is_none() && CONTROLS.contains(&role) && node.tag.as_deref() != Some("option")
        {
            add(
                Severity::Error,
                "unnamed_control",
                "has no accessible name",
                "give it text, a label or an aria-label",
            );
        } else if node.name.is_none() && role == "image" {
            add(
                Severity::Warning,
                "unnamed_image",
                "has no accessible name",
                "give it an alt, which may be empty if it only decorates",
            );
        }
        if does_nothing(subject.builder, subject.facts, source) {
            add(
                Severity::Warning,
                "no_handler",
                "has no handler",
                "add an onclick, or disable the button",
            );
        }
        let is_clickable = node.handlers.iter().any(|kind| kind == "click");
        let is_operable =
            || index.subtree(node).chain(index.ancestors(node)).any(|each| each.focusable);
        if is_clickable
            && role.is_empty()
            && subject
                .builder
                .view
                .subtree(source)
                .any(|each| subject.builder.view.is_content(each))
            && !is_operable()
        {
            add(
                Severity::Warning,
                "missing_role",
                "handles clicks but has no role and no focus",
                "make it a button",
            );
        }
        if let Some(stated) =
            node.attribute("role").filter(|stated| !stated.is_empty() && role.is_empty())
        {
            add(
                Severity::Warning,
                "unknown_role",
                &format!("has the unknown role \"{stated}\""),
                "use one of ARIA's roles",
            );
        }
    }
    let listed =
        roles.iter().map(|(role, count)| format!("{count} {role}")).collect::<Vec<_>>().join(", ");
    findings.extend((!roles.is_empty()).then(|| {
        Finding::new(Severity::Info, "a11y", "roles", format!("roles: {listed}"))
            .with(json!({ "roles": roles }))
    }));
    findings
}
