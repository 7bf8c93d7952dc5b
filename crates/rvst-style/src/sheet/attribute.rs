//! What `attr()` makes of an attribute's text.
//!
//! <https://drafts.csswg.org/css-values-5/#attr-notation>

use super::Registration;
use crate::grammar::{Context, StyleContext};
use crate::syntax::{Token, tokenize, write_string, write_tokens};
use crate::values::Name;

/// Tells the name of an attribute from that of a custom property, where both are looked up.
pub(crate) const ATTRIBUTE_MARK: char = '@';

pub(super) enum AttributeType {
    /// With whether the type was left out.
    Text(bool),
    /// A number, and what to write after it.
    Number(Name),
    Syntax(Registration),
}

fn names_address(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| match token {
        Token::Url(_) => true,
        Token::Function(name, inside) => {
            matches!(&**name, "url" | "src") || name.ends_with("image-set") || names_address(inside)
        }
        Token::Block(_, inside) => names_address(inside),
        _ => false,
    })
}

impl AttributeType {
    pub fn parse(text: &str) -> Option<Self> {
        Some(match &tokenize(text)?[..] {
            [] => Self::Text(true),
            [Token::Ident(word)] if word.eq_ignore_ascii_case("raw-string") => Self::Text(false),
            [Token::Ident(word)] if word.eq_ignore_ascii_case("number") => Self::Number("".into()),
            [Token::Ident(unit)] => Self::Number(unit.clone()),
            [Token::Delim('%')] => Self::Number("%".into()),
            [Token::Function(name, _)] if &**name == "type" => {
                Self::Syntax(Registration::of_syntax(text.split_once('(')?.1.rsplit_once(')')?.0)?)
            }
            _ => return None,
        })
    }

    /// The text as CSS, unless it is not of this type. It never becomes an address.
    pub fn convert(&self, text: &Name) -> Option<Name> {
        match self {
            Self::Text(_) => Some(write_string(text).into()),
            Self::Number(unit) => match &tokenize(text)?[..] {
                number @ [Token::Number(..)] => Some((write_tokens(number) + unit).into()),
                _ => None,
            },
            Self::Syntax(syntax) => {
                (!names_address(&tokenize(text)?)).then_some(())?;
                Context::detached("", |cx| syntax.compute(text, cx)).map(|_| text.clone())
            }
        }
    }

    /// What stands for a missing attribute where there is no fallback.
    pub fn default_value(&self) -> Option<Name> {
        matches!(self, Self::Text(true)).then(|| "\"\"".into())
    }
}

impl StyleContext<'_> {
    pub fn attribute(&self, name: &str) -> Option<Name> {
        let element = self.element?;
        element
            .attribute_named(name)
            .or_else(|| element.attribute_named(&name.to_ascii_lowercase()))
            .map(Name::from)
    }
}
