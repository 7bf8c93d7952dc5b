//! The commands that find nodes, or ask about one.

use rvst_core::{NodeId, Point};
use rvst_paint::HitMode;
use serde_json::{Value, json};

use super::{CommandError, Reply, optional, required};
use crate::capture::{Detail, Scene, SceneBuilder};
use crate::snapshot::{Layout, SceneNode};
use crate::view::collapse;

pub(super) fn answer(builder: &SceneBuilder<'_>, name: &str, command: &Value) -> Reply {
    let view = builder.view;
    match name {
        "centre" => Ok(json!(view.viewport().center())),
        "node_ids" => {
            let root = view.document().root_element();
            let nodes = root.into_iter().flat_map(|root| view.subtree(root));
            Ok(json!({ "ids": nodes.map(|node| [view.id(node), node.get()]).collect::<Vec<_>>() }))
        }
        "find" => {
            let scene = builder.scene(Detail::Outline);
            let with_content = |(source, node)| {
                let mut described = json!(node);
                described["content"] = text_within(builder, source).into();
                described
            };
            let nodes: Vec<_> =
                search(builder, &scene, command)?.into_iter().map(with_content).collect();
            Ok(json!({ "count": nodes.len(), "nodes": nodes }))
        }
        "locate" => Ok(json!({ "node": locate(builder, command)?.map(NodeId::get) })),
        "hit_test" | "stacking_order" => {
            let mode = if name == "hit_test" { HitMode::Pointer } else { HitMode::Visual };
            let hits = view.at(Point::new(required(command, "x")?, required(command, "y")?), mode);
            let scene = builder.scene(Detail::Outline);
            let stack: Vec<_> = hits
                .into_iter()
                .filter(|&node| view.element(node).is_some())
                .map(|node| placed(builder, &scene, node, Detail::Outline))
                .collect();
            Ok(json!({ "top": stack.first(), "stack": stack }))
        }
        "compare_layout" => {
            let rect = |key| {
                let id: u32 = required(command, key)?;
                let node = view.by_id(id).ok_or(CommandError::NoNode(id))?;
                view.rect(node).map(Layout::from).ok_or(CommandError::NoBox(id))
            };
            Ok(relation(rect("id1")?, rect("id2")?))
        }
        "list_handlers" if command["node"].is_null() => {
            Ok(handlers(builder.scene(Detail::Outline).snapshot.nodes.iter()))
        }
        _ => {
            let node = optional(command, "node")?
                .and_then(NodeId::new)
                .filter(|&node| view.document().node(node).is_some());
            about(builder, name, node.ok_or(CommandError::NotInPage)?)
        }
    }
}

/// A node with its place in the scene. The body and the root are not in it.
fn placed(builder: &SceneBuilder<'_>, scene: &Scene, source: NodeId, detail: Detail) -> SceneNode {
    let node = builder.node(source, detail);
    match scene.pairs().find(|(each, _)| *each == source) {
        Some((_, listed)) => SceneNode {
            parent: listed.parent,
            semantic_id: listed.semantic_id.clone(),
            paint_order: listed.paint_order,
            ..node
        },
        None => node,
    }
}

fn about(builder: &SceneBuilder<'_>, name: &str, node: NodeId) -> Reply {
    let view = builder.view;
    let label = |node| builder.node(node, Detail::Outline).label();
    let verdict = |reason: Option<String>| json!({ "pass": reason.is_none(), "reason": reason });
    Ok(match name {
        "label" => json!({ "label": label(node) }),
        "rules" => json!({ "rules": view.engine.styles.matched_rules(view.document(), node) }),
        "points" => json!({ "points": view.points(node) }),
        "query" => json!(placed(builder, &builder.scene(Detail::Outline), node, Detail::Full)),
        "computed_styles" => json!({ "styles": builder.node(node, Detail::Styles).styles }),
        "list_handlers" => handlers([builder.node(node, Detail::Outline)].iter()),
        "why_not_visible" => visibility(builder, node),
        "assert_visible" => verdict(
            Some(view.why_not_visible(node).join(", ")).filter(|reasons| !reasons.is_empty()),
        ),
        "assert_clickable" => {
            let unseen = Some(view.hidden_by(node))
                .filter(|reasons| reasons.iter().any(|reason| !reason.starts_with("OpacityZero")));
            let explain = |(reason, cover): (String, Option<NodeId>)| {
                cover.map_or(reason.clone(), |cover| {
                    format!("{reason}: it is covered by {}", label(cover))
                })
            };
            verdict(
                unseen
                    .map(|reasons| reasons.join(", "))
                    .or_else(|| view.unclickable_by(node).map(explain)),
            )
        }
        "explain" => {
            let described = builder.node(node, Detail::Styles);
            let clip = |clip: crate::visibility::Clip| json!({ "id": view.id(clip.node), "label": label(clip.node), "rect": Layout::from(clip.rect), "scrolls": clip.scrolls });
            json!({
                "id": described.id,
                "label": described.label(),
                "source": described.source,
                "layout": described.layout,
                "visibility": visibility(builder, node),
                "styles": described.styles,
                "clip_chain": view.clip_chain(node).into_iter().map(clip).collect::<Vec<_>>(),
                "rules": view.engine.styles.matched_rules(view.document(), node),
            })
        }
        _ => return Err(CommandError::Unknown(name.to_owned())),
    })
}

