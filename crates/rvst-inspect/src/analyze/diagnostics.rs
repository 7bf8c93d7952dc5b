//! Finds what cannot be seen or used although it seems meant to be.

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::{ElementState, NodeId};
use rvst_layout::{BoxFlags, BoxId, BoxKind};
use rvst_style::values::Image;

use super::{Finding, Severity};
use crate::capture::{Facts, Scene, SceneBuilder};
use crate::snapshot::SceneNode;
use crate::view::View;

const PRESSES: [&str; 9] = [
    "click",
    "dblclick",
    "auxclick",
    "contextmenu",
    "pointerdown",
    "pointerup",
    "mousedown",
    "mouseup",
    "touchstart",
];
/// Siblings in view past this many are not compared in pairs.
const MAX_SIBLINGS: usize = 2000;

impl View<'_> {
    /// Whether the node is text, a picture or a field.
    pub fn is_content(&self, node: NodeId) -> bool {
        let has_picture = || {
            self.style(node).is_some_and(|style| {
                style.background.background_image.iter().any(|image| matches!(image, Image::Url(_)))
            })
        };
        match self.tag(node) {
            "" => self.document().text(node).is_some_and(|text| !text.trim_ascii().is_empty()),
            "img" | "svg" | "canvas" | "video" | "input" | "textarea" | "select" | "progress"
            | "meter" => true,
            _ => has_picture(),
        }
    }

    fn has_content(&self, node: NodeId) -> bool {
        self.subtree(node).any(|each| self.is_content(each))
    }

    /// Whether no scrolling by the user can bring the node into the viewport.
    fn is_out_of_reach(&self, node: NodeId) -> bool {
        let tree = self.engine.layout.tree();
        let (Some(id), Some(rect)) = (tree.box_of(node), self.rect(node)) else { return false };
        let is_fixed = std::iter::once(id)
            .chain(tree.containers(id))
            .any(|each| tree.is_fixed_to_viewport(each));
        let root = &tree[BoxId::ROOT];
        let reach = if is_fixed {
            self.viewport()
        } else {
            root.scrollable_area().translate(rvst_core::Point::ZERO - root.scroll_offset())
        };
        rect.intersect(reach).is_empty() && !self.clip_chain(node).iter().any(|clip| clip.scrolls)
    }
}

/// Whether the node is a button that nothing would come of pressing.
pub(crate) fn does_nothing(builder: &SceneBuilder<'_>, facts: &Facts, node: NodeId) -> bool {
    let view = builder.view;
    if builder.aria.role(node) != Some("button") || builder.aria.is_hidden(node) {
        return false;
    }
    let has = |name| view.attribute(node, name).is_some();
    let kind = view.attribute(node, "type").unwrap_or("submit");
    let in_form = has("form") || view.lineage(node).any(|each| view.tag(each) == "form");
    let acts_itself = match view.tag(node) {
        "summary" => true,
        "input" if matches!(kind, "file" | "color") => true,
        "button" | "input" => {
            (in_form && kind != "button") || has("popovertarget") || has("commandfor")
        }
        _ => false,
    };
    let is_off = view.document().state(node).contains(ElementState::DISABLED)
        || view.attribute(node, "aria-disabled") == Some("true");
    let handles = |each: NodeId| {
        let hears = facts
            .get(&each.get())
            .is_some_and(|fact| fact.handlers.iter().any(|kind| PRESSES.contains(&kind.as_str())));
        hears || (view.tag(each) == "a" && view.attribute(each, "href").is_some())
    };
    !acts_itself
        && !is_off
        && !view.lineage(node).take_while(|&each| view.tag(each) != "body").any(handles)
}

