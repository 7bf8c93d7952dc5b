//! Text with `var()`, `env()` and `attr()` in it, and its substitution.
//!
//! <https://drafts.csswg.org/css-variables-1/#using-variables>

use cssparser::{ParseError, Parser, ParserInput, SourcePosition, Token};

use super::attribute::{ATTRIBUTE_MARK, AttributeType};
use crate::syntax::{MAX_NESTING, scan};
use crate::values::{List, Name};

/// The most bytes that a value may have after substitution.
pub const MAX_EXPANSION: usize = 2 << 20;

#[derive(Clone)]
pub(crate) struct Template(List<Piece>);

enum Piece {
    Text(Name),
    /// A custom property, or an environment variable.
    Reference {
        name: Name,
        fallback: Option<Template>,
    },
    /// Its name has [`ATTRIBUTE_MARK`] before it.
    Attribute {
        name: Name,
        kind: AttributeType,
        fallback: Option<Template>,
    },
}

type Failure<'i> = ParseError<'i, ()>;

impl Template {
    /// None if the text could be the value of no property.
    pub fn parse(text: &str) -> Option<Self> {
        let is_whole = scan::find(text, b";!") == text.len() && scan::depth(text) <= MAX_NESTING;
        is_whole.then(|| Self::read(&mut Parser::new(&mut ParserInput::new(text))).ok())?
    }

    /// The template, if the text is valid as one and refers to anything.
    pub fn with_references(text: &str) -> Option<Self> {
        let is_call = |word: &[u8]| {
            [b"var(", b"env(", b"ttr("].iter().any(|end| word.eq_ignore_ascii_case(*end))
        };
        let template = text.as_bytes().windows(4).any(is_call).then(|| Self::parse(text))??;
        template.0.iter().any(|piece| !matches!(piece, Piece::Text(_))).then_some(template)
    }

    fn read<'i>(parser: &mut Parser<'i, '_>) -> Result<Self, Failure<'i>> {
        parser.skip_whitespace();
        let (mut pieces, mut start) = (Vec::new(), parser.position());
        collect(parser, &mut pieces, &mut start)?;
        let rest = parser.slice_from(start).trim_ascii_end();
        pieces.extend((!rest.is_empty()).then(|| Piece::Text(rest.into())));
        Ok(Self(pieces.into()))
    }

    /// None if a reference has neither a value nor a fallback, or the result is too long.
    pub fn substitute(&self, look_up: &mut dyn FnMut(&Name) -> Option<Name>) -> Option<Name> {
        let mut value_of = |piece: &Piece| match piece {
            Piece::Text(text) => Some(text.clone()),
            Piece::Reference { name, fallback } => {
                let value = if name.starts_with("--") { look_up(name) } else { environment(name) };
                value.or_else(|| fallback.as_ref()?.substitute(look_up))
            }
            Piece::Attribute { name, kind, fallback } => {
                let value = look_up(name).and_then(|text| kind.convert(&text));
                value.or_else(|| {
                    fallback
                        .as_ref()
                        .map_or_else(|| kind.default_value(), |it| it.substitute(look_up))
                })
            }
        };
        if let [only] = &*self.0 {
            return value_of(only);
        }
        let mut text = String::new();
        for piece in self.0.iter() {
            let value =
                value_of(piece).filter(|value| text.len() + value.len() <= MAX_EXPANSION)?;
            // Tokens stay apart: `var(--n)px` is no length.
            let sticks = |c: char| c.is_alphanumeric() || "-_.%#@+".contains(c);
            if text.ends_with(sticks) && value.starts_with(|c| sticks(c) || c == '(') {
                text += "/**/";
            }
            text += &value;
        }
        Some(text.trim_ascii().into())
    }
}

/// A window has no notch, so only the safe area's insets are defined, as zero.
fn environment(name: &str) -> Option<Name> {
    let side = name.strip_prefix("safe-area-inset-")?;
    ["top", "right", "bottom", "left"].contains(&side).then(|| "0px".into())
}

fn collect<'i>(
    parser: &mut Parser<'i, '_>,
    pieces: &mut Vec<Piece>,
    start: &mut SourcePosition,
) -> Result<(), Failure<'i>> {
    loop {
        let before = parser.position();
        let Ok(token) = parser.next_including_whitespace_and_comments().cloned() else {
            return Ok(());
        };
        match token {
            Token::Function(name)
                if name.eq_ignore_ascii_case("var") || name.eq_ignore_ascii_case("env") =>
            {
                let text = parser.slice(*start..before);
                pieces.extend((!text.is_empty()).then(|| Piece::Text(text.into())));
                pieces.push(parser.parse_nested_block(|parser| {
                    reference(parser, name.eq_ignore_ascii_case("var"))
                })?);
                *start = parser.position();
            }
            Token::Function(name) if name.eq_ignore_ascii_case("attr") => {
                let text = parser.slice(*start..before);
                pieces.extend((!text.is_empty()).then(|| Piece::Text(text.into())));
                pieces.push(parser.parse_nested_block(attribute)?);
                *start = parser.position();
            }
            // An attribute may hold users' text, which must not become an address.
            Token::Function(name) if name.to_ascii_lowercase().ends_with("image-set") => {
                let known = pieces.len();
                parser.parse_nested_block(|parser| collect(parser, pieces, start))?;
                if pieces[known..].iter().any(|piece| matches!(piece, Piece::Attribute { .. })) {
                    return Err(parser.new_custom_error(()));
                }
            }
            Token::Function(_)
            | Token::ParenthesisBlock
            | Token::SquareBracketBlock
            | Token::CurlyBracketBlock => {
                parser.parse_nested_block(|parser| collect(parser, pieces, start))?;
            }
            _ if token.is_parse_error() => return Err(parser.new_custom_error(())),
            _ => {}
        }
    }
}

fn reference<'i>(parser: &mut Parser<'i, '_>, is_custom: bool) -> Result<Piece, Failure<'i>> {
    let name: Name = (**parser.expect_ident()?).into();
    if name.starts_with("--") != is_custom {
        return Err(parser.new_custom_error(()));
    }
    let has_fallback = parser.try_parse(Parser::expect_comma).is_ok();
    Ok(Piece::Reference {
        name,
        fallback: has_fallback.then(|| Template::read(parser)).transpose()?,
    })
}

fn attribute<'i>(parser: &mut Parser<'i, '_>) -> Result<Piece, Failure<'i>> {
    let name = format!("{ATTRIBUTE_MARK}{}", parser.expect_ident()?).into();
    let kind = parser.parse_until_before(cssparser::Delimiter::Comma, |parser| {
        let start = parser.position();
        while parser.next().is_ok() {}
        AttributeType::parse(parser.slice_from(start)).ok_or_else(|| parser.new_custom_error(()))
    })?;
    let has_fallback = parser.try_parse(Parser::expect_comma).is_ok();
    Ok(Piece::Attribute {
        name,
        kind,
        fallback: has_fallback.then(|| Template::read(parser)).transpose()?,
    })
}
