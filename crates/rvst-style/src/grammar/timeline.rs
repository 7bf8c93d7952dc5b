//! The timelines and ranges of scroll-driven animations.

use super::*;
use crate::syntax::*;
use crate::values::*;

pub(crate) type ViewInset = Both<OrAuto<Lp>>;

impl Grammar for AnimationTimeline {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let Some((name, mut inside)) = input.function() else {
            let word = input.choose(&[("auto", Self::Auto), ("none", Self::None)]);
            return word.or_else(|| DashedIdent::parse(input, cx).map(Self::Named));
        };
        let early = inside.keyword();
        let axis =
            |inside: &mut Input| early.or_else(|| inside.keyword()).unwrap_or(ScrollAxis::Block);
        let timeline = match name {
            "scroll" => {
                Self::Scroll(inside.keyword().unwrap_or(Scroller::Nearest), axis(&mut inside))
            }
            "view" => {
                let inset = inside.parse::<ViewInset>(cx).unwrap_or(Pair::both(AutoOr::Auto));
                Self::View(axis(&mut inside), inset)
            }
            _ => return None,
        };
        inside.finish(timeline)
    }

    fn write(value: &Self) -> String {
        let (name, arguments): (_, [String; 2]) = match value {
            Self::Auto => return "auto".into(),
            Self::None => return "none".into(),
            Self::Named(name) => return write_ident(name),
            Self::Scroll(scroller, axis) => {
                ("scroll", [scroller.as_str().into(), axis.as_str().into()])
            }
            Self::View(axis, inset) => ("view", [axis.as_str().into(), ViewInset::write(inset)]),
        };
        let given =
            arguments.into_iter().filter(|word| !["nearest", "block", "auto"].contains(&&**word));
        format!("{name}({})", join(given, " ", |word| word))
    }
}

/// The start or the end of an animation's range.
pub(crate) struct Edge<const END: bool>;

impl<const END: bool> Edge<END> {
    const OFFSET: LengthPercentage = LengthPercentage::Percent(if END { 1.0 } else { 0.0 });
}

impl<const END: bool> Grammar for Edge<END> {
    type Value = RangeEdge;

    fn parse(input: &mut Input, cx: &Context) -> Option<RangeEdge> {
        let range = input.keyword();
        Some(RangeEdge { range, offset: input.parse::<Lp>(cx).or(range.map(|_| Self::OFFSET))? })
    }

    fn write(RangeEdge { range, offset }: &RangeEdge) -> String {
        match range {
            Some(range) if *offset == Self::OFFSET => range.as_str().into(),
            Some(range) => format!("{} {}", range.as_str(), Lp::write(offset)),
            None => Lp::write(offset),
        }
    }
}
