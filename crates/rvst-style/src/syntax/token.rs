//! The tokens of a value, and how they and plain numbers are written back as text.

use cssparser::{ParseError, Parser, ParserInput, Token as Raw};

use super::MAX_NESTING;
use crate::values::{List, Name};

/// A component value. White space is gone; units and the names of functions are in lower case.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Ident(Name),
    Function(Name, List<Token>),
    /// The opening bracket, and what it holds.
    Block(char, List<Token>),
    /// The value, and the same again if it was written as an integer.
    Number(f32, Option<i32>),
    /// A fraction: `50%` is 0.5.
    Percent(f32),
    Dimension(f32, Name),
    Hash(Name),
    Text(Name),
    Url(Name),
    Delim(char),
}

impl Token {
    pub(crate) fn word(word: &str) -> Self {
        Self::Ident(word.into())
    }
}

/// The tokens of the text, unless it is malformed or nested too deeply.
pub(crate) fn tokenize(text: &str) -> Option<Vec<Token>> {
    read(&mut Parser::new(&mut ParserInput::new(text)), 0)
}

fn read(parser: &mut Parser, depth: usize) -> Option<Vec<Token>> {
    let inside = |parser: &mut Parser| -> Option<List<Token>> {
        let nested = parser.parse_nested_block(|parser| {
            let tokens = if depth < MAX_NESTING { read(parser, depth + 1) } else { None };
            tokens.ok_or_else(|| -> ParseError<()> { parser.new_custom_error(()) })
        });
        Some(nested.ok()?.into())
    };
    let mut tokens = Vec::new();
    while let Ok(raw) = parser.next().cloned() {
        tokens.push(match raw {
            Raw::Ident(name) => Token::word(&name),
            Raw::Function(name) => Token::Function(lower(&name), inside(parser)?),
            Raw::ParenthesisBlock => Token::Block('(', inside(parser)?),
            Raw::SquareBracketBlock => Token::Block('[', inside(parser)?),
            Raw::Number { value, int_value, .. } => Token::Number(value, int_value),
            Raw::Percentage { unit_value, .. } => Token::Percent(unit_value),
            Raw::Dimension { value, unit, .. } => Token::Dimension(value, lower(&unit)),
            Raw::Hash(name) | Raw::IDHash(name) => Token::Hash((*name).into()),
            Raw::QuotedString(text) => Token::Text((*text).into()),
            Raw::UnquotedUrl(url) => Token::Url((*url).into()),
            Raw::Delim(character) => Token::Delim(character),
            Raw::Comma => Token::Delim(','),
            Raw::Colon => Token::Delim(':'),
            _ => return None,
        });
    }
    Some(tokens)
}

fn lower(name: &str) -> Name {
    match name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        true => name.to_ascii_lowercase().into(),
        false => name.into(),
    }
}

/// The tokens as text, with the spacing that the CSSOM gives them.
pub(crate) fn write_tokens(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if !text.is_empty() && *token != Token::Delim(',') {
            text.push(' ');
        }
        text += &match token {
            Token::Ident(name) => write_ident(name),
            Token::Function(name, inside) => format!("{name}({})", write_tokens(inside)),
            Token::Block('(', inside) => format!("({})", write_tokens(inside)),
            Token::Block(_, inside) => format!("[{}]", write_tokens(inside)),
            Token::Number(_, Some(integer)) => integer.to_string(),
            Token::Number(value, None) => write_specified_number(*value),
            Token::Percent(fraction) => write_percent(*fraction),
            Token::Dimension(value, unit) => write_specified_number(*value) + unit,
            Token::Hash(name) => format!("#{name}"),
            Token::Text(text) => write_string(text),
            Token::Url(url) => write_url(url),
            Token::Delim(character) => character.to_string(),
        };
    }
    text
}

/// An inline style is kept as this text, so a large length keeps the digits that can be seen.
fn write_specified_number(value: f32) -> String {
    if (1e5..1e9).contains(&value.abs()) { value.to_string() } else { write_number(value) }
}

/// A number to six significant digits.
pub(crate) fn write_number(value: f32) -> String {
    if value.abs() < 1e-7 || value.is_nan() {
        return "0".into();
    }
    let value = value.clamp(f32::MIN, f32::MAX);
    if value.fract() == 0.0 && value.abs() < 1e6 {
        return (value as i32).to_string();
    }
    let scientific = format!("{value:.5e}");
    match scientific.split_once('e') {
        Some((digits, power)) if value.abs() >= 1e6 => {
            format!("{}e+{power:0>2}", digits.trim_end_matches('0').trim_end_matches('.'))
        }
        _ => scientific.parse::<f64>().unwrap_or_default().to_string(),
    }
}

/// A length in pixels, as `getComputedStyle` writes it.
pub fn write_px(length: f32) -> String {
    write_number(length) + "px"
}

pub(crate) fn write_percent(fraction: f32) -> String {
    write_number(fraction * 100.0) + "%"
}

pub(crate) fn write_ident(name: &str) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    let _ = cssparser::serialize_identifier(name, &mut text);
    text
}

pub(crate) fn write_string(content: &str) -> String {
    let mut text = String::new();
    let _ = cssparser::serialize_string(content, &mut text);
    text
}

pub(crate) fn write_url(url: &str) -> String {
    format!("url({})", write_string(url))
}

/// Writes each item, with a separator between them.
pub(crate) fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    write: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(separator)
}
