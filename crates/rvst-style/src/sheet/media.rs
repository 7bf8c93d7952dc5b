//! Media queries, and the size features that container queries share with them.
//!
//! <https://drafts.csswg.org/mediaqueries-4/#evaluating>

use rvst_core::{ColorScheme, Medium, Size, Viewport};

use super::Leaf;
use super::condition::Condition;
use crate::ComputedStyle;
use crate::grammar::{Context, Kind, StyleContext, ratio, scalar};
use crate::syntax::{Input, Token, scan};

struct MediaQuery {
    negated: bool,
    is_screen: bool,
    condition: Option<Condition>,
}

/// Queries of which one must hold. One that is malformed never does.
pub(crate) struct MediaList(Vec<MediaQuery>);

/// Takes a word from the front of the text.
pub(super) fn take_word<'a>(text: &mut &'a str) -> Option<&'a str> {
    let end =
        text.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_').unwrap_or(text.len());
    let (word, rest) = text.split_at(end);
    (!word.is_empty() && !rest.starts_with('(')).then(|| {
        *text = scan::trim(rest);
        word
    })
}

impl MediaQuery {
    fn parse(mut text: &str) -> Option<Self> {
        if let Some(condition) = Condition::parse(text) {
            return Some(Self { negated: false, is_screen: true, condition: Some(condition) });
        }
        let mut medium = take_word(&mut text)?.to_ascii_lowercase();
        let negated = medium == "not";
        if negated || medium == "only" {
            medium = take_word(&mut text)?.to_ascii_lowercase();
        }
        let condition = match take_word(&mut text) {
            None if text.is_empty() => None,
            Some(word) if word.eq_ignore_ascii_case("and") => Some(Condition::parse(text)?),
            _ => return None,
        };
        Some(Self { negated, is_screen: medium == "all" || medium == "screen", condition })
    }
}

impl MediaList {
    pub fn parse(text: &str) -> Self {
        let text = if scan::trim(text).is_empty() { "all" } else { text };
        Self(scan::split_commas(text).filter_map(MediaQuery::parse).collect())
    }

    pub fn matches(&self, viewport: &Viewport) -> bool {
        let (style, around) = (ComputedStyle::initial(), StyleContext::detached(*viewport));
        let cx = Context::new(&style, &around, "");
        self.0.iter().any(|query| {
            let holds = match &query.condition {
                Some(condition) if query.is_screen => {
                    condition.evaluate(&|leaf| media_feature(leaf, viewport, &cx))
                }
                _ => Some(query.is_screen),
            };
            holds == Some(!query.negated)
        })
    }
}

