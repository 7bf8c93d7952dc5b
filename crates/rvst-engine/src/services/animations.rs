//! Lets the bridge drive the timeline and the animations on it.

use rvst_core::NodeId;
use rvst_protocol::services::animations::{
    AnimationInfo, Animations, Controlled, CssEvent, EffectInit, PendingEvents, PlaybackCommand,
    TimelineText,
};
use rvst_protocol::{Json, Result};
use rvst_style::animation::{AnimationEvent, PlaybackError};
use rvst_style::values::ScrollDriver;

use crate::Engine;

fn css_event(event: AnimationEvent) -> CssEvent {
    let AnimationEvent { node, pseudo, kind, name, elapsed, .. } = event;
    CssEvent { node, pseudo, kind, name: name.to_string(), elapsed }
}

impl Animations for Engine {
    fn progress(&mut self, timeline: TimelineText) -> Result<Option<f64>> {
        self.update_layout();
        let (tree, driver) = (self.layout.tree(), ScrollDriver::from(&timeline));
        Ok(timeline.node.and_then(|node| tree.timeline_progress(node, None, &driver)))
    }

    fn tick(&mut self, time: f64) -> Result<Option<Json<PendingEvents>>> {
        let pending = self.styles.tick(&self.document, time);
        if pending.events.is_empty() && pending.states.is_empty() {
            return Ok(None);
        }
        let events = pending.events.into_iter().map(css_event).collect();
        Ok(Some(Json(PendingEvents { events, states: pending.states })))
    }

    fn settle(&mut self, time: f64) -> Result<bool> {
        self.update_style();
        self.styles.start_animations(time);
        Ok(self.styles.is_animating())
    }

    fn create(&mut self, effect: EffectInit) -> Result<u32> {
        Ok(self.styles.create_animation(&self.document, effect))
    }

    fn control(
        &mut self,
        id: u32,
        command: PlaybackCommand,
        time: f64,
        restyle: bool,
    ) -> Result<Controlled> {
        if restyle {
            self.update_style();
        }
        Ok(match self.styles.control_animation(&self.document, id, command, time) {
            Ok(Some(state)) => Controlled::Done(state),
            Ok(None) => Controlled::Gone,
            Err(PlaybackError) => Controlled::Endless,
        })
    }

    fn list(&mut self, node: Option<NodeId>) -> Result<Vec<AnimationInfo>> {
        self.update_style();
        Ok(self.styles.animations(node))
    }

    fn values(&mut self, id: u32, node: NodeId) -> Result<Vec<(String, String)>> {
        self.update_style();
        let values = self.styles.animated_values(id, node).into_iter();
        Ok(values.map(|(name, value)| (name.to_string(), value)).collect())
    }
}
