//! The preludes and descriptors of `@container`, `@keyframes`, `@font-face` and `@property`.

use std::ops::RangeInclusive;
use std::rc::Rc;

use cssparser::{Parser, ParserInput, UnicodeRange};

use super::condition::Condition;
use super::media::take_word;
use super::{Block, Registration, Source};
use crate::grammar::*;
use crate::syntax::scan::{self, Item};
use crate::syntax::{Input, Token, tokenize};
use crate::values::{FontFamily, FontStyle, Keyword, Name};
use crate::{FontFace, FontSource};

pub(crate) struct ContainerRule {
    pub name: Option<Name>,
    pub condition: Condition,
    /// Whether it asks about any size, and about the block size of a horizontal and a vertical box.
    pub needs_size: bool,
    pub needs_block_size: [bool; 2],
}

impl ContainerRule {
    pub(super) fn parse(mut text: &str) -> Option<Self> {
        let (name, condition) = match Condition::parse(text) {
            Some(condition) => (None, condition),
            None => {
                let name = take_word(&mut text)?.into();
                (
                    Some(name),
                    if text.is_empty() {
                        Condition::And(Vec::new())
                    } else {
                        Condition::parse(text)?
                    },
                )
            }
        };
        let asks_about = |side| {
            condition.any_leaf(&|leaf| {
                let names = [side, "block-size", "aspect-ratio", "orientation"];
                leaf.function.is_empty() && names.iter().any(|name| leaf.text.contains(name))
            })
        };
        Some(Self {
            needs_size: condition.any_leaf(&|leaf| leaf.function.is_empty()),
            needs_block_size: ["height", "width"].map(asks_about),
            name,
            condition,
        })
    }
}

/// `@scope (start) to (end)`.
pub(crate) struct ScopeRule {
    /// None where the root is the parent of the sheet's element.
    pub start: Option<crate::selector::Selectors>,
    pub end: Option<crate::selector::Selectors>,
}

pub(crate) struct KeyframesRule {
    /// Offsets with their declarations, in the order of the offsets.
    pub frames: Vec<(f32, Rc<Block>)>,
}

impl KeyframesRule {
    pub(super) fn parse(body: &str, source: &Rc<Source>) -> Self {
        let offset = |input: &mut Input| {
            let percent = input.take(|token| {
                if let Token::Percent(at @ 0.0..=1.0) = token { Some(*at) } else { None }
            });
            percent.or_else(|| input.choose(&[("from", 0.0), ("to", 1.0)]))
        };
        let mut frames = Vec::new();
        for item in scan::items(body, true) {
            let Item::Qualified { prelude, body } = item else { continue };
            let tokens = tokenize(prelude).unwrap_or_default();
            let mut input = Input(&tokens);
            let offsets = input.commas(offset).filter(|_| input.is_done()).unwrap_or_default();
            let block = Block::new(source, source.range_of(prelude), source.range_of(body));
            frames.extend(offsets.into_iter().map(|offset| (offset, block.clone())));
        }
        frames.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { frames }
    }
}

/// The values that a descriptor is given, the last first.
fn descriptors<'a>(body: &'a str, wanted: &str) -> impl Iterator<Item = &'a str> {
    let values = scan::items(body, false).filter_map(|item| match item {
        Item::Declaration { name, value, .. } if name.eq_ignore_ascii_case(wanted) => Some(value),
        _ => None,
    });
    values.collect::<Vec<_>>().into_iter().rev()
}

pub(super) fn descriptor<T>(
    body: &str,
    name: &str,
    parse: impl Fn(&mut Input) -> Option<T>,
) -> Option<T> {
    descriptors(body, name).find_map(|text| parse(&mut Input(&tokenize(text)?)))
}

pub(super) fn property(body: &str) -> Option<Registration> {
    let syntax = descriptor(body, "syntax", |input| input.text().cloned())?;
    let inherits =
        descriptor(body, "inherits", |input| input.choose(&[("true", true), ("false", false)]))?;
    Registration::new(&syntax, inherits, descriptors(body, "initial-value").next())
}

pub(super) fn is_readable_font(format: &str) -> bool {
    let format = format.to_ascii_lowercase();
    ["woff2", "woff", "truetype", "opentype", "collection"]
        .contains(&format.trim_end_matches("-variations"))
}

pub(super) fn family_name(input: &mut Input, cx: &Context) -> Option<Name> {
    Some(match input.parse::<FontFamily>(cx)? {
        FontFamily::Named(name) => name,
        FontFamily::Generic(generic) => generic.as_str().into(),
    })
}

fn font_source(mut input: Input, cx: &Context) -> Option<FontSource> {
    if let Some(mut inside) = input.call("local") {
        return family_name(&mut inside, cx).map(FontSource::Local);
    }
    let url = input.parse::<Url>(cx)?;
    let format =
        input.call("format").and_then(|mut inside| inside.text().or_else(|| inside.ident()));
    format.is_none_or(|format| is_readable_font(format)).then_some(FontSource::Url(url))
}

fn span<G: Grammar<Value = f32>>(input: &mut Input, cx: &Context) -> Option<RangeInclusive<f32>> {
    input.parse::<Both<G>>(cx).map(|ends| ends.x.min(ends.y)..=ends.x.max(ends.y))
}

fn unicode_ranges(text: &str) -> Option<Vec<RangeInclusive<u32>>> {
    let one = |text| UnicodeRange::parse(&mut Parser::new(&mut ParserInput::new(text))).ok();
    scan::split_commas(text).map(|text| one(text).map(|range| range.start..=range.end)).collect()
}

/// The face that the descriptors define. It may have no source.
pub(crate) fn font_face(body: &str, base_url: &str) -> Option<FontFace> {
    Context::detached(base_url, |cx| {
        let sources = descriptor(body, "src", |input| {
            let each = input.0.split(|token| *token == Token::Delim(','));
            let sources: Vec<_> =
                each.filter_map(|tokens| font_source(Input(tokens), cx)).collect();
            (!sources.is_empty()).then_some(sources)
        });
        let features = descriptor(body, "font-feature-settings", |input| {
            FontSettings::<false>::parse(input, cx)
        });
        let axes = descriptor(body, "font-variation-settings", |input| {
            FontSettings::<true>::parse(input, cx)
        });
        let fraction = |name| descriptor(body, name, |input| input.parse::<Positive<Percent>>(cx));
        Some(FontFace {
            family: descriptor(body, "font-family", |input| family_name(input, cx))?,
            sources: sources.unwrap_or_default(),
            weight: descriptor(body, "font-weight", |input| span::<FontWeight>(input, cx)),
            stretch: descriptor(body, "font-stretch", |input| span::<FontStretch>(input, cx)),
            style: descriptor(body, "font-style", |input| FontStyle::parse(input, cx)),
            unicode_ranges: descriptors(body, "unicode-range")
                .find_map(unicode_ranges)
                .unwrap_or_default(),
            feature_settings: features.unwrap_or_default().to_vec(),
            variation_settings: axes.unwrap_or_default().to_vec(),
            size_adjust: fraction("size-adjust"),
            ascent_override: fraction("ascent-override"),
            descent_override: fraction("descent-override"),
            line_gap_override: fraction("line-gap-override"),
        })
    })
}
