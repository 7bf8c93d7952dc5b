//! The styles that an anchored box may be laid out with: its own, and one for each fallback.
//!
//! <https://drafts.csswg.org/css-anchor-position-1/#fallback>

use std::rc::Rc;

use super::{ComputedStyle, Longhand, Value};
use crate::values::*;

/// What an anchor function asks of its anchor.
#[derive(Clone, Copy, Debug)]
pub enum AnchorMeasure {
    /// The inset from a side of the containing block, counted clockwise from the top, to a line so
    /// far across the anchor from that side.
    Inset(usize, f32),
    /// Its height, or else its width.
    Size(bool),
}

/// The properties that may hold anchor functions, each with its side or one along its axis.
#[rustfmt::skip]
const USERS: [(Longhand, usize); 14] = {
    use Longhand::*;
    [
        (top, 0), (right, 1), (bottom, 2), (left, 3),
        (margin_top, 0), (margin_right, 1), (margin_bottom, 2), (margin_left, 3),
        (height, 0), (min_height, 0), (max_height, 0), (width, 1), (min_width, 1), (max_width, 1),
    ]
};

fn length_of(value: &mut Value) -> Option<&mut LengthPercentage> {
    use Value::*;
    match value {
        top(side) | right(side) | bottom(side) | left(side) | margin_top(side)
        | margin_right(side) | margin_bottom(side) | margin_left(side) => {
            if let AutoOr::Value(length) = side { Some(length) } else { None }
        }
        width(size) | height(size) | min_width(size) | min_height(size) | max_width(size)
        | max_height(size) => {
            if let Sizing::Length(length) = size {
                Some(length)
            } else {
                None
            }
        }
        _ => None,
    }
}

fn names_anchor(length: &LengthPercentage) -> bool {
    matches!(length, LengthPercentage::Calc(calc) if calc.any(|it| matches!(it, Calc::Anchor(_))))
}

fn substitute(calc: &Calc, find: &dyn Fn(&AnchorFunction) -> Option<f32>) -> Option<Calc> {
    calc.replace(&|operand| {
        let Calc::Anchor(function) = operand else { return Some(operand.clone()) };
        let found = find(function).map(|length| Calc::Linear { length, percent: 0.0 });
        found.or_else(|| substitute(function.fallback.as_ref()?, find))
    })
}

impl Longhand {
    /// Whether `@position-try` may set it.
    pub(crate) fn may_be_tried(self) -> bool {
        use Longhand::{align_self, justify_self, position_anchor, position_area};
        USERS.iter().any(|each| each.0 == self)
            || [align_self, justify_self, position_anchor, position_area].contains(&self)
    }
}

/// One way to place an anchored box.
pub struct PositionOption {
    /// Before its sides are exchanged.
    style: ComputedStyle,
    container: WritingDirection,
    /// The side that each side of `style` becomes.
    moves: [usize; 4],
}

fn mirrored(alignment: Alignment, is_inline: bool) -> Alignment {
    use AlignKeyword::*;
    let pairs = [(Start, End), (SelfStart, SelfEnd), (FlexStart, FlexEnd), (Left, Right)];
    let pairs = pairs[..3 + usize::from(is_inline)].iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let found = pairs.into_iter().find(|pair| pair.0 == alignment.keyword);
    Alignment { keyword: found.map_or(alignment.keyword, |pair| pair.1), ..alignment }
}

impl PositionOption {
    /// None for a fallback that names no rule.
    pub fn new(
        base: &ComputedStyle,
        fallback: Option<&PositionTry>,
        container: WritingDirection,
    ) -> Option<Self> {
        let mut option = Self { style: base.clone(), container, moves: [0, 1, 2, 3] };
        let Some(fallback) = fallback else { return Some(option) };
        if fallback.rule.is_some() {
            fallback.declared.as_ref()?.iter().for_each(|value| option.style.set(value));
        }
        if fallback.area.is_some() {
            option.style.set(&Value::position_area(fallback.area.clone()));
        }
        fallback.tactics.iter().for_each(|&tactic| option.flip(tactic));
        Some(option)
    }

    /// <https://drafts.csswg.org/css-anchor-position-1/#swap-due-to-a-try-tactic>
    fn flip(&mut self, tactic: TryTactic) {
        let (sides, is_vertical) = (self.container.sides(), self.container.mode.is_vertical());
        let flex = Rc::make_mut(&mut self.style.flex);
        let is_inline = match tactic {
            TryTactic::Start => None,
            TryTactic::Block | TryTactic::Inline => Some(tactic == TryTactic::Inline),
            TryTactic::X | TryTactic::Y => Some((tactic == TryTactic::Y) == is_vertical),
        };
        let (logical, align, justify) = match is_inline {
            None => ([3, 2, 1, 0], flex.justify_self, flex.align_self),
            Some(true) => ([0, 3, 2, 1], flex.align_self, mirrored(flex.justify_self, true)),
            Some(false) => ([2, 1, 0, 3], mirrored(flex.align_self, false), flex.justify_self),
        };
        (flex.align_self, flex.justify_self) = (align, justify);
        self.moves = self.moves.map(|side| sides[logical[inverse_order(sides)[side]]]);
    }

