//! The declarations that are valid, and that cascade, but that do not do all that they ask for.
//!
//! `CSS.supports` and `@supports` deny them, so that a page's fallback applies, and the diagnostics
//! name them. <https://drafts.csswg.org/css-conditional-3/#support-definition>

use rvst_core::Medium;

use super::{Longhand, Property, Value};
use crate::grammar::Context;
use crate::sheet::{CssWideKeyword, split};
use crate::syntax::{Input, Token};
use crate::values::*;

const DECIMAL: &str = "it counts in decimal";

/// What happens in place of a valid declaration, unless it is honoured in full.
pub(crate) fn shortfall(name: &str, text: &str) -> Option<&'static str> {
    let property = Property::named(name)?;
    if let [slot] = &property.slots[..]
        && let Some(instead) = of_property(slot.longhands[0])
    {
        return Some(instead);
    }
    CssWideKeyword::parse(text).is_none().then_some(())?;
    Context::detached("", |cx| {
        split(property, text, cx)?.iter().zip(&property.slots).find_map(|(tokens, slot)| {
            of_value(&slot.longhands[0].parse(&mut Input(tokens), cx)?, tokens)
        })
    })
}

fn of_property(id: Longhand) -> Option<&'static str> {
    Some(match id {
        Longhand::box_shadow
        | Longhand::text_shadow
        | Longhand::filter
        | Longhand::backdrop_filter
        | Longhand::perspective
        | Longhand::writing_mode
        | Longhand::initial_letter
        | Longhand::text_emphasis_style
        | Longhand::zoom
        | Longhand::rotate
        | Longhand::scale
            if Medium::is_terminal() =>
        {
            "a terminal cannot draw it"
        }
        _ => return None,
    })
}

/// The tokens show what the grammar has read and passed over.
fn of_value(value: &Value, tokens: &[Token]) -> Option<&'static str> {
    let has_word = |word| tokens.chunks(1).any(|token| Input(token).word(word));

    let counts_otherwise = |token: &Token| match token {
        Token::Function(name, inside) if name.starts_with("counter") => {
            inside.len() > 1 && inside.last().is_some_and(is_unknown_counter_style)
        }
        _ => false,
    };
    Some(match value {
        Value::contain_intrinsic_width(_) | Value::contain_intrinsic_height(_)
            if has_word("auto") =>
        {
            "the last size is not remembered"
        }
        Value::hyphens(Hyphens::Auto) => "words break only at soft hyphens",
        Value::text_wrap_style(TextWrapStyle::Pretty) => "lines break as usual",

        Value::cursor(_) if tokens.len() > 1 => "the keyword is used, and not the image",
        Value::list_style_type(_) if tokens.iter().any(is_unknown_counter_style) => DECIMAL,
        Value::content(_) if tokens.iter().any(counts_otherwise) => DECIMAL,
        _ => return None,
    })
}

/// The predefined styles that spell numbers out by rules of their own.
fn is_unknown_counter_style(token: &Token) -> bool {
    let starts = [
        "simp-chinese-",
        "trad-chinese-",
        "japanese-",
        "korean-",
        "cjk-ideographic",
        "ethiopic-numeric",
    ];
    matches!(token, Token::Ident(name) if starts.iter().any(|start| name.starts_with(start)))
}