/// The value of a feature.
enum FeatureValue {
    Quantity(f32, Kind),
    Ratio(f32),
    Word(&'static str),
    /// It goes by either name.
    Either([&'static str; 2]),
}

fn size_reading(name: &str, Size { width, height }: Size) -> Option<FeatureValue> {
    Some(match name {
        "width" | "inline-size" => FeatureValue::Quantity(width, Kind::Length),
        "height" | "block-size" => FeatureValue::Quantity(height, Kind::Length),
        "aspect-ratio" => FeatureValue::Ratio(width / height),
        "orientation" => FeatureValue::Word(if width > height { "landscape" } else { "portrait" }),
        _ => return None,
    })
}

/// Tests a feature of a query container.
pub(crate) fn size_feature(leaf: &Leaf, size: Size, cx: &Context) -> Option<bool> {
    feature(leaf, cx, &|name| size_reading(name, size))
}

fn media_feature(leaf: &Leaf, viewport: &Viewport, cx: &Context) -> Option<bool> {
    feature(leaf, cx, &|name| {
        Some(FeatureValue::Word(match name {
            "resolution" => return Some(FeatureValue::Quantity(viewport.scale, Kind::Resolution)),
            "device-pixel-ratio" => {
                return Some(FeatureValue::Quantity(viewport.scale, Kind::Number));
            }
            "color" => return Some(FeatureValue::Quantity(8.0, Kind::Number)),
            "grid" if Medium::is_terminal() => {
                return Some(FeatureValue::Quantity(1.0, Kind::Number));
            }
            "monochrome" | "color-index" | "grid" => {
                return Some(FeatureValue::Quantity(0.0, Kind::Number));
            }
            "prefers-color-scheme" if viewport.color_scheme == ColorScheme::Dark => "dark",
            "prefers-color-scheme" => "light",
            "prefers-reduced-motion" if viewport.preferences.reduced_motion => "reduce",
            "prefers-contrast" if viewport.preferences.more_contrast => "more",
            "prefers-reduced-motion" | "prefers-reduced-transparency" | "prefers-contrast" => {
                "no-preference"
            }
            "forced-colors" => "none",
            "hover" | "any-hover" => "hover",
            "pointer" | "any-pointer" => "fine",
            "color-gamut" => "srgb",
            "dynamic-range" => "standard",
            "display-mode" if Medium::is_terminal() => "terminal",
            "display-mode" => return Some(FeatureValue::Either(["browser", "screen"])),
            "scripting" => "enabled",
            "update" => "fast",
            "overflow-block" | "overflow-inline" => "scroll",
            _ => {
                return size_reading(
                    name.trim_start_matches("device-"),
                    Size::new(viewport.width, viewport.height),
                );
            }
        }))
    })
}

/// Whether the reading is less than, equal to or greater than the operand.
fn compare(reading: &FeatureValue, operand: &[Token], cx: &Context) -> Option<std::cmp::Ordering> {
    let mut input = Input(operand);
    let (own, other) = match *reading {
        FeatureValue::Quantity(value, kind) => (value, scalar(&mut input, cx, kind, None)?),
        FeatureValue::Ratio(value) => {
            (value, ratio(&mut input, cx).map(|(width, height)| width / height)?)
        }
        FeatureValue::Word(_) | FeatureValue::Either(_) => return None,
    };
    input.finish(if (own - other).abs() < 1e-4 {
        std::cmp::Ordering::Equal
    } else {
        own.total_cmp(&other)
    })
}

fn feature(leaf: &Leaf, cx: &Context, read: &dyn Fn(&str) -> Option<FeatureValue>) -> Option<bool> {
    leaf.function.is_empty().then_some(())?;
    let plain = |name: &str| name.to_ascii_lowercase().replace("-webkit-", "");
    match &leaf.tokens[..] {
        [Token::Ident(name)] => Some(match read(&plain(name))? {
            FeatureValue::Quantity(value, _) | FeatureValue::Ratio(value) => value != 0.0,
            FeatureValue::Word(word) => word != "none" && word != "no-preference",
            FeatureValue::Either(_) => true,
        }),
        [Token::Ident(name), Token::Delim(':'), operand @ ..] => {
            let name = plain(name);
            match (name.split_at_checked(4), read(&name)) {
                (Some(("min-", name)), _) => Some(compare(&read(name)?, operand, cx)?.is_ge()),
                (Some(("max-", name)), _) => Some(compare(&read(name)?, operand, cx)?.is_le()),
                (_, Some(FeatureValue::Word(word))) => {
                    Some(Input(operand).ident()?.eq_ignore_ascii_case(word))
                }
                (_, Some(FeatureValue::Either(words))) => {
                    let given = Input(operand).ident()?;
                    Some(words.iter().any(|word| given.eq_ignore_ascii_case(word)))
                }
                (_, reading) => Some(compare(&reading?, operand, cx)?.is_eq()),
            }
        }
        tokens => range(tokens, cx, &|name| read(&plain(name))),
    }
}

/// Tests `width >= 40em`, `40em <= width` or `30em < width < 50em`.
fn range(
    tokens: &[Token],
    cx: &Context,
    read: &dyn Fn(&str) -> Option<FeatureValue>,
) -> Option<bool> {
    let is_sign = |token: &Token| matches!(token, Token::Delim('<' | '>' | '='));
    let parts: Vec<_> = tokens.chunk_by(|a, b| is_sign(a) == is_sign(b)).collect();
    let (name, tests) = match parts[..] {
        [[Token::Ident(name)], sign, operand] => (name, vec![(sign, operand, false)]),
        [operand, sign, [Token::Ident(name)]] => (name, vec![(sign, operand, true)]),
        [low, first, [Token::Ident(name)], second, high] => {
            (name, vec![(first, low, true), (second, high, false)])
        }
        _ => return None,
    };
    let reading = read(name)?;
    tests.into_iter().try_fold(true, |holds, (sign, operand, is_reversed)| {
        let order = compare(&reading, operand, cx)?;
        let order = if is_reversed { order.reverse() } else { order };
        let wanted = ['<', '=', '>'][(order as i8 + 1) as usize];
        Some(holds && sign.contains(&Token::Delim(wanted)))
    })
}
