//! Lets the bridge drive the timeline and the animations on it.

use rvst_core::NodeId;
use rvst_style::animation::{Command, EffectInit};
use serde::Deserialize;

use super::{Answer, json};
use crate::Engine;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// At the start of a frame.
    Tick {
        time: f64,
    },
    /// At its end. Answers whether more frames are needed.
    Settle {
        time: f64,
    },
    Create {
        effect: EffectInit,
    },
    /// Answers with the state, or with `"invalid"` for a command that the state does not allow.
    Control {
        id: u32,
        command: Command,
        time: f64,
        restyle: bool,
    },
    List {
        node: Option<NodeId>,
    },
    Values {
        id: u32,
        node: NodeId,
    },
}

pub(super) fn serve(engine: &mut Engine, request: Request) -> Answer {
    match request {
        Request::Tick { time } => json(engine.styles.tick(&engine.document, time)),
        Request::Settle { time } => {
            engine.update_style();
            engine.styles.start_animations(time);
            json(engine.styles.is_animating())
        }
        Request::Create { effect } => {
            json(engine.styles.create_animation(&engine.document, effect))
        }
        Request::Control { id, command, time, restyle } => {
            if restyle {
                engine.update_style();
            }
            engine
                .styles
                .control_animation(&engine.document, id, command, time)
                .map_or_else(|_| json("invalid"), json)
        }
        Request::List { node } => {
            engine.update_style();
            json(engine.styles.animations(node))
        }
        Request::Values { id, node } => {
            engine.update_style();
            json(engine.styles.animated_values(id, node))
        }
    }
}
