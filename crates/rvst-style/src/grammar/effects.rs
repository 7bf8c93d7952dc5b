//! Shadows, filters and `will-change`.

use super::*;
use crate::syntax::*;
use crate::values::*;

fn parse_shadow(input: &mut Input, cx: &Context, of_box: bool) -> Option<Shadow> {
    let (mut lengths, mut color, mut inset) = (None, None, false);
    loop {
        if of_box && !inset && input.word("inset") {
            inset = true;
        } else if lengths.is_none()
            && let Some(x) = input.parse::<Px>(cx)
        {
            let y = Px::parse(input, cx)?;
            let blur = input.parse::<Positive<Px>>(cx);
            let spread = blur.filter(|_| of_box).and_then(|_| input.parse::<Px>(cx));
            lengths = Some([x, y, blur.unwrap_or(0.0), spread.unwrap_or(0.0)]);
        } else if color.is_none()
            && let Some(found) = input.parse::<Color>(cx)
        {
            color = Some(found);
        } else {
            let [x, y, blur, spread] = lengths?;
            return Some(Shadow {
                x,
                y,
                blur,
                spread,
                color: color.unwrap_or(Color::Current),
                inset,
            });
        }
    }
}

fn write_shadow(shadow: &Shadow, of_box: bool) -> String {
    let lengths = [shadow.x, shadow.y, shadow.blur, shadow.spread];
    let lengths = join(&lengths[..if of_box { 4 } else { 3 }], " ", Px::write);
    format!("{} {lengths}{}", Color::write(&shadow.color), if shadow.inset { " inset" } else { "" })
}

fn mix_shadow(from: &Shadow, to: &Shadow, weights: Weights) -> Option<Shadow> {
    (from.inset == to.inset).then_some(Shadow {
        x: weights.number(from.x, to.x),
        y: weights.number(from.y, to.y),
        blur: weights.number(from.blur, to.blur).max(0.0),
        spread: weights.number(from.spread, to.spread),
        color: Color::mix(&from.color, &to.color, weights)?,
        inset: from.inset,
    })
}

fn no_shadow(like: &Shadow) -> Shadow {
    Shadow {
        x: 0.0,
        y: 0.0,
        blur: 0.0,
        spread: 0.0,
        color: Color::transparent(),
        inset: like.inset,
    }
}

/// `box-shadow`, or without `BOX` `text-shadow`.
pub(crate) struct Shadows<const BOX: bool>;

impl<const BOX: bool> Grammar for Shadows<BOX> {
    type Value = List<Shadow>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        if input.word("none") {
            return Some([].into());
        }
        input.commas(|input| parse_shadow(input, cx, BOX)).map(Into::into)
    }

    fn write(value: &Self::Value) -> String {
        if value.is_empty() {
            "none".into()
        } else {
            join(value.iter(), ", ", |each| write_shadow(each, BOX))
        }
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        mix_padded((from, to), weights, no_shadow, |from, to| mix_shadow(from, to, weights))
    }

    fn resolve_current(value: &mut Self::Value, current: &AbsoluteColor) {
        let resolved = |shadow: &Shadow| Shadow {
            color: Color::Absolute(shadow.color.resolve(current)),
            ..*shadow
        };
        *value = value.iter().map(resolved).collect();
    }
}

