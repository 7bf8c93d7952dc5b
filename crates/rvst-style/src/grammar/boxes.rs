//! The values that size, align and contain boxes.

use super::*;
use crate::syntax::*;
use crate::values::*;

reads!(DisplayType as Word<Display>: |input, _| {
    use Display::*;
    let start = *input;
    let insides = [
        ("flow", (Block, Inline)),
        ("flow-root", (FlowRoot, InlineBlock)),
        ("flex", (Flex, InlineFlex)),
        ("-webkit-flex", (Flex, InlineFlex)),
        ("grid", (Grid, InlineGrid)),
        ("table", (Table, InlineTable)),
    ];
    let (mut is_inline, mut inside, mut is_item) = (Option::None, Option::None, false);
    for _ in 0..3 {
        is_inline = is_inline.or_else(|| input.choose(&[("block", false), ("inline", true)]));
        inside = inside.or_else(|| input.choose(&insides));
        is_item = is_item || input.word("list-item");
    }
    let (block, inline) = match (inside, is_item) {
        (Some(pair), false) => pair,
        (Option::None | Some((Block, _)), true) => (ListItem, InlineListItem),
        (Some((FlowRoot, _)), true) => (FlowRootListItem, InlineBlockListItem),
        (Some(_), true) => return Option::None,
        (Option::None, false) => {
            *input = start;
            return input.keyword();
        }
    };
    Some(if is_inline == Some(true) { inline } else { block })
});

/// One of the three boxes that every box property takes, or one of `others`.
fn area(input: &mut Input, others: &[BoxArea]) -> Option<BoxArea> {
    let usual = [BoxArea::BorderBox, BoxArea::PaddingBox, BoxArea::ContentBox];
    input.keyword().filter(|area| usual.contains(area) || others.contains(area))
}

const SVG_AREAS: [BoxArea; 3] = [BoxArea::FillBox, BoxArea::StrokeBox, BoxArea::ViewBox];

reads!(BackgroundOrigin as Word<BoxArea>: |input, _| area(input, &[]));
reads!(BackgroundClip as Word<BoxArea>: |input, _| area(input, &[BoxArea::Text]));
reads!(MaskOrigin as Word<BoxArea>: |input, _| area(input, &SVG_AREAS));
reads!(MaskClip as Word<BoxArea>: |input, _| {
    input.choose(&[("no-clip", BoxArea::NoClip)]).or_else(|| area(input, &SVG_AREAS))
});
reads!(TransformBox as Word<BoxArea>: |input, _| {
    area(input, &SVG_AREAS).filter(|area| *area != BoxArea::PaddingBox)
});

/// `overflow-clip-margin`: an edge of the box, and how far beyond it.
pub(crate) struct ClipMargin;

impl Grammar for ClipMargin {
    type Value = (BoxArea, f32);

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        let first = input.attempt(|input| area(input, &[]));
        let length = input.parse::<Positive<Px>>(cx);
        let edge = first.or_else(|| input.attempt(|input| area(input, &[])));
        (edge.is_some() || length.is_some())
            .then(|| (edge.unwrap_or(BoxArea::PaddingBox), length.unwrap_or(0.0)))
    }

    fn write(&(edge, length): &Self::Value) -> String {
        match edge {
            BoxArea::PaddingBox => write_px(length),
            _ if length == 0.0 => edge.as_str().into(),
            _ => format!("{} {}", edge.as_str(), write_px(length)),
        }
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        (from.0 == to.0).then(|| (to.0, weights.number(from.1, to.1).max(0.0)))
    }
}

reads!(OverflowMode as Word<Overflow>: |input, _| {
    input.keyword().or_else(|| input.choose(&[("overlay", Overflow::Auto)]))
});

reads!(Gutter as Word<ScrollbarGutter>: |input, _| {
    let edges_first = input.word("both-edges");
    match input.keyword()? {
        ScrollbarGutter::Stable if edges_first || input.word("both-edges") => {
            Some(ScrollbarGutter::StableBothEdges)
        }
        gutter => (!edges_first).then_some(gutter),
    }
});

