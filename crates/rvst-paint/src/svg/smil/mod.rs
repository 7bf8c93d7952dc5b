//! SMIL animation, which works by setting attributes in the engine's copy of a document.
//!
//! <https://svgwg.org/specs/animations/>

mod function;
mod overrides;
mod timeline;
mod timing;
mod values;

use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use rvst_tree::Document;

use self::overrides::Overrides;
use self::timeline::Source;
pub use self::timeline::Timeline;
use super::root_of;

/// The animations of one document. Each outermost `svg` has a timeline.
#[derive(Default)]
pub struct Animations {
    /// With the serial number of each, since ids are used again.
    timelines: FxHashMap<NodeId, (u32, Timeline)>,
    overrides: Overrides,
}

fn serial(document: &Document, node: NodeId) -> Option<u32> {
    Some(document.node(node)?.serial)
}

impl Animations {
    /// The timeline of the `svg` around a node. A new one starts at `now`, in milliseconds.
    pub fn timeline(
        &mut self,
        document: &Document,
        node: NodeId,
        now: f64,
    ) -> Option<&mut Timeline> {
        let root = root_of(document, node)?;
        let own = serial(document, root)?;
        let known = self.timelines.entry(root).or_insert_with(|| (own, Timeline::new(now)));
        if known.0 != own {
            *known = (own, Timeline::new(now));
        }
        Some(&mut known.1)
    }

    /// Shows the animations as they are at `now`. Returns the elements that have begun, with true,
    /// and those that have ended.
    pub fn apply(&mut self, document: &mut Document, now: f64) -> Vec<(NodeId, bool)> {
        let mut nodes: Vec<_> = document.animation_elements().collect();
        nodes.sort_by_key(|&node| serial(document, node));
        let mut sources: FxHashMap<NodeId, Vec<Source>> = FxHashMap::default();
        for node in nodes {
            if let Some((root, source)) = root_of(document, node).zip(Source::new(document, node)) {
                sources.entry(root).or_default().push(source);
            }
        }
        sources.keys().for_each(|&root| _ = self.timeline(document, root, now));
        self.timelines.retain(|&root, (own, _)| serial(document, root) == Some(*own));
        let mut events = Vec::new();
        self.overrides.begin(document);
        for (root, (_, timeline)) in &mut self.timelines {
            timeline.advance(sources.remove(root).unwrap_or_default(), now, &mut events);
            timeline.show(document, &mut self.overrides);
        }
        self.overrides.finish(document);
        events
    }

    /// How many milliseconds until something changes in an `svg` that `is_shown`.
    pub fn next_change(&self, is_shown: impl Fn(NodeId) -> bool) -> Option<f64> {
        const FRAME: f64 = 1000.0 / 60.0;
        let shown = self.timelines.iter().filter(|(root, _)| is_shown(**root));
        let waits = shown.filter_map(|(_, (_, timeline))| timeline.next_change());
        waits.reduce(f64::min).map(|seconds| (seconds * 1000.0).max(FRAME))
    }
}
