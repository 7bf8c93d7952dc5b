//! The timeline, as the rest of the engine drives it.

use rvst_core::NodeId;
use rvst_tree::Document;

use super::StyleEngine;
use crate::Property;
use crate::animation::{
    AnimationInfo, EffectInit, PendingEvents, PlaybackCommand, PlaybackError, PlaybackState,
};
use crate::values::Name;

impl StyleEngine {
    /// Moves every animation to a time in milliseconds. The next update shows them there.
    pub fn tick(&mut self, document: &Document, now: f64) -> PendingEvents {
        self.timeline.tick(document, now)
    }

    /// Starts the animations that have been made since the last frame. Call it after an update.
    pub fn start_animations(&mut self, now: f64) {
        self.timeline.start_pending(now);
    }

    /// Whether styles can depend on where things are scrolled to.
    pub fn has_scroll_timelines(&self) -> bool {
        self.timeline.has_scroll_timelines
    }

    /// Asks how far through its range each scroll-driven animation is. If this returns true, one has
    /// moved: update and lay out again.
    pub fn follow_scrolling(
        &mut self,
        progress_of: impl Fn(NodeId, Option<crate::Pseudo>, &crate::values::ScrollDriver) -> Option<f64>,
    ) -> bool {
        self.timeline.has_scroll_timelines && self.timeline.follow_scrolling(progress_of)
    }

    /// Whether anything moves, or has events to come, so that more frames are needed.
    pub fn is_animating(&self) -> bool {
        self.timeline.needs_frames()
    }

    /// Whether a change of style has started, resumed or ended an animation since the last call.
    pub fn take_animation_news(&mut self) -> bool {
        std::mem::take(&mut self.timeline.has_news)
    }

    /// Adds an idle animation, and returns its id.
    pub fn create_animation(&mut self, document: &Document, effect: EffectInit) -> u32 {
        self.timeline.create(document, effect, &self.scopes.base_url)
    }

    /// Carries out a command. Returns the state after it, unless the animation is long gone.
    pub fn control_animation(
        &mut self,
        document: &Document,
        id: u32,
        command: PlaybackCommand,
        now: f64,
    ) -> Result<Option<PlaybackState>, PlaybackError> {
        self.timeline.control(document, id, command, now, &self.scopes.base_url)
    }

    /// The animations that `getAnimations` gives, of one element or of all. Script is told of
    /// changes to each from now on.
    pub fn animations(&mut self, node: Option<NodeId>) -> Vec<AnimationInfo> {
        self.timeline.list(node)
    }

    /// The computed values that an element shows for the properties of one animation.
    pub fn animated_values(&self, id: u32, node: NodeId) -> Vec<(Name, String)> {
        let value = |name: Name| {
            let style = self.style(node)?;
            let text = match Property::named(&name) {
                Some(property) => style.get(property.slots[0].longhands[0]).write(),
                None => self.custom_value(style, &name)?.to_string(),
            };
            Some((name, text))
        };
        self.timeline.animated_properties(id).into_iter().filter_map(value).collect()
    }
}
