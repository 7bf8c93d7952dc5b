//! Numbers the arguments of pseudo-elements, so that a pseudo-element stays a small value.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Pseudo;

pub(super) fn names() -> MutexGuard<'static, Vec<Box<str>>> {
    static NAMES: Mutex<Vec<Box<str>>> = Mutex::new(Vec::new());
    NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn name_of(number: u16) -> Box<str> {
    names()[usize::from(number)].clone()
}

/// None once the numbers have run out.
pub(super) fn number_of(name: &str) -> Option<u16> {
    let mut names = names();
    let index = names.iter().position(|each| **each == *name).unwrap_or(names.len());
    let number = u16::try_from(index).ok()?;
    if index == names.len() {
        names.push(name.into());
    }
    Some(number)
}

impl Pseudo {
    /// `::highlight(name)`, unless the numbers have run out.
    pub(super) fn highlight(name: &str) -> Option<Self> {
        number_of(name).map(Self::Highlight)
    }

    /// `::highlight(name)`, if any selector has named it.
    pub fn known_highlight(name: &str) -> Option<Self> {
        names().iter().position(|each| **each == *name).map(|index| Self::Highlight(index as u16))
    }
}
