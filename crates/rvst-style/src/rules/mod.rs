//! The rules in force: which sheets there are, their index, and which rules an element matches.

mod ancestors;
mod hints;
mod index;
mod layers;
mod matcher;
mod scope_rules;
mod scopes;
mod sharing;
mod sheet_cache;
mod sheet_sets;
mod user_agent;

pub(crate) use index::Index;
pub(crate) use matcher::{Interner, Level, Matched, Matcher};
pub(crate) use scopes::{NewRules, Scopes};
