//! The text that rules come from, and positions in it.

use std::ops::Range;
use std::rc::Rc;

use serde::Serialize;

use crate::values::Name;

/// Something in a sheet that is not honoured.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Diagnostic {
    /// What was dropped, and why.
    pub message: String,
    /// The address of the sheet or of the document that holds it, or `style attribute`.
    pub url: String,
    /// Counted from one.
    pub line: usize,
    /// Counted from one, in UTF-16 units as source maps do.
    pub column: usize,
}

pub(crate) struct Source {
    pub text: Name,
    /// What relative addresses are resolved against.
    pub url: Name,
}

impl Source {
    pub fn new(text: impl Into<Name>, url: &Name) -> Rc<Self> {
        Rc::new(Self { text: text.into(), url: url.clone() })
    }

    /// Where a slice of the text lies.
    pub fn range_of(&self, slice: &str) -> Range<usize> {
        let start = slice.as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        start..start + slice.len()
    }

    /// Turns offsets into lines and columns, in one pass over the text.
    pub fn locate(&self, mut messages: Vec<(usize, String)>) -> Vec<Diagnostic> {
        messages.sort_by_key(|each| each.0);
        let (mut reached, mut line, mut column) = (0, 1, 1);
        let place = |(offset, message)| {
            for character in self.text.get(reached..offset).unwrap_or("").chars() {
                (line, column) = if character == '\n' {
                    (line + 1, 1)
                } else {
                    (line, column + character.len_utf16())
                };
            }
            reached = offset;
            Diagnostic { message, url: self.url.to_string(), line, column }
        };
        messages.into_iter().map(place).collect()
    }
}

/// A piece of CSS for a message: on one line, and not too long.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut characters = text.chars().map(|each| if each.is_control() { ' ' } else { each });
    let start: String = characters.by_ref().take(LONGEST).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
