//! Picks the declaration that wins for each property.
//!
//! <https://drafts.csswg.org/css-cascade-5/#cascade-sort>

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::rules::{Level, Matched};
use crate::sheet::{CssWideKeyword, Declaration, Specified, Target};
use crate::values::Name;
use crate::{Longhand, Pseudo};

/// A declaration, with where it is from.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub declaration: &'a Declaration,
    pub from: &'a Matched,
}

/// The declarations for an element or one of its pseudo-elements, strongest first.
pub(crate) struct SortedDeclarations<'a>(Vec<Entry<'a>>);

/// How far the search for one property has come.
#[derive(Clone, Copy, Default)]
enum Search {
    #[default]
    Open,
    /// `revert` or `revert-layer` has ruled out this level and those above it.
    Below(Level),
    Done,
}

impl Search {
    /// Whether the entry wins.
    fn offer(&mut self, entry: &Entry) -> bool {
        let level = entry.from.level;
        match *self {
            Self::Done => return false,
            Self::Below(limit) if level >= limit => return false,
            _ => {}
        }
        *self = match entry.declaration.value {
            Specified::CssWideKeyword(CssWideKeyword::Revert) => {
                Self::Below(Level { context: level.context.min(Level::USER_AGENT + 1), layer: 0 })
            }
            Specified::CssWideKeyword(CssWideKeyword::RevertLayer) => Self::Below(level),
            _ => Self::Done,
        };
        matches!(self, Self::Done)
    }
}

impl<'a> SortedDeclarations<'a> {
    pub fn new(matched: &'a [Matched], pseudo: Option<Pseudo>, with_starting: bool) -> Self {
        let blocks = || {
            matched
                .iter()
                .rev()
                .filter(move |each| each.is_for(pseudo) && (with_starting || !each.is_starting))
        };
        let entries = |from: &'a Matched, important: bool| {
            let declarations = from
                .block
                .declarations()
                .iter()
                .rev()
                .filter(move |each| each.important == important);
            declarations.map(move |declaration| Entry { declaration, from })
        };
        // Importance reverses the order of trees and of layers, but `style` stays strongest.
        let mut important: Vec<_> = blocks().filter(|each| each.block.has_important()).collect();
        important.sort_by_key(|each| {
            (each.level.context, Reverse(each.level.layer == Level::INLINE), each.level.layer)
        });
        let important = important.into_iter().flat_map(|from| entries(from, true));
        Self(important.chain(blocks().flat_map(|from| entries(from, false))).collect())
    }

    pub fn customs(&self) -> FxHashMap<&'a Name, Entry<'a>> {
        let mut searches = FxHashMap::<&Name, Search>::default();
        let won = self.0.iter().filter_map(|entry| match &entry.declaration.target {
            Target::Custom(name) => {
                searches.entry(name).or_default().offer(entry).then_some((name, *entry))
            }
            Target::Longhand(_) => None,
        });
        won.collect()
    }

    /// Whether a presentational hint for this longhand would win.
    pub fn leaves_to_hints(&self, id: Longhand, flow: usize) -> bool {
        let mut search = Search::Open;
        for entry in &self.0 {
            if matches!(entry.declaration.target, Target::Longhand(ids) if ids[flow] == id) {
                search.offer(entry);
            }
        }
        match search {
            Search::Open => true,
            Search::Below(limit) => limit.context > Level::HINTS,
            Search::Done => false,
        }
    }

    /// The winner for each longhand that has one, in the order of the longhands. `flow` is the index of
    /// the writing direction.
    pub fn longhands(&self, flow: usize) -> Vec<(Longhand, Entry<'a>)> {
        let mut searches = [Search::Open; Longhand::ALL.len()];
        let won = self.0.iter().filter_map(|entry| {
            let Target::Longhand(ids) = entry.declaration.target else { return None };
            let id = ids[flow];
            searches[id as usize].offer(entry).then_some((id, *entry))
        });
        let mut won: Vec<_> = won.collect();
        won.sort_unstable_by_key(|each| each.0);
        won
    }
}
