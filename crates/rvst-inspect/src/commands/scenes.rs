//! The commands about the whole scene.

use rvst_display_list::DisplayList;
use serde_json::{Value, json};

use super::{CommandError, Reply, filter_of, optional};
use crate::analyze::{self, ANALYZERS, AnalysisInput, Severity, diagnose};
use crate::ascii::{TreeView, filtered_tree, pixels};
use crate::capture::{Detail, Facts, SceneBuilder};
use crate::snapshot::tidy;

pub(super) fn snapshot(builder: &SceneBuilder<'_>, facts: &Facts, command: &Value) -> Reply {
    let view = builder.view;
    if optional(command, "full")? != Some(true) {
        let count = view.document().body().map_or(0, |body| view.subtree(body).count() - 1);
        return Ok(
            json!({ "node_count": count, "viewport_w": tidy(view.viewport().width), "viewport_h": tidy(view.viewport().height) }),
        );
    }
    let mut scene = builder.scene(Detail::Full);
    scene.snapshot.diagnostics = diagnose(builder, facts, &scene);
    Ok(if command["nested"] == true {
        json!({ "snapshot": scene.snapshot })
    } else {
        json!(scene.snapshot)
    })
}

pub(super) fn with_pixels(
    builder: &SceneBuilder<'_>,
    facts: &Facts,
    list: &DisplayList,
    name: &str,
    command: &Value,
) -> Reply {
    let color = optional(command, "color")?.unwrap_or(false);
    if name == "ascii" {
        return Ok(json!({ "output": ascii(builder, list, command, color)? }));
    }
    let chosen = optional::<String>(command, "type")?.unwrap_or_else(|| "all".to_owned());
    let names: Vec<&str> =
        ANALYZERS.into_iter().filter(|each| chosen == "all" || chosen == *each).collect();
    if names.is_empty() {
        return Err(CommandError::NoAnalyzer(chosen));
    }
    let (mut findings, output) = analyze::run(
        &AnalysisInput { builder, facts, scene: &builder.scene(Detail::Outline), list },
        &names,
        color,
    );
    if name == "analyze" {
        let limit: Option<Severity> = optional(command, "fail_on")?;
        let pass =
            limit.is_none_or(|limit| findings.iter().all(|finding| finding.severity < limit));
        return Ok(json!({ "findings": findings, "output": output, "pass": pass }));
    }
    let mut said = rustc_hash::FxHashSet::default();
    findings
        .retain(|finding| finding.fix.is_some() && said.insert((finding.id, finding.kind.clone())));
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.severity));
    findings.iter_mut().for_each(|finding| {
        finding.message += &format!(": {}", finding.fix.as_deref().unwrap_or_default())
    });
    Ok(json!({ "suggestions": findings }))
}

fn ascii(
    builder: &SceneBuilder<'_>,
    list: &DisplayList,
    command: &Value,
    color: bool,
) -> Result<String, CommandError> {
    let (mode, filter) = (
        optional::<String>(command, "mode")?.unwrap_or_else(|| "tree".to_owned()),
        filter_of(command)?,
    );
    let scene = |detail| builder.scene(detail).snapshot;
    Ok(match mode.strip_prefix("tree:").unwrap_or(&mode) {
        "tree" => filtered_tree(&scene(Detail::Outline), TreeView::Semantic, &filter),
        "css" => filtered_tree(&scene(Detail::Styles), TreeView::Css, &filter),
        "layout" => filtered_tree(&scene(Detail::Outline), TreeView::Layout, &filter),
        "full" => filtered_tree(&scene(Detail::Full), TreeView::Full, &filter),
        "structure" => pixels::structure(&scene(Detail::Full), &filter),
        "render" => pixels::render(&scene(Detail::Outline), list, color),
        "overlay" => pixels::overlay(&scene(Detail::Full), list, &filter),
        "validate" => pixels::validate(builder, &scene(Detail::Outline), list, &filter),
        _ => return Err(CommandError::NoMode(mode.clone())),
    })
}
