//! Decodes an op buffer, trusting nothing in it.

use super::Op;
use crate::NodeId;

/// Why a buffer could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// No op has this code.
    #[error("unknown op code {0}")]
    UnknownOp(u32),
    /// The words or the text ran out in the middle of an op.
    #[error("the op buffer ends in the middle of an op")]
    Truncated,
    /// Zero stood where a node was needed.
    #[error("an op names no node where it needs one")]
    MissingNode,
}

/// Yields the ops of one flush.
pub struct Reader<'a> {
    words: &'a [u32],
    text: &'a str,
    /// The last string ended inside a surrogate pair, whose other half starts the next.
    split_pair: bool,
}

impl<'a> Reader<'a> {
    /// Starts at the first op. Lone surrogates in `text` must have become U+FFFD.
    pub fn new(words: &'a [u32], text: &'a str) -> Self {
        Self { words, text, split_pair: false }
    }

    /// The length in bytes of the next `units` UTF-16 units.
    fn measure(&mut self, mut units: usize) -> Option<usize> {
        if self.split_pair && units > 0 {
            self.split_pair = false;
            units -= 1;
        }
        if self.text.as_bytes().get(..units)?.is_ascii() {
            return Some(units);
        }
        let mut counted = 0;
        let mut characters = self.text.chars();
        while counted < units {
            counted += characters.next()?.len_utf16();
        }
        self.split_pair = counted > units;
        Some(self.text.len() - characters.as_str().len())
    }
}

impl<'a> Iterator for Reader<'a> {
    type Item = Result<Op<'a>, DecodeError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let code = u32::read(self).ok()?;
        Some(Op::read(code, self).inspect_err(|_| self.words = &[]))
    }
}

pub(super) trait Field<'a>: Sized {
    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeError>;
}

impl Field<'_> for u32 {
    #[inline]
    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        reader.words.split_off_first().copied().ok_or(DecodeError::Truncated)
    }
}

impl Field<'_> for Option<NodeId> {
    #[inline]
    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        u32::read(reader).map(NodeId::new)
    }
}

impl Field<'_> for NodeId {
    #[inline]
    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeError> {
        NodeId::new(u32::read(reader)?).ok_or(DecodeError::MissingNode)
    }
}

impl<'a> Field<'a> for &'a [u32] {
    #[inline]
    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeError> {
        let count = u32::read(reader)? as usize;
        reader.words.split_off(..count).ok_or(DecodeError::Truncated)
    }
}

impl<'a> Field<'a> for &'a str {
    #[inline]
    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeError> {
        let units = u32::read(reader)? as usize;
        let bytes = reader.measure(units).ok_or(DecodeError::Truncated)?;
        let (text, rest) = reader.text.split_at(bytes);
        reader.text = rest;
        Ok(text)
    }
}