reads!(Containment as Words<Contain>: |input, cx| {
    let content = Contain::LAYOUT | Contain::STYLE | Contain::PAINT;
    let named = input.choose(&[("content", content), ("strict", content | Contain::SIZE)]);
    named.or_else(|| input.parse::<Words<Contain>>(cx))
});

reads!(IntrinsicSize as OrNone<Positive<Px>>: |input, cx| {
    input.word("auto");
    input.parse::<OrNone<Positive<Px>>>(cx)
});

reads!(
    /// A cursor. The images before its keyword are read and passed over.
    CursorList as Word<Cursor>: |input, cx| {
        while input.url().is_some() || input.function().is_some() {
            input.repeat(|input| Number::parse(input, cx));
            input.expect(',')?;
        }
        let prefixed = [("-webkit-grab", Cursor::Grab), ("-webkit-grabbing", Cursor::Grabbing)];
        input.keyword().or_else(|| input.choose(&prefixed))
    }
);

/// `visibility`, which is `visible` all the way between its ends.
pub(crate) struct Visible;

impl Grammar for Visible {
    type Value = Visibility;

    fn parse(input: &mut Input, _: &Context) -> Option<Visibility> {
        input.keyword()
    }

    fn write(value: &Visibility) -> String {
        value.as_str().into()
    }

    fn mix(from: &Visibility, to: &Visibility, weights: Weights) -> Option<Visibility> {
        let Weights::At(progress) = weights else { return None };
        [from, to].contains(&&Visibility::Visible).then_some(match progress {
            ..=0.0 => *from,
            1.0.. => *to,
            _ => Visibility::Visible,
        })
    }
}

const SIZE_WORDS: &[(&str, Sizing)] = &[
    ("auto", Sizing::Auto),
    ("none", Sizing::None),
    ("content", Sizing::Content),
    ("min-content", Sizing::MinContent),
    ("max-content", Sizing::MaxContent),
    ("fit-content", Sizing::FitContent),
    ("stretch", Sizing::Stretch),
    ("-webkit-fill-available", Sizing::Stretch),
    ("-webkit-min-content", Sizing::MinContent),
    ("-webkit-max-content", Sizing::MaxContent),
    ("-webkit-fit-content", Sizing::FitContent),
];

impl Grammar for Sizing {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let derived = input.parse::<Shared<CalcSize>>(cx).map(Self::Derived);
        derived.or_else(|| {
            input.choose(SIZE_WORDS).or_else(|| input.parse::<Positive<Lp>>(cx).map(Self::Length))
        })
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Length(length) => Lp::write(length),
            Self::Derived(size) => CalcSize::write(size),
            _ => word_for(SIZE_WORDS, value),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        if matches!((from, to), (Self::Derived(_), _) | (_, Self::Derived(_))) {
            return Shared::<CalcSize>::mix(&from.derived()?, &to.derived()?, weights)
                .map(Self::Derived);
        }
        let (Self::Length(from), Self::Length(to)) = (from, to) else { return None };
        Positive::<Lp>::mix(from, to, weights).map(Self::Length)
    }
}

/// The first word that a table has for the value.
pub(crate) fn word_for<T: PartialEq>(table: &[(&str, T)], value: &T) -> String {
    table.iter().find(|each| each.1 == *value).map_or("", |each| each.0).into()
}

reads!(Size as Sizing: |input, cx| {
    let size = cx.allowing(Operands::ANCHOR_SIZE, || Sizing::parse(input, cx));
    size.filter(|size| !matches!(size, Sizing::None | Sizing::Content))
});
reads!(MaxSize as Sizing: |input, cx| {
    let size = cx.allowing(Operands::ANCHOR_SIZE, || Sizing::parse(input, cx));
    size.filter(|size| !matches!(size, Sizing::Auto | Sizing::Content))
});
reads!(FlexBasis as Sizing: |input, cx| Sizing::parse(input, cx).filter(|size| *size != Sizing::None));

