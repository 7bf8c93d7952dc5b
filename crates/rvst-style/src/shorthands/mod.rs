//! Shorthands, which deal their tokens out to their longhands and are written back from them.

mod grid;
mod layers;
mod list;
mod simple;
mod special;

pub(crate) use list::SHORTHANDS;

use crate::Slot;
use crate::grammar::Context;
use crate::syntax::{Input, Token};

/// The tokens of each longhand. One that has none takes its initial value.
pub(crate) type Parts = Vec<Vec<Token>>;

/// One way of reading and writing a shorthand.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    pub split: fn(&mut Input, &[Slot], &Context) -> Option<Parts>,
    /// Writes the shorthand from the text of its longhands; nothing if it cannot express them.
    pub join: fn(&[String]) -> String,
}

pub(crate) struct Shorthand {
    pub name: &'static str,
    /// Names with spaces between them. An earlier shorthand stands for its longhands.
    pub longhands: &'static str,
    pub form: Form,
}

/// Takes the tokens that make a value for the slot.
fn take(input: &mut Input, slot: &Slot, cx: &Context) -> Option<Vec<Token>> {
    input.span(|input| slot.longhands[0].parse(input, cx)).map(<[Token]>::to_vec)
}

fn word(text: &str) -> Vec<Token> {
    vec![Token::word(text)]
}
