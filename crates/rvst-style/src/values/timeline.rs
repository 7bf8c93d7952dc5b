//! The values of scroll-driven animations.
//!
//! <https://drafts.csswg.org/scroll-animations-1/>

use super::{LengthAuto, LengthPercentage, Name, Pair, ScrollAxis, Scroller, TimelineRange};

#[derive(Clone, Debug, PartialEq)]
pub enum AnimationTimeline {
    Auto,
    None,
    Named(Name),
    Scroll(Scroller, ScrollAxis),
    /// With the insets at the start and the end.
    View(ScrollAxis, Pair<LengthAuto>),
}

/// One end of `animation-range`.
#[derive(Clone, Debug, PartialEq)]
pub struct RangeEdge {
    pub range: Option<TimelineRange>,
    pub offset: LengthPercentage,
}

/// What drives an animation in place of the clock.
#[derive(Clone, Debug, PartialEq)]
pub struct ScrollDriver {
    pub timeline: AnimationTimeline,
    /// None is `normal`.
    pub range: [Option<RangeEdge>; 2],
}