reads!(Zoom as Number: |input, cx| {
    let factor = if input.word("normal") { 1.0 } else { input.parse::<Positive<Factor>>(cx)? };
    Some(if factor == 0.0 { 1.0 } else { factor })
});

/// `text-box-edge`: the over edge, and the under edge.
pub(crate) struct TextEdges;

impl Grammar for TextEdges {
    type Value = Pair<TextEdge>;

    fn parse(input: &mut Input, _: &Context) -> Option<Self::Value> {
        let over = input.keyword().filter(|edge| *edge != TextEdge::Alphabetic)?;
        let under = input.keyword().or((over == TextEdge::Text).then_some(over))?;
        matches!(under, TextEdge::Text | TextEdge::Alphabetic).then_some(Pair { x: over, y: under })
    }

    fn write(value: &Self::Value) -> String {
        Both::<Word<TextEdge>>::write(value)
    }
}

reads!(WritingModeName as Word<WritingMode>: |input, _| {
    use WritingMode::{HorizontalTb, VerticalRl};
    // SVG 1.1 had these.
    let horizontal = ["lr", "lr-tb", "rl", "rl-tb"].map(|word| (word, HorizontalTb));
    let vertical = ["tb", "tb-rl"].map(|word| (word, VerticalRl));
    input.keyword().or_else(|| input.choose(&horizontal)).or_else(|| input.choose(&vertical))
});

/// Reads `a / b` or `a`.
pub(crate) fn ratio(input: &mut Input, cx: &Context) -> Option<(f32, f32)> {
    input.attempt(|input| {
        let width = input.parse::<Positive<Number>>(cx)?;
        Some((width, if input.delim('/') { input.parse::<Positive<Number>>(cx)? } else { 1.0 }))
    })
}

impl Grammar for AspectRatio {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        let auto = input.word("auto");
        let ratio = ratio(input, cx);
        (auto || ratio.is_some()).then(|| Self { auto: auto || input.word("auto"), ratio })
    }

    fn write(value: &Self) -> String {
        let Some((width, height)) = value.ratio else { return "auto".into() };
        let auto = if value.auto { "auto " } else { "" };
        format!("{auto}{} / {}", write_number(width), write_number(height))
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        let ratio = weights.number(from.value()?.ln(), to.value()?.ln()).exp();
        (from.auto == to.auto).then_some(Self { auto: from.auto, ratio: Some((ratio, 1.0)) })
    }
}

pub(crate) const CONTENT: u8 = 1;
pub(crate) const ITEMS: u8 = 2;
pub(crate) const SELF: u8 = 4;
pub(crate) const INLINE: u8 = 8;

/// A value of the alignment property that the flags above describe.
pub(crate) struct Align<const OF: u8>;

impl<const OF: u8> Grammar for Align<OF> {
    type Value = Alignment;

    fn parse(input: &mut Input, _: &Context) -> Option<Alignment> {
        use AlignKeyword::*;
        if OF == ITEMS | INLINE && input.word("legacy") {
            return Some(Alignment { keyword: input.keyword().unwrap_or(Normal), safe: false });
        }
        let safe = input.choose(&[("safe", true), ("unsafe", false)]);
        let keyword = match input.choose(&[("first", Baseline), ("last", LastBaseline)]) {
            Some(baseline) => input.word("baseline").then_some(baseline)?,
            None => input.keyword()?,
        };
        let is_valid = match keyword {
            Center | Start | End | FlexStart | FlexEnd => true,
            Left | Right => OF & INLINE != 0,
            SelfStart | SelfEnd => OF & CONTENT == 0,
            AnchorCenter => OF & SELF != 0,
            _ if safe.is_some() => false,
            Auto => OF & SELF != 0,
            Baseline | LastBaseline => OF != CONTENT | INLINE,
            SpaceBetween | SpaceAround | SpaceEvenly => OF & CONTENT != 0,
            Normal | Stretch => true,
        };
        is_valid.then_some(Alignment { keyword, safe: safe == Some(true) })
    }

    fn write(value: &Alignment) -> String {
        format!("{}{}", if value.safe { "safe " } else { "" }, value.keyword.as_str())
    }
}
