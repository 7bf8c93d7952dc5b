//! The timeline and the animations on it.

use rvst_core::NodeId;
use serde::{Deserialize, Serialize};

use crate::Json;
use crate::service::service;

service! {
    /// Drives the timeline and the animations on it. Times are milliseconds on the page's clock.
    Animations {
        /// Moves the timeline at the start of a frame. Null if script has nothing to hear of.
        numbers tick(time: f64) -> Option<Json<PendingEvents>>;
        /// Starts the frame's new animations at its end. Answers whether more frames are needed.
        numbers settle(time: f64) -> bool;
        /// Adds an idle animation, and answers its id.
        json create(effect: EffectInit) -> u32;
        /// Carries out a command. With `restyle`, styles are brought up to date first.
        json control(id: u32, command: PlaybackCommand, time: f64, restyle: bool) -> Controlled;
        /// The animations of one element or of all, from the bottom of the effect stack up.
        json list(node: Option<NodeId>) -> Vec<AnimationInfo>;
        /// How far through its range a timeline is, from 0 to 1; null while it is inactive.
        json progress(timeline: TimelineText) -> Option<f64>;
        /// The computed values that an element shows for the properties of one animation.
        json values(id: u32, node: NodeId) -> Vec<(String, String)>;
    }
}

/// An effect's timing. A duration or a count of null is infinite.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields carry their names in the Web Animations API")]
pub struct TimingText {
    pub delay: f64,
    pub end_delay: f64,
    pub duration: Option<f64>,
    pub iterations: Option<f64>,
    pub iteration_start: f64,
    pub direction: String,
    pub fill: String,
    pub easing: String,
}

/// A keyframe whose offset is known.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields carry their names in the Web Animations API")]
pub struct KeyframeText {
    pub offset: f64,
    pub easing: String,
    pub composite: String,
    /// CSS names, with their values.
    pub values: Vec<(String, String)>,
}

/// A `KeyframeEffect`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields carry their names in the Web Animations API")]
pub struct EffectInit {
    /// Null while the element is not in the document.
    pub node: Option<NodeId>,
    pub pseudo: Option<String>,
    pub timing: TimingText,
    pub composite: String,
    pub keyframes: Vec<KeyframeText>,
}

/// A `ScrollTimeline` or a `ViewTimeline`, as the CSS that would name it on an element.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TimelineText {
    /// The element; null while it is not in the document.
    pub node: Option<NodeId>,
    /// A value of `animation-timeline`.
    pub timeline: String,
    /// Values of `animation-range-start` and `animation-range-end`.
    pub range: [String; 2],
}

/// A method or a setter of `Animation`.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants carry their names in the Web Animations API")]
pub enum PlaybackCommand {
    /// Changes nothing.
    Read,
    Play,
    Pause,
    Finish,
    Cancel,
    Reverse,
    Persist,
    CurrentTime(f64),
    StartTime(Option<f64>),
    PlaybackRate(f64),
    Timing(TimingText),
    Effect(Box<EffectInit>),
    /// Has it follow scrolling, or with none the clock.
    Timeline(Option<Box<TimelineText>>),
}

/// What a command came to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Controlled {
    /// The timeline no longer has the animation.
    Gone,
    /// The command needs an end, and the animation never reaches one.
    Endless,
    /// The state after the command.
    #[serde(untagged)]
    Done(PlaybackState),
}

/// An animation's `playState`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum PlaybackStatus {
    Idle,
    Running,
    Paused,
    Finished,
}

/// What script sees of an animation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields carry their names in the Web Animations API")]
pub struct PlaybackState {
    pub play_state: PlaybackStatus,
    /// On a timeline that follows scrolling, it is in percent.
    pub current_time: Option<f64>,
    pub start_time: Option<f64>,
    pub playback_rate: f64,
    pub pending: bool,
    /// How far through its keyframes it is; null while it has no effect.
    pub progress: Option<f64>,
    /// Which iteration it is in, counted from zero.
    pub iteration: Option<f64>,
    /// Whether the timeline still has it. If not, its state stays as it is.
    pub is_kept: bool,
    /// Whether it was dropped because later animations hide all that it does.
    pub is_replaced: bool,
}

/// What made an animation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum AnimationKind {
    Transition,
    Animation,
    Script,
}

/// An animation that is running, will run, or fills.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct AnimationInfo {
    /// Its id on the timeline.
    pub id: u32,
    /// What made it.
    pub kind: AnimationKind,
    /// The name of its keyframes, or of the property that it transitions.
    pub name: String,
    /// Given the first time that it is listed.
    pub effect: Option<EffectInit>,
}

/// An `AnimationEvent` or a `TransitionEvent` for script to dispatch.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct CssEvent {
    /// Its target.
    pub node: NodeId,
    /// The name of the target's pseudo-element, without colons.
    pub pseudo: Option<String>,
    /// Such as `transitionend`.
    pub kind: &'static str,
    /// The name of the keyframes or of the property.
    pub name: String,
    /// In seconds.
    pub elapsed: f64,
}

/// What script must hear of after a tick.
#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct PendingEvents {
    /// In the order of their dispatch.
    pub events: Vec<CssEvent>,
    /// The animations with an object in script whose state has changed, by their ids.
    pub states: Vec<(u32, PlaybackState)>,
}
