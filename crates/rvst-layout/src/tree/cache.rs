//! What a box was asked and what it answered.

#[derive(Default)]
pub(crate) struct Cache;
