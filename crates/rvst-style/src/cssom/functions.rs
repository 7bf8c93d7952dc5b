//! Writes a specified colour or function as a browser reads it back.
//!
//! <https://drafts.csswg.org/cssom/#serialize-a-css-component-value>

use crate::grammar::{Context, Grammar};
use crate::syntax::{Input, Token, tokenize};
use crate::values::Color;

/// The unit that a bare zero has as the argument at this place of a function.
fn unit_of_zero(function: &str, place: usize) -> Option<&'static str> {
    let is_any = |names: &[&str]| names.iter().any(|name| function.starts_with(name));
    let lengths = [
        "translate",
        "perspective",
        "blur",
        "drop-shadow",
        "inset",
        "circle",
        "ellipse",
        "polygon",
        "rect",
        "xywh",
        "minmax",
        "fit-content",
        "repeat",
    ];
    match function {
        "rotate3d" => (place > 5).then_some("deg"),
        _ if function.ends_with("conic-gradient") => Some("deg"),
        _ if function.ends_with("linear-gradient") && place == 0 => Some("deg"),
        _ if is_any(&["rotate", "skew", "hue-rotate"]) => Some("deg"),
        _ => (is_any(&lengths) || function.ends_with("gradient")).then_some("px"),
    }
}

pub(super) fn normalize(token: &Token, cx: &Context) -> Token {
    cx.take_uses();
    let color = Input(std::slice::from_ref(token)).only::<Color>(cx);
    let is_plain = cx.take_uses().is_empty();
    match (token, color) {
        (_, Some(color @ Color::Absolute(absolute))) if is_plain && absolute.legacy => {
            tokenize(&Color::write(&color)).and_then(|mut it| it.pop()).unwrap_or(token.clone())
        }
        (Token::Function(name, arguments), None) => {
            let argument = |(place, argument): (usize, &Token)| match argument {
                Token::Number(0.0, _) => unit_of_zero(name, place)
                    .map_or(argument.clone(), |unit| Token::Dimension(0.0, unit.into())),
                Token::Hash(_) | Token::Function(..) => normalize(argument, cx),
                _ => argument.clone(),
            };
            let name = match name.strip_suffix(['x', 'y', 'z']) {
                Some(stem @ ("translate" | "scale" | "rotate" | "skew")) => {
                    (stem.to_owned() + &name[stem.len()..].to_ascii_uppercase()).into()
                }
                _ => name.clone(),
            };
            Token::Function(name, arguments.iter().enumerate().map(argument).collect())
        }
        _ => token.clone(),
    }
}
