//! Initial letters, emphasis marks and justification.

use super::*;
use crate::syntax::*;
use crate::values::*;

impl Grammar for InitialLetter {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        const WORDS: [(&str, bool); 2] = [("drop", false), ("raise", true)];
        let first = input.choose(&WORDS);
        let size = input.parse::<Number>(cx).filter(|&size| size >= 1.0)?;
        let sink = match first.or_else(|| input.choose(&WORDS)) {
            Some(true) => 1,
            Some(false) => size as i32,
            None => input.parse::<Count>(cx).unwrap_or(size as i32),
        };
        Some(Self { size, sink })
    }

    fn write(&Self { size, sink }: &Self) -> String {
        let text = write_number(size);
        if sink == size as i32 { text } else { format!("{text} {sink}") }
    }
}

impl Grammar for Emphasis {
    type Value = Self;

    fn parse(input: &mut Input, _: &Context) -> Option<Self> {
        const FILLS: [(&str, bool); 2] = [("filled", false), ("open", true)];
        if let Some(text) = input.text() {
            return Some(Self::Text(text.clone()));
        }
        let (first, shape) = (input.choose(&FILLS), input.keyword());
        let is_open = first.or_else(|| input.choose(&FILLS));
        (is_open.is_some() || shape.is_some())
            .then_some(Self::Shape { shape, is_open: is_open == Some(true) })
    }

    fn write(value: &Self) -> String {
        match *value {
            Self::Text(ref text) => write_string(text),
            Self::Shape { shape: Some(shape), is_open: true } => format!("open {}", shape.as_str()),
            Self::Shape { shape: Some(shape), .. } => shape.as_str().into(),
            Self::Shape { is_open, .. } => if is_open { "open" } else { "filled" }.into(),
        }
    }
}

reads!(EmphasisSide as Words<EmphasisPosition>: |input, cx| {
    use EmphasisPosition as Side;
    // Right is what is meant where neither side is named.
    let given = input.parse::<Words<Side>>(cx)?;
    let is_valid = given.contains(Side::OVER) != given.contains(Side::UNDER)
        && !given.contains(Side::LEFT | Side::RIGHT);
    is_valid.then_some(given - Side::RIGHT)
});

reads!(Justification as Word<TextJustify>: |input, _| {
    input.keyword().or_else(|| input.choose(&[("distribute", TextJustify::InterCharacter)]))
});
