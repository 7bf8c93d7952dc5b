//! Turns the entries of the accessibility tree into AccessKit's nodes.

use std::collections::HashSet;

use accesskit::{
    Action, Affine, AriaCurrent, HasPopup, Invalid, Live, Node, NodeId, Orientation, Rect, Role,
    Toggled,
};
use rvst_core::Viewport;
use rvst_inspect::ReaderNode;
use serde_json::Value;

use super::{roles, text};

pub(super) const WINDOW: NodeId = NodeId(0);
const DOCUMENT: NodeId = NodeId(1);

/// The low half is left for the runs of a field's text.
fn node_id(entry: u32) -> NodeId {
    NodeId((u64::from(entry) + 1) << 32)
}

pub(super) fn entry_id(node: NodeId) -> Option<u32> {
    ((node.0 >> 32) as u32).checked_sub(1)
}

/// All the nodes, in document order, and the one that has the focus.
pub(super) fn convert(
    entries: &[ReaderNode],
    title: Option<&String>,
    viewport: Viewport,
    selection: Option<(usize, usize)>,
) -> (Vec<(NodeId, Node)>, NodeId) {
    let ids = || entries.iter().map(|each| each.entry.id);
    let nested: HashSet<u32> =
        entries.iter().flat_map(|each| &each.entry.children).copied().collect();
    let (mut window, mut document) = (Node::new(Role::Window), Node::new(Role::RootWebArea));
    window.set_transform(Affine::scale(viewport.scale.into()));
    window.set_children([DOCUMENT]);
    document.set_children(ids().filter(|id| !nested.contains(id)).map(node_id).collect::<Vec<_>>());
    for root in [&mut window, &mut document] {
        root.set_label(title.map_or("RVST", String::as_str));
        root.set_bounds(Rect::new(0.0, 0.0, viewport.width.into(), viewport.height.into()));
    }
    let mut nodes = vec![(WINDOW, window), (DOCUMENT, document)];
    let mut focus = DOCUMENT;
    for each in entries {
        let (id, mut node) = (node_id(each.entry.id), describe(each));
        let mut runs = Vec::new();
        if let Some(value) = each.entry.value.as_ref().filter(|_| roles::takes_text(each)) {
            runs = text::runs(id, value);
            runs.iter().for_each(|(run, _)| node.push_child(*run));
            node.add_action(Action::SetTextSelection);
            if let Some(selection) = selection.filter(|_| each.entry.focused) {
                node.set_text_selection(text::selection(id, value, selection));
            }
        }
        if each.entry.focused {
            focus = id;
            let active = each.active_descendant.filter(|active| ids().any(|id| id == *active));
            active.into_iter().for_each(|active| node.set_active_descendant(node_id(active)));
        }
        nodes.push((id, node));
        nodes.extend(runs);
    }
    (nodes, focus)
}