fn visibility(builder: &SceneBuilder<'_>, node: NodeId) -> Value {
    let reasons = builder.view.why_not_visible(node);
    json!({ "visible": reasons.is_empty(), "reasons": reasons })
}

fn handlers<'a>(nodes: impl Iterator<Item = &'a SceneNode>) -> Value {
    let each = |node: &'a SceneNode| {
        node.handlers
            .iter()
            .map(move |event| json!({ "id": node.id, "label": node.label(), "event": event }))
    };
    json!({ "handlers": nodes.flat_map(each).collect::<Vec<_>>() })
}

fn relation(first: Layout, second: Layout) -> Value {
    let shared = first.overlap(&second);
    let relation = match () {
        () if first == second => "same",
        () if shared > 0.0 && shared >= second.area() - 0.01 => "contains",
        () if shared > 0.0 && shared >= first.area() - 0.01 => "inside",
        () if shared > 0.0 => "overlaps",
        () if first.y + first.h <= second.y => "above",
        () if second.y + second.h <= first.y => "below",
        () if first.x < second.x => "left_of",
        () => "right_of",
    };
    let gap = |a: f64, a_size: f64, b: f64, b_size: f64| {
        (a.max(b) - (a + a_size).min(b + b_size)).max(0.0)
    };
    json!({
        "layout1": first, "layout2": second, "relation": relation, "overlap": shared,
        "gap_x": gap(first.x, first.w, second.x, second.w), "gap_y": gap(first.y, first.h, second.y, second.h),
        "same_size": (first.w, first.h) == (second.w, second.h), "left_aligned": first.x == second.x, "top_aligned": first.y == second.y,
    })
}

fn text_within(builder: &SceneBuilder<'_>, source: NodeId) -> String {
    let document = builder.view.document();
    collapse(
        &document
            .subtree(source)
            .filter_map(|each| document.text(each))
            .map(|text| &**text)
            .collect::<String>(),
    )
}

/// The elements that meet every criterion. Text alone finds the innermost that hold it.
fn search<'a>(
    builder: &SceneBuilder<'_>,
    scene: &'a Scene,
    command: &Value,
) -> Result<Vec<(NodeId, &'a SceneNode)>, CommandError> {
    let wanted = |key| optional::<String>(command, key);
    let (role, name, class, semantic_id) =
        (wanted("role")?, wanted("name")?, wanted("class")?, wanted("semantic_id")?);
    let role = role.map(|role| if role == "img" { "image".to_owned() } else { role });
    let text = wanted("text")?.map(|text| collapse(&text).to_lowercase());
    let among: Option<rustc_hash::FxHashSet<u32>> = optional(command, "among")?;
    let within: Option<rustc_hash::FxHashSet<u32>> = optional(command, "within")?;
    let only_text = role.is_none() && class.is_none() && among.is_none();
    let holds = |source, text: &str| text_within(builder, source).to_lowercase().contains(text);
    let named = |node: &SceneNode, text: &str| {
        node.name.as_ref().is_some_and(|name| name.to_lowercase().contains(text))
    };
    let meets = |&(source, node): &(NodeId, &SceneNode)| {
        let has_text =
            |text: &String| match holds(source, text) {
                true => {
                    !only_text
                        || !builder.view.children(source).into_iter().any(|child| {
                            builder.view.element(child).is_some() && holds(child, text)
                        })
                }
                false => named(node, text),
            };
        semantic_id.as_ref().map_or(!node.is_text(), |id| node.semantic_id == *id)
            && (role.is_none() || (node.role == role && !node.aria_hidden))
            && name.as_ref().is_none_or(|name| named(node, &collapse(name).to_lowercase()))
            && class.as_ref().is_none_or(|class| node.classes().any(|each| each == class))
            && among.as_ref().is_none_or(|among| among.contains(&source.get()))
            && within.as_ref().is_none_or(|ids| {
                builder
                    .view
                    .lineage(source)
                    .skip(1)
                    .any(|outer| ids.contains(&builder.view.id(outer)))
            })
            && text.as_ref().is_none_or(has_text)
    };
    Ok(scene.pairs().filter(meets).collect())
}

/// The best match for a target: displayed before hidden, exact before partial, a control first.
fn locate(builder: &SceneBuilder<'_>, command: &Value) -> Result<Option<NodeId>, CommandError> {
    if let Some(id) = optional(command, "id")? {
        return Ok(builder.view.by_id(id));
    }
    let scene = builder.scene(Detail::Outline);
    let words = optional::<String>(command, "name")?
        .or(optional(command, "text")?)
        .map(|words| collapse(&words));
    let rank = |&(source, node): &(NodeId, &SceneNode)| {
        let is_gone = node
            .hidden_by
            .iter()
            .any(|reason| reason.starts_with("Display") || reason.starts_with("Visibility"));
        let is_exact = node.name == words || Some(text_within(builder, source)) == words;
        let is_control = builder.view.lineage(source).take(3).any(|each| {
            builder.aria.role(each).is_some_and(|role| crate::aria::CONTROLS.contains(&role))
        });
        (is_gone, !is_exact, !is_control)
    };
    Ok(search(builder, &scene, command)?.into_iter().min_by_key(rank).map(|(source, _)| source))
}