pub(crate) fn diagnose(builder: &SceneBuilder<'_>, facts: &Facts, scene: &Scene) -> Vec<Finding> {
    let view = builder.view;
    let warning = |kind, node: &SceneNode, what: &str, fix| {
        Finding::new(Severity::Warning, "diagnostics", kind, format!("{} {what}", node.label()))
            .about(node, fix)
    };
    let (mut findings, mut explained) = (Vec::new(), FxHashSet::default());
    let mut siblings = FxHashMap::<Option<u32>, Vec<(NodeId, &SceneNode)>>::default();
    let tree = view.engine.layout.tree();
    for (source, node) in scene.pairs().filter(|(_, node)| !node.is_text()) {
        if does_nothing(builder, facts, source) {
            findings.push(warning(
                "no_handler",
                node,
                "has no handler",
                "add an onclick, or disable the button",
            ));
        }
        let Some(own) = tree.box_of(source).map(|id| &tree[id]) else { continue };
        let is_deliberate = || {
            node.aria_hidden
                || node.attribute("aria-live").is_some()
                || view.is_for_readers_only(source)
        };
        let problem = match &node.hidden_by.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            _ if node.parent.is_some_and(|parent| explained.contains(&parent)) => Some(None),
            [] if own.kind != BoxKind::Inline => {
                siblings.entry(node.parent).or_default().push((source, node));
                None
            }
            ["ZeroSize"] if holds_squeezed_content(view, source) && !is_deliberate() => {
                Some(Some(warning(
                    "zero_size",
                    node,
                    "has content but no size",
                    "give it a size, or hide it with display: none",
                )))
            }
            ["OffScreen"]
                if view.is_out_of_reach(source) && view.has_content(source) && !is_deliberate() =>
            {
                Some(Some(warning(
                    "off_screen",
                    node,
                    "is off the screen, where no scrolling reaches",
                    "move it into view, or mark it inert",
                )))
            }
            _ => None,
        };
        if let Some(finding) = problem {
            explained.insert(node.id);
            findings.extend(finding);
        }
    }
    for parent in std::iter::once(None).chain(scene.snapshot.nodes.iter().map(|node| Some(node.id)))
    {
        for (lower, upper, share) in
            overlaps(view, siblings.get(&parent).map_or(&[], Vec::as_slice))
        {
            let what = format!("overlaps {} by {:.0}%", lower.label(), share * 100.0);
            findings.push(warning(
                "overlap",
                upper,
                &what,
                "check the positions and margins of the two",
            ));
        }
    }
    let unsupported = view.engine.styles.diagnostics().into_iter();
    findings.extend(unsupported.map(|each| {
        let source = Some(format!("{}:{}:{}", each.url, each.line, each.column));
        Finding {
            source,
            ..Finding::new(Severity::Info, "diagnostics", "unsupported_css", each.message)
        }
    }));
    findings
}

/// A wrapper of no size is harmless when what it holds is placed elsewhere or cannot be seen anyway.
fn holds_squeezed_content(view: &View<'_>, node: NodeId) -> bool {
    let tree = view.engine.layout.tree();
    let stays_inside = |each: NodeId| {
        let mut between = view
            .lineage(each)
            .take_while(|&outer| outer != node)
            .filter_map(|outer| tree.box_of(outer));
        !between.any(|id| tree[id].is(BoxFlags::OUT_OF_FLOW | BoxFlags::FLOAT))
    };
    let only_defines = view.tag(node) == "svg"
        && view.children(node).iter().all(|&child| view.rect(child).is_none());
    !only_defines
        && view.subtree(node).any(|each| {
            view.is_content(each)
                && view.style(each).is_some()
                && view.rect(each).is_some()
                && stays_inside(each)
        })
}

/// The pairs that share more than half of each, so that a badge on an icon is not one.
fn overlaps<'a>(
    view: &View<'_>,
    siblings: &[(NodeId, &'a SceneNode)],
) -> Vec<(&'a SceneNode, &'a SceneNode, f64)> {
    let siblings = &siblings[..siblings.len().min(MAX_SIBLINGS)];
    let has_text = |node| {
        view.subtree(node).any(|each| {
            view.element(each).is_none() || matches!(view.tag(each), "input" | "button")
        })
    };
    let mut found = Vec::new();
    for (index, first) in siblings.iter().enumerate() {
        for second in &siblings[index + 1..] {
            let (lower, upper) = if first.1.paint_order <= second.1.paint_order {
                (first, second)
            } else {
                (second, first)
            };
            let (Some(a), Some(b)) = (lower.1.layout, upper.1.layout) else { continue };
            let share = a.overlap(&b) / a.area().max(b.area());
            let is_overlay = || {
                lower.1.aria_hidden
                    || matches!(
                        upper.1.role.as_deref(),
                        Some("dialog" | "alertdialog" | "menu" | "listbox" | "tooltip")
                    )
            };
            let collides = || {
                (has_text(lower.0) && has_text(upper.0))
                    || (view.is_opaque(upper.0) && (view.is_opaque(lower.0) || has_text(lower.0)))
            };
            if share > 0.5 && !is_overlay() && collides() && !view.is_for_readers_only(upper.0) {
                found.push((lower.1, upper.1, share));
                break;
            }
        }
    }
    found
}
