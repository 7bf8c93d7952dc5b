//! Registered custom properties: their syntax, computed values and interpolation.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::grammar::*;
use crate::syntax::{Input, Token, tokenize};
use crate::values::{Color, Image, Name, TransformFunction};

pub(crate) type Registry = FxHashMap<Name, Rc<Registration>>;

/// A data type that a syntax can name, working on text.
#[derive(Clone, Copy)]
struct DataType {
    compute: fn(&mut Input, &Context) -> Option<String>,
    mix: fn(&mut Input, &mut Input, Weights, &Context) -> Option<String>,
}

impl DataType {
    fn of<G: Grammar>() -> Self {
        Self {
            compute: |input, cx| Some(G::write(&G::parse(input, cx)?)),
            mix: |from, to, weights, cx| {
                Some(G::write(&G::mix(&G::parse(from, cx)?, &G::parse(to, cx)?, weights)?))
            },
        }
    }

    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "length" => Self::of::<Px>(),
            "number" => Self::of::<Number>(),
            "integer" => Self::of::<Integer>(),
            "percentage" => Self::of::<Percent>(),
            "length-percentage" => Self::of::<Lp>(),
            "angle" => Self::of::<Angle>(),
            "time" => Self::of::<Time>(),
            "color" => Self::of::<Color>(),
            "image" => Self::of::<Image>(),
            "url" => Self::of::<Url>(),
            "string" => Self::of::<Quoted>(),
            "custom-ident" => Self::of::<Ident>(),
            "transform-function" => Self::of::<TransformFunction>(),
            "transform-list" => Self::of::<TransformList>(),
            _ => return None,
        })
    }
}

enum Alternative {
    Word(Name),
    /// A type, and for a list of it the separator.
    Typed(DataType, Option<&'static str>),
}

pub(crate) struct Registration {
    /// Empty for `*`, which takes anything.
    alternatives: Vec<Alternative>,
    pub inherits: bool,
    pub initial: Option<Name>,
}

/// Runs `item` on each item of a list, or once, and joins what it writes.
fn each_item(
    input: &mut Input,
    separator: Option<&str>,
    mut item: impl FnMut(&mut Input) -> Option<String>,
) -> Option<String> {
    let items = match separator {
        None => vec![item(input)?],
        Some(" ") => Some(input.repeat(item)).filter(|items| !items.is_empty())?,
        Some(_) => input.commas(item)?,
    };
    input.finish(items.join(separator.unwrap_or("")))
}

impl Registration {
    /// None if the syntax is malformed, or the initial value is missing or does not fit it.
    pub fn new(syntax: &str, inherits: bool, initial: Option<&str>) -> Option<Self> {
        let own = Self::of_syntax(syntax)?;
        let initial = match initial {
            None if own.alternatives.is_empty() => None,
            given => Some(Context::detached("", |cx| own.compute(&given?.into(), cx))?),
        };
        Some(Self { inherits, initial, ..own })
    }

    /// One that only checks values against a syntax.
    pub(super) fn of_syntax(syntax: &str) -> Option<Self> {
        let alternative = |text: &str| {
            let Some((name, multiplier)) =
                text.trim().strip_prefix('<').and_then(|rest| rest.split_once('>'))
            else {
                return match &tokenize(text)?[..] {
                    [Token::Ident(word)] => Some(Alternative::Word(word.clone())),
                    _ => None,
                };
            };
            let separators = [("", None), ("+", Some(" ")), ("#", Some(", "))];
            Some(Alternative::Typed(
                DataType::named(name)?,
                separators.iter().find(|each| each.0 == multiplier)?.1,
            ))
        };
        let alternatives = match syntax.trim() {
            "*" => Vec::new(),
            _ => syntax.split('|').map(alternative).collect::<Option<_>>()?,
        };
        Some(Self { alternatives, inherits: false, initial: None })
    }

    /// The computed form of a value, unless it does not fit the syntax.
    pub fn compute(&self, text: &Name, cx: &Context) -> Option<Name> {
        if self.alternatives.is_empty() {
            return Some(text.clone());
        }
        let tokens = tokenize(text)?;
        self.alternatives.iter().find_map(|alternative| match alternative {
            Alternative::Word(word) => {
                (tokens == [Token::Ident(word.clone())]).then(|| word.clone())
            }
            Alternative::Typed(kind, separator) => {
                each_item(&mut Input(&tokens), *separator, |input| (kind.compute)(input, cx))
                    .map(Name::from)
            }
        })
    }

    pub fn mix(&self, from: &str, to: &str, weights: Weights) -> Option<Name> {
        let (from, to) = (tokenize(from)?, tokenize(to)?);
        self.alternatives.iter().find_map(|alternative| {
            let Alternative::Typed(kind, separator) = alternative else { return None };
            let mut to = Input(&to);
            let mixed = Context::detached("", |cx| {
                each_item(&mut Input(&from), *separator, |from| {
                    to.delim(',');
                    (kind.mix)(from, &mut to, weights, cx)
                })
            });
            to.finish(mixed?.into())
        })
    }
}