fn describe(each: &ReaderNode) -> Node {
    let entry = &each.entry;
    let mut node = Node::new(roles::role_of(each));
    node.set_children(entry.children.iter().copied().map(node_id).collect::<Vec<_>>());
    match &entry.name {
        Some(text) if node.role() == Role::Label => node.set_value(text.as_str()),
        Some(name) => node.set_label(name.as_str()),
        None => {}
    }
    entry.value.as_deref().into_iter().for_each(|value| node.set_value(value));
    each.description.as_deref().into_iter().for_each(|text| node.set_description(text));
    each.attribute("placeholder").into_iter().for_each(|text| node.set_placeholder(text));
    if let Some(rect) = each.bounds {
        let [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(f64::from);
        node.set_bounds(Rect::new(x, y, x + width, y + height));
    }
    match node.role() {
        Role::Alert => node.set_live(Live::Assertive),
        Role::Status | Role::Log => node.set_live(Live::Polite),
        Role::Slider
        | Role::SpinButton
        | Role::ProgressIndicator
        | Role::Meter
        | Role::ScrollBar => set_range(&mut node, each),
        _ => {}
    }
    entry.states.iter().for_each(|(name, value)| set_state(&mut node, name, value));
    add_actions(&mut node, each);
    node
}

fn set_range(node: &mut Node, each: &ReaderNode) {
    let parse = |text: &str| text.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    let number = |names: [&str; 2]| names.into_iter().find_map(|name| parse(each.attribute(name)?));
    let usual = match each.tag.as_str() {
        _ if node.role() == Role::SpinButton => None,
        "progress" | "meter" => Some((0.0, 1.0)),
        _ => Some((0.0, 100.0)),
    };
    if let Some(now) =
        each.attribute("aria-valuenow").or(each.entry.value.as_deref()).and_then(parse)
    {
        node.set_numeric_value(now);
    }
    if let Some(least) = number(["aria-valuemin", "min"]).or(usual.map(|usual| usual.0)) {
        node.set_min_numeric_value(least);
    }
    if let Some(most) = number(["aria-valuemax", "max"]).or(usual.map(|usual| usual.1)) {
        node.set_max_numeric_value(most);
    }
    if let Some(step) = each.attribute("step").and_then(parse) {
        node.set_numeric_value_step(step);
    }
}

fn set_state(node: &mut Node, name: &str, value: &Value) {
    let (word, is_on) = (value.as_str().unwrap_or_default(), *value != false);
    match name {
        "checked" | "pressed" if word == "mixed" => node.set_toggled(Toggled::Mixed),
        "checked" | "pressed" => {
            node.set_toggled(if is_on { Toggled::True } else { Toggled::False })
        }
        "expanded" => node.set_expanded(is_on),
        "selected" => node.set_selected(is_on),
        "disabled" if is_on => node.set_disabled(),
        "required" if is_on => node.set_required(),
        "readonly" if is_on => node.set_read_only(),
        "busy" if is_on => node.set_busy(),
        "modal" if is_on => node.set_modal(),
        "invalid" if is_on => node.set_invalid(Invalid::True),
        // AccessKit counts levels from zero.
        "level" => node.set_level(value.as_u64().unwrap_or(1).saturating_sub(1) as usize),
        "current" if is_on => node.set_aria_current(match word {
            "page" => AriaCurrent::Page,
            "step" => AriaCurrent::Step,
            "location" => AriaCurrent::Location,
            "date" => AriaCurrent::Date,
            "time" => AriaCurrent::Time,
            _ => AriaCurrent::True,
        }),
        "haspopup" if is_on => node.set_has_popup(match word {
            "listbox" => HasPopup::Listbox,
            "tree" => HasPopup::Tree,
            "grid" => HasPopup::Grid,
            "dialog" => HasPopup::Dialog,
            _ => HasPopup::Menu,
        }),
        "live" => node.set_live(match word {
            "polite" => Live::Polite,
            "assertive" => Live::Assertive,
            _ => Live::Off,
        }),
        "orientation" if word == "vertical" => node.set_orientation(Orientation::Vertical),
        "orientation" => node.set_orientation(Orientation::Horizontal),
        _ => {}
    }
}

fn add_actions(node: &mut Node, each: &ReaderNode) {
    let is_enabled = !node.is_disabled();
    let is_editable = is_enabled && !node.is_read_only();
    let steps = matches!(node.role(), Role::Slider | Role::SpinButton);
    let offers = [
        (Action::ScrollIntoView, true),
        (Action::Focus, each.entry.focusable),
        (Action::Click, is_enabled && (each.is_control() || each.entry.focusable)),
        (
            Action::SetValue,
            is_editable && (roles::takes_text(each) || (steps && each.tag == "input")),
        ),
        (Action::ReplaceSelectedText, is_editable && roles::takes_text(each)),
        (Action::Increment, is_editable && steps),
        (Action::Decrement, is_editable && steps),
    ];
    for (action, _) in offers.into_iter().filter(|(_, is_offered)| *is_offered) {
        node.add_action(action);
    }
}
