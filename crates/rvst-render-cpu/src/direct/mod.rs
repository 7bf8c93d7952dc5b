//! Text and small shapes of one colour, drawn straight into pixels without Vello.

pub(crate) mod coverage;
pub(crate) mod glyphs;
pub(crate) mod ink;
pub(crate) mod masks;