    /// The name of the default anchor, or the inner none for the implicit one.
    pub fn default_anchor(&self) -> Option<Option<&Name>> {
        let own = &self.style.anchoring;
        match &own.position_anchor {
            PositionAnchor::Named(name) => Some(Some(name)),
            PositionAnchor::Auto => Some(None),
            PositionAnchor::Normal => own.position_area.is_some().then_some(None),
            PositionAnchor::None => None,
        }
    }

    /// The columns and the rows of its `position-area`.
    pub fn area(&self) -> Option<[AreaTracks; 2]> {
        let [columns, rows] = self
            .style
            .anchoring
            .position_area
            .as_ref()?
            .tracks(self.container, self.style.writing_direction());
        let mut moved = [columns, rows];
        for (tracks, start) in [(columns, self.moves[3]), (rows, self.moves[0])] {
            moved[usize::from(start % 2 == 0)] =
                if matches!(start, 0 | 3) { tracks } else { reversed_tracks(tracks) };
        }
        Some(moved)
    }

    fn measure(&self, query: AnchorQuery, side: usize) -> Option<AnchorMeasure> {
        use AnchorSide::*;
        let (own, vertical) = (self.style.writing_direction(), side.is_multiple_of(2));
        let from_start = |fraction: f32, flow: WritingDirection| {
            if flow.is_flipped(vertical) == matches!(side, 1 | 2) {
                fraction
            } else {
                1.0 - fraction
            }
        };
        let fraction = match query {
            AnchorQuery::Size(size) => {
                let is_height = match size {
                    None => vertical,
                    Some(AnchorSize::Width) => false,
                    Some(AnchorSize::Height) => true,
                    Some(AnchorSize::Block) => !self.container.mode.is_vertical(),
                    Some(AnchorSize::Inline) => self.container.mode.is_vertical(),
                    Some(AnchorSize::SelfBlock) => !own.mode.is_vertical(),
                    Some(AnchorSize::SelfInline) => own.mode.is_vertical(),
                };
                return Some(AnchorMeasure::Size(is_height == self.moves[0].is_multiple_of(2)));
            }
            AnchorQuery::Fraction(fraction) => from_start(fraction, self.container),
            AnchorQuery::Side(Inside) => 0.0,
            AnchorQuery::Side(Center) => 0.5,
            AnchorQuery::Side(Outside) => 1.0,
            AnchorQuery::Side(Start) => from_start(0.0, self.container),
            AnchorQuery::Side(End) => from_start(1.0, self.container),
            AnchorQuery::Side(SelfStart) => from_start(0.0, own),
            AnchorQuery::Side(SelfEnd) => from_start(1.0, own),
            AnchorQuery::Side(physical) => {
                let named = [Top, Right, Bottom, Left].iter().position(|&each| each == physical)?;
                (named % 2 == side % 2).then_some(f32::from(named != side))?
            }
        };
        Some(AnchorMeasure::Inset(self.moves[side], fraction))
    }

    /// The style, with each anchor function replaced by what `find` gives for its anchor.
    pub fn resolve(
        &self,
        find: &dyn Fn(Option<&Name>, AnchorMeasure) -> Option<f32>,
    ) -> ComputedStyle {
        let mut style = self.style.clone();
        style.resolve_anchors(&|function, side| {
            find(function.name.as_ref(), self.measure(function.query, side)?)
        });
        style.exchange_placement(inverse_order(self.moves));
        style
    }
}

impl ComputedStyle {
    pub(crate) fn has_anchor_functions(&self) -> bool {
        let own = &self.size;
        let sizes = [
            &own.width,
            &own.height,
            &own.min_width,
            &own.min_height,
            &own.max_width,
            &own.max_height,
        ];
        let sides = self.insets().to_array().into_iter().chain(self.margin().to_array());
        sides.filter_map(AutoOr::value).any(names_anchor)
            || sizes
                .into_iter()
                .any(|size| matches!(size, Sizing::Length(length) if names_anchor(length)))
    }

    /// A value with a function that has neither a result nor a fallback becomes the initial one.
    pub(crate) fn resolve_anchors(&mut self, find: &dyn Fn(&AnchorFunction, usize) -> Option<f32>) {
        for (id, side) in USERS {
            let mut value = self.get(id);
            let Some(length) = length_of(&mut value).filter(|length| names_anchor(length)) else {
                continue;
            };
            let LengthPercentage::Calc(calc) = &*length else { continue };
            match substitute(calc, &|function| find(function, side)) {
                Some(calc) => *length = calc.simplified(),
                None => value = Self::initial().get(id),
            }
            self.set(&value);
        }
    }

    /// Whether the box is placed by way of anchors or fallbacks.
    pub fn is_anchored(&self) -> bool {
        let own = &self.anchoring;
        self.boxes.position.is_out_of_flow()
            && (own.position_area.is_some()
                || own.position_try_fallbacks.is_some()
                || own.position_anchor != PositionAnchor::Normal
                || own.position_visibility.contains(PositionVisibility::NO_OVERFLOW)
                || self.has_anchor_functions())
    }
}