/// A filter that takes one number: its name, its variant, its neutral amount and its greatest.
type Amount = (&'static str, fn(f32) -> Filter, f32, f32);

const AMOUNTS: [Amount; 9] = [
    ("blur", Filter::Blur, 0.0, f32::MAX),
    ("hue-rotate", Filter::HueRotate, 0.0, f32::MAX),
    ("brightness", Filter::Brightness, 1.0, f32::MAX),
    ("contrast", Filter::Contrast, 1.0, f32::MAX),
    ("saturate", Filter::Saturate, 1.0, f32::MAX),
    ("grayscale", Filter::Grayscale, 0.0, 1.0),
    ("invert", Filter::Invert, 0.0, 1.0),
    ("sepia", Filter::Sepia, 0.0, 1.0),
    ("opacity", Filter::Opacity, 1.0, 1.0),
];

fn amount_of(filter: &Filter) -> Option<(Amount, f32)> {
    use Filter::*;
    let (Blur(amount) | HueRotate(amount) | Brightness(amount) | Contrast(amount)
    | Saturate(amount) | Grayscale(amount) | Invert(amount) | Sepia(amount) | Opacity(amount)) =
        *filter
    else {
        return None;
    };
    Some((AMOUNTS.into_iter().find(|each| each.1(amount) == *filter)?, amount))
}

impl Grammar for Filter {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        if let Some(url) = input.parse::<Url>(cx) {
            return Some(Self::Url(url));
        }
        let (name, mut inside) = input.function()?;
        if name == "drop-shadow" {
            let shadow = parse_shadow(&mut inside, cx, false)?;
            return inside.finish(Self::DropShadow(shadow));
        }
        let (_, make, _, most) = AMOUNTS.into_iter().find(|each| each.0 == name)?;
        let amount = match name {
            "blur" => inside.parse::<Positive<Px>>(cx).unwrap_or(0.0),
            "hue-rotate" => inside.parse::<Angle>(cx).unwrap_or(0.0),
            _ => inside.parse::<Positive<Factor>>(cx).unwrap_or(1.0),
        };
        inside.finish(make(amount.min(most)))
    }

    fn write(value: &Self) -> String {
        match value {
            Self::Url(url) => write_url(url),
            Self::DropShadow(shadow) => format!("drop-shadow({})", write_shadow(shadow, false)),
            Self::Blur(radius) => format!("blur({})", write_px(*radius)),
            Self::HueRotate(degrees) => format!("hue-rotate({})", Angle::write(degrees)),
            _ => amount_of(value).map_or_else(String::new, |(kind, amount)| {
                format!("{}({})", kind.0, write_number(amount))
            }),
        }
    }

    fn mix(from: &Self, to: &Self, weights: Weights) -> Option<Self> {
        if let (Self::DropShadow(from), Self::DropShadow(to)) = (from, to) {
            return mix_shadow(from, to, weights).map(Self::DropShadow);
        }
        let ((name, make, neutral, most), from) = amount_of(from)?;
        let (_, to) = amount_of(to).filter(|(kind, _)| kind.0 == name)?;
        let amount =
            if neutral == 1.0 { weights.factor(from, to) } else { weights.number(from, to) };
        Some(make(if name == "hue-rotate" { amount } else { amount.clamp(0.0, most) }))
    }
}

pub(crate) struct Filters;

impl Grammar for Filters {
    type Value = List<Filter>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        Spaces::<Filter>::parse(input, cx)
    }

    fn write(value: &Self::Value) -> String {
        Spaces::<Filter>::write(value)
    }

    fn mix(from: &Self::Value, to: &Self::Value, weights: Weights) -> Option<Self::Value> {
        let neutral = |like: &Filter| match (like, amount_of(like)) {
            (_, Some(((_, make, neutral, _), _))) => make(neutral),
            (Filter::DropShadow(shadow), _) => Filter::DropShadow(no_shadow(shadow)),
            _ => like.clone(),
        };
        mix_padded((from, to), weights, neutral, |from, to| Filter::mix(from, to, weights))
    }

    fn resolve_current(value: &mut Self::Value, current: &AbsoluteColor) {
        for filter in std::rc::Rc::make_mut(value) {
            if let Filter::DropShadow(shadow) = filter {
                Color::resolve_current(&mut shadow.color, current);
            }
        }
    }
}

pub(crate) struct WillChange;

impl Grammar for WillChange {
    type Value = List<Name>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self::Value> {
        if input.word("auto") { Some([].into()) } else { Commas::<Ident>::parse(input, cx) }
    }

    fn write(value: &Self::Value) -> String {
        if value.is_empty() { "auto".into() } else { Commas::<Ident>::write(value) }
    }
}
