//! Images, positions, and the other values of background and mask layers.

use std::rc::Rc;

use super::*;
use crate::syntax::*;
use crate::values::*;

impl Grammar for Image {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if input.word("none") {
            return Some(Self::None);
        }
        if let Some(url) = input.parse::<Url>(cx) {
            return Some(Self::Url(url));
        }
        match input.call("image-set").or_else(|| input.call("-webkit-image-set")) {
            Some(options) => image_set(options, cx),
            None => Gradient::parse(input, cx).map(|gradient| Self::Gradient(Rc::new(gradient))),
        }
    }

    fn write(value: &Self) -> String {
        match value {
            Self::None => "none".into(),
            Self::Url(url) => write_url(url),
            Self::Gradient(gradient) => Gradient::write(gradient),
        }
    }
}

/// The option nearest to `1x`, because an image is sized by its pixels.
fn image_set(mut input: Input, cx: &Context) -> Option<Image> {
    let options = input.commas(|input| {
        let image = input
            .text()
            .map(|url| Image::Url(cx.resolve_url(url)))
            .or_else(|| input.parse::<Image>(cx))?;
        let early = input.call("type");
        let density = scalar(input, cx, Kind::Resolution, None).unwrap_or(1.0);
        let kind = early.or_else(|| input.call("type")).and_then(|mut inside| inside.text());
        let is_readable =
            kind.is_none_or(|kind| !matches!(&**kind, "image/heic" | "image/jxl" | "image/tiff"));
        (density >= 0.0).then_some(())?;
        Some((is_readable && density > 0.0).then_some((image, (density - 1.0).abs())))
    })?;
    let nearest = options.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
    input.finish(nearest.map_or(Image::None, |option| option.0))
}

const CENTER: LengthPercentage = LengthPercentage::Percent(0.5);

/// One axis of a position: a length, `center`, or an edge with or without an offset.
fn axis(input: &mut Input, cx: &Context, [near, far]: [&str; 2]) -> Option<LengthPercentage> {
    if input.word("center") {
        return Some(CENTER);
    }
    let Some(is_far) = input.choose(&[(near, false), (far, true)]) else {
        return Lp::parse(input, cx);
    };
    let offset = input.parse::<Lp>(cx).unwrap_or(LengthPercentage::Percent(0.0));
    Some(if is_far { from_far_edge(&offset) } else { offset })
}

reads!(PositionX as Lp: |input, cx| axis(input, cx, ["left", "right"]));
reads!(PositionY as Lp: |input, cx| axis(input, cx, ["top", "bottom"]));

/// The tokens for each axis of a position of at most `longest` tokens. An empty one is `center`.
pub(crate) fn split_position<'a>(
    input: &mut Input<'a>,
    cx: &Context,
    longest: usize,
) -> Option<[&'a [Token]; 2]> {
    let fits = |x: &[Token], y: &[Token]| {
        (x.is_empty() || Input(x).only::<PositionX>(cx).is_some())
            && (y.is_empty() || Input(y).only::<PositionY>(cx).is_some())
    };
    let starts_with_word = |part: &[Token]| matches!(part.first(), None | Some(Token::Ident(_)));
    for (first, second) in [(2, 2), (2, 1), (1, 2), (1, 1), (1, 0)] {
        let Some(tokens) = input.0.get(..first + second).filter(|all| all.len() <= longest) else {
            continue;
        };
        let (first, second) = tokens.split_at(first);
        let all_words = starts_with_word(first) && starts_with_word(second);
        let axes = if (all_words || tokens.len() <= 2) && fits(first, second) {
            [first, second]
        } else if all_words && fits(second, first) {
            [second, first]
        } else {
            continue;
        };
        input.0 = &input.0[tokens.len()..];
        return Some(axes);
    }
    None
}

pub(super) fn position(input: &mut Input, cx: &Context, longest: usize) -> Option<Position2d> {
    let [x, y] = split_position(input, cx, longest)?;
    let (x, y) = (Input(x).only::<PositionX>(cx), Input(y).only::<PositionY>(cx));
    Some(Pair { x: x.unwrap_or(CENTER), y: y.unwrap_or(CENTER) })
}

/// Reads `at <position>`, which is the centre where it is left out.
pub(super) fn center_at(input: &mut Input, cx: &Context) -> Option<Position2d> {
    if input.word("at") { Point::parse(input, cx) } else { Some(Pair::both(CENTER)) }
}

pub(crate) struct Point;

impl Grammar for Point {
    type Value = Position2d;

    fn parse(input: &mut Input, cx: &Context) -> Option<Position2d> {
        position(input, cx, 4)
    }

    fn write(value: &Position2d) -> String {
        join([&value.x, &value.y], " ", Lp::write)
    }

    fn mix(from: &Position2d, to: &Position2d, weights: Weights) -> Option<Position2d> {
        Both::<Lp>::mix(from, to, weights)
    }
}

type Extent = OrAuto<Positive<Lp>>;

impl Grammar for LayerSize {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        input.choose(&[("cover", Self::Cover), ("contain", Self::Contain)]).or_else(|| {
            let x = Extent::parse(input, cx)?;
            Some(Self::Explicit(Pair { x, y: input.parse::<Extent>(cx).unwrap_or(AutoOr::Auto) }))
        })
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Cover => "cover".into(),
            Self::Contain => "contain".into(),
            Self::Explicit(Pair { x: AutoOr::Auto, y: AutoOr::Auto }) => "auto".into(),
            Self::Explicit(Pair { x, y }) => join([x, y], " ", Extent::write),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        match (from, to) {
            (Self::Explicit(from), Self::Explicit(to)) => {
                Both::<Extent>::mix(from, to, weights).map(Self::Explicit)
            }
            _ => (from == to).then(|| from.clone()),
        }
    }
}

const ONE_AXIS: &[(&str, Pair<Repeat>)] = &[
    ("repeat-x", Pair { x: Repeat::Repeat, y: Repeat::NoRepeat }),
    ("repeat-y", Pair { x: Repeat::NoRepeat, y: Repeat::Repeat }),
];

pub(crate) struct LayerRepeat;

impl Grammar for LayerRepeat {
    type Value = Pair<Repeat>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        input.choose(ONE_AXIS).or_else(|| Both::<Word<Repeat>>::parse(input, cx))
    }

    fn write(value: &Self::Value) -> String {
        let word = word_for(ONE_AXIS, value);
        if word.is_empty() { Both::<Word<Repeat>>::write(value) } else { word }
    }
}

reads!(CompositeMode as Word<MaskComposite>: |input, _| {
    input.keyword().or_else(|| input.choose(&[
        ("source-over", MaskComposite::Add),
        ("source-out", MaskComposite::Subtract),
        ("source-in", MaskComposite::Intersect),
        ("destination-in", MaskComposite::Intersect),
        ("xor", MaskComposite::Exclude),
    ]))
});
