//! What an input changed, and what looks wrong about that. The cost follows the viewport and the
//! change, never the size of the page.

use std::sync::Arc;

use rvst_core::NodeId;
use rvst_display_list::{DisplayList, PixelRect, damage};
use rvst_engine::{Activity, Engine};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::analyze::does_nothing;
use crate::capture::{Detail, Facts, SceneBuilder};
use crate::contrast::{ContrastSampler, SamplePoints};
use crate::view::View;

const LEAST_CONTRAST: f64 = 3.0;
const BULK: u64 = 50;

/// The moment before an input.
pub(crate) struct InputBaseline {
    list: Arc<DisplayList>,
    probes: Vec<SamplePoints>,
    activity: Activity,
}

/// What the bridge saw the input do.
#[derive(Deserialize)]
pub(crate) struct InputEffects {
    input: String,
    added_roots: Vec<u32>,
    added: u64,
    removed: u64,
    text: u64,
    moved: u64,
    scrolled: Option<bool>,
    pressed: Option<u32>,
    /// The element that had the focus, or zero if that has been removed.
    had_focus: Option<u32>,
}

impl InputBaseline {
    pub fn new(engine: &mut Engine) -> Self {
        Self { list: engine.frame(), activity: engine.activity, probes: View::new(engine).probes() }
    }

    pub fn report(&self, engine: &mut Engine, seen: &InputEffects, facts: &Facts) -> Value {
        let list = engine.frame();
        let (styles, unseen) = (
            engine.activity.restyled - self.activity.restyled,
            engine.activity.effects - self.activity.effects,
        );
        let total = styles + seen.text + seen.added + seen.removed;
        let view = View::new(engine);
        let builder = SceneBuilder::new(&view, facts);
        let label = |node| builder.node(node, Detail::Outline).label();
        let added = || {
            seen.added_roots
                .iter()
                .filter_map(|&id| NodeId::new(id))
                .flat_map(|root| view.subtree(root))
        };

        let mut lints = Vec::new();
        let mut lint = |level: &str, name: &str, message: String| {
            lints.push(json!({ "level": level, "lint": name, "message": message }))
        };
        if seen.input == "click" && seen.text + seen.added + seen.removed + seen.moved + unseen == 0
        {
            lint("warning", "no_effect", "the click changed nothing".to_owned());
        }
        for (node, before, after) in self.faded(&view, &list) {
            lint(
                "warning",
                "contrast_regression",
                format!("the contrast of {} fell from {before:.2}:1 to {after:.2}:1", label(node)),
            );
        }
        if seen.removed > seen.added {
            lint(
                "warning",
                "content_lost",
                format!("{} nodes went and {} came", seen.removed, seen.added),
            );
        }
        let is_gone = |id| NodeId::new(id).is_none_or(|node| builder.aria.is_hidden(node));
        let has_focus = view.document().body().is_some_and(|body| {
            view.document().state(body).contains(rvst_core::ElementState::FOCUS_WITHIN)
        });
        let moved_on = has_focus
            && seen.had_focus.and_then(NodeId::new).is_none_or(|old| {
                !view.document().state(old).contains(rvst_core::ElementState::FOCUS)
            });
        if seen.had_focus.is_some_and(is_gone) && !moved_on {
            lint("warning", "focus_lost", "the focused element was removed or hidden".to_owned());
        }
        if seen.added > 0 && !added().any(|node| view.is_content(node)) {
            lint(
                "warning",
                "empty_content",
                format!("the {} added nodes hold no text or picture", seen.added),
            );
        }
        let pressed =
            seen.pressed.and_then(NodeId::new).into_iter().flat_map(|node| view.lineage(node));
        for button in
            added().chain(pressed).filter(|&node| does_nothing(&builder, facts, node)).take(10)
        {
            lint("warning", "buttons_no_handlers", format!("{} has no handler", label(button)));
        }
        if seen.scrolled == Some(false)
            && seen.text + seen.added + seen.removed + seen.moved + unseen == 0
        {
            lint("warning", "scroll_no_effect", "the scroll moved nothing".to_owned());
        }
        if total > BULK {
            lint("info", "bulk_change", format!("{total} changes"));
        }
        let changes = json!({ "total": total, "styles": styles, "text": seen.text, "added": seen.added, "removed": seen.removed });
        json!({ "changes": changes, "lints": lints })
    }

    /// The texts that could be read before and cannot now, with both ratios.
    fn faded(&self, view: &View<'_>, list: &DisplayList) -> Vec<(NodeId, f64, f64)> {
        let changed = damage(&self.list, list);
        let is_changed = |&(x, y): &(i32, i32)| {
            changed.iter().any(|rect| {
                rect.overlaps(PixelRect { left: x, top: y, right: x + 1, bottom: y + 1 })
            })
        };
        let earlier = |probe: &SamplePoints| self.probes.iter().find(|old| old.id == probe.id);
        let mut probes = if changed.is_empty() { Vec::new() } else { view.probes() };
        probes.retain(|probe| probe.points.iter().any(is_changed) && earlier(probe).is_some());
        let sampler = ContrastSampler::new(list, &probes);
        let ratio = |probe: &SamplePoints| {
            sampler.read(probe).map(|reading| reading.ratio).filter(|&ratio| ratio < LEAST_CONTRAST)
        };
        let low = probes
            .into_iter()
            .filter(|probe| ratio(probe).is_some())
            .filter_map(|probe| view.legible(probe));
        let low: Vec<_> =
            low.filter_map(|probe| Some((probe.node, earlier(&probe)?, ratio(&probe)?))).collect();
        let old_meter = ContrastSampler::new(&self.list, low.iter().map(|(_, old, _)| *old));
        let both = low
            .into_iter()
            .filter_map(|(node, old, after)| Some((node, old_meter.read(old)?.ratio, after)));
        both.filter(|(_, before, _)| *before >= LEAST_CONTRAST).take(10).collect()
    }
}
