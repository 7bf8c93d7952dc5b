//! The colour functions, their relative forms and `color-mix()`.

use color::ColorSpaceTag::{self, *};
use color::{DynamicColor, Flags, HueDirection, Missing};

use super::math::{Evaluator, Term, finite};
use super::{Context, Kind, Percent, TextColor};
use crate::syntax::{Input, Token};
use crate::values::AbsoluteColor;

/// The spaces of `color()`.
pub(super) const PREDEFINED_SPACES: &[(&str, ColorSpaceTag)] = &[
    ("srgb", Srgb),
    ("srgb-linear", LinearSrgb),
    ("display-p3", DisplayP3),
    ("a98-rgb", A98Rgb),
    ("prophoto-rgb", ProphotoRgb),
    ("rec2020", Rec2020),
    ("xyz-d50", XyzD50),
    ("xyz-d65", XyzD65),
    ("xyz", XyzD65),
];

/// The spaces that have a function of their own.
pub(super) const FUNCTION_SPACES: &[(&str, ColorSpaceTag)] =
    &[("hsl", Hsl), ("hwb", Hwb), ("lab", Lab), ("lch", Lch), ("oklab", Oklab), ("oklch", Oklch)];

/// Each channel's name and what `100%` of it is. A hue takes no percentage.
fn channels(space: ColorSpaceTag, is_rgb: bool) -> [(&'static str, f32); 3] {
    match space {
        _ if is_rgb => [("r", 255.0), ("g", 255.0), ("b", 255.0)],
        Hsl => [("h", 0.0), ("s", 100.0), ("l", 100.0)],
        Hwb => [("h", 0.0), ("w", 100.0), ("b", 100.0)],
        Lab => [("l", 100.0), ("a", 125.0), ("b", 125.0)],
        Lch => [("l", 100.0), ("c", 150.0), ("h", 0.0)],
        Oklab => [("l", 1.0), ("a", 0.4), ("b", 0.4)],
        Oklch => [("l", 1.0), ("c", 0.4), ("h", 0.0)],
        XyzD50 | XyzD65 => [("x", 1.0), ("y", 1.0), ("z", 1.0)],
        _ => [("r", 1.0), ("g", 1.0), ("b", 1.0)],
    }
}

pub(super) fn color_function(name: &str, mut input: Input, cx: &Context) -> Option<AbsoluteColor> {
    if name == "color-mix" {
        return color_mix(input, cx);
    }
    let origin = if input.word("from") { Some(input.parse::<TextColor>(cx)?) } else { None };
    let is_rgb = matches!(name, "rgb" | "rgba");
    let space = match name {
        _ if is_rgb => Srgb,
        "hsla" => Hsl,
        "color" => input.choose(PREDEFINED_SPACES)?,
        _ => FUNCTION_SPACES.iter().find(|each| each.0 == name)?.1,
    };
    let [first, second, third] = channels(space, is_rgb);
    let channels = [first, second, third, ("alpha", 1.0)];
    let unit = |index: usize| if is_rgb && index < 3 { 255.0 } else { 1.0 };
    let given =
        origin.map_or([0.0, 0.0, 0.0, 1.0], |origin| origin.exact.convert(space).components);
    let names: [_; 4] = std::array::from_fn(|at| (channels[at].0, given[at] * unit(at)));
    let names = if origin.is_some() { &names[..] } else { &[] };

    let has_commas = input.0.get(1) == Some(&Token::Delim(','));
    if has_commas && (origin.is_some() || !(is_rgb || space == Hsl)) {
        return None;
    }
    let (mut components, mut missing) = (given, Missing::default());
    for (at, (channel, whole)) in channels.into_iter().enumerate() {
        if at == 3 && input.is_done() {
            break;
        } else if at == 3 || (has_commas && at > 0) {
            input.expect(if has_commas { ',' } else { '/' })?;
        }
        if !has_commas && input.word("none") {
            components[at] = 0.0;
            missing.insert(at);
            continue;
        }
        let is_hue = channel == "h";
        let percent = Some((whole, if is_hue { Kind::Percent } else { Kind::Number }));
        let evaluator = Evaluator { cx, whole: percent, names };
        let value = match input.take(|token| evaluator.outermost(token))? {
            Term::Scalar(value, Kind::Number) => finite(value),
            Term::Scalar(value, Kind::Angle) if is_hue => finite(value),
            _ => return None,
        };
        components[at] = match channel {
            "h" => value.rem_euclid(360.0),
            "c" => value.max(0.0),
            "l" | "s" | "alpha" => value.clamp(0.0, whole),
            _ if is_rgb && origin.is_none() => value.clamp(0.0, 255.0),
            _ => value,
        } / unit(at);
    }
    let color = input.finish(DynamicColor {
        cs: space,
        flags: Flags::from_missing(missing),
        components,
    })?;
    let is_old_form = is_rgb || matches!(space, Hsl | Hwb);
    if is_old_form && origin.is_none() && missing.is_empty() {
        // A channel that lies just between two levels goes up, whatever the conversion has lost.
        let nudged = color.convert(Srgb).map(|r, g, b, a| [r + 1e-6, g + 1e-6, b + 1e-6, a]);
        let srgb = AbsoluteColor::new(nudged, true);
        // Colours that differ by less than a level must be equal, or a transition would start.
        let mut rounded = AbsoluteColor::from_rgba(srgb.rgba);
        rounded.exact.components[3] = components[3];
        return Some(rounded);
    }
    let legacy = is_old_form && origin.is_none();
    Some(AbsoluteColor::new(if is_old_form { color.convert(Srgb) } else { color }, legacy))
}

/// Reads `in <space> [<direction> hue]`.
pub(super) fn interpolation_method(input: &mut Input) -> Option<(ColorSpaceTag, HueDirection)> {
    const DIRECTIONS: [(&str, HueDirection); 4] = [
        ("shorter", HueDirection::Shorter),
        ("longer", HueDirection::Longer),
        ("increasing", HueDirection::Increasing),
        ("decreasing", HueDirection::Decreasing),
    ];
    input.attempt(|input| {
        input.word("in").then_some(())?;
        let space = input.choose(PREDEFINED_SPACES).or_else(|| input.choose(FUNCTION_SPACES))?;
        let Some(direction) = input.choose(&DIRECTIONS) else {
            return Some((space, HueDirection::Shorter));
        };
        (matches!(space, Hsl | Hwb | Lch | Oklch) && input.word("hue"))
            .then_some((space, direction))
    })
}

fn color_mix(mut input: Input, cx: &Context) -> Option<AbsoluteColor> {
    let method = interpolation_method(&mut input);
    if method.is_some() {
        input.expect(',')?;
    }
    let (space, direction) = method.unwrap_or((Oklab, HueDirection::Shorter));
    let parts = input.commas(|input| {
        let before = input.parse::<Percent>(cx);
        let color = input.parse::<TextColor>(cx)?;
        let share = before.or_else(|| input.parse::<Percent>(cx));
        share.is_none_or(|share| (0.0..=1.0).contains(&share)).then_some((color.exact, share))
    })?;
    let [(first, first_share), (second, second_share)] = input.finish(parts)?[..] else {
        return None;
    };
    let first_share = first_share.unwrap_or(1.0 - second_share.unwrap_or(0.5));
    let second_share = second_share.unwrap_or(1.0 - first_share);
    let total = first_share + second_share;
    let progress = if total == 0.0 { 0.5 } else { second_share / total };
    let mut mixed =
        first.interpolate(second, space, direction).eval(progress).multiply_alpha(total.min(1.0));
    if matches!(space, Lch | Oklch) {
        mixed.components[2] = mixed.components[2].rem_euclid(360.0);
    }
    Some(AbsoluteColor::new(
        if matches!(space, Hsl | Hwb) { mixed.convert(Srgb) } else { mixed },
        false,
    ))
}
