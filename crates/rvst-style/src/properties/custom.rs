//! The custom properties of an element.

/// The values of `--*` properties.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CustomProperties {}

impl CustomProperties {
    pub(crate) fn inherited(&self) -> Self {
        self.clone()
    }
}
