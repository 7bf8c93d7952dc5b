//! A block of declarations that script reads and edits, as `element.style` is.

use std::fmt;

use super::functions::normalize;
use crate::grammar::Context;
use crate::sheet::{CssWideKeyword, Template, declare, rejection_reason, split};
use crate::syntax::scan::{self, Item};
use crate::syntax::{Input, Token, tokenize, write_tokens};
use crate::{ComputedStyle, Longhand, Property, Slot};

/// A shorthand stays whole until one of its longhands is changed.
struct Entry {
    name: String,
    property: Option<&'static Property>,
    value: String,
    important: bool,
}

/// The valid declarations of a block. It displays as its `cssText`.
#[derive(Default)]
pub struct Declarations {
    entries: Vec<Entry>,
    /// Why declarations were dropped or refused, for the developer to read.
    pub complaints: Vec<String>,
}

fn is_opaque(value: &str) -> bool {
    CssWideKeyword::parse(value).is_some() || Template::with_references(value).is_some()
}

/// Writes a longhand's tokens as a browser would: `0px` for `0`, and `rgb()` for old colours.
fn write_specified(id: Longhand, tokens: &[Token], cx: &Context) -> String {
    let is_length = || id.parse(&mut Input(&[Token::Number(1.0, Some(1))]), cx).is_none();
    let normal = |token: &Token| match token {
        Token::Number(0.0, _) if is_length() => Token::Dimension(0.0, "px".into()),
        Token::Ident(word) if word.bytes().any(|byte| byte.is_ascii_uppercase()) => {
            let parse = |token: &Token| id.parse(&mut Input(std::slice::from_ref(token)), cx);
            let lower = Token::word(&word.to_ascii_lowercase());
            if parse(token).is_some_and(|value| Some(value) == parse(&lower)) {
                lower
            } else {
                token.clone()
            }
        }
        Token::Hash(_) | Token::Function(..) => normalize(token, cx),
        _ => token.clone(),
    };
    write_tokens(&tokens.iter().map(normal).collect::<Vec<_>>())
}

/// Whether a shorthand gives each of its longhands a value, as `margin` and `flex` always do.
fn is_written_in_full(property: &Property, tokens: &[Token]) -> bool {
    let parts = Context::detached("", |cx| {
        (property.shorthand?.form.split)(&mut Input(tokens), &property.slots, cx)
    });
    parts.is_some_and(|parts| parts.iter().all(|part| !part.is_empty()))
        && !tokens.iter().any(|it| matches!(it, Token::Text(_)))
}

impl Entry {
    fn new(name: &str, value: &str, important: bool) -> Option<Self> {
        declare(name, value, important, "")?;
        let property = Property::named(name);
        let mut entry = Self {
            name: property.map_or(name, |it| &it.name).into(),
            property,
            value: value.into(),
            important,
        };
        if let Some(property) = property.filter(|_| !is_opaque(value)) {
            let tokens = tokenize(value)?;
            entry.value = match property.shorthand {
                Some(shorthand) if is_written_in_full(property, &tokens) => {
                    (shorthand.form.join)(&entry.parts()?)
                }
                // A zero is not known to be a length here, so only colours are rewritten.
                Some(_) => {
                    Context::detached("", |cx| write_specified(Longhand::opacity, &tokens, cx))
                }
                None => entry.parts()?.pop()?,
            };
        }
        // A value that is left open would swallow the declarations after it.
        (scan::find(&format!("{};", entry.value), b";") == entry.value.len()).then_some(entry)
    }

    fn slots(&self) -> &'static [Slot] {
        self.property.map_or(&[], |property| &property.slots)
    }

    /// The value of each longhand. A shorthand that holds `var()` has none yet.
    fn parts(&self) -> Option<Vec<String>> {
        if is_opaque(&self.value) {
            let is_known = self.slots().len() == 1 || CssWideKeyword::parse(&self.value).is_some();
            return is_known.then(|| vec![self.value.clone(); self.slots().len()]);
        }
        Context::detached("", |cx| {
            let write = |(tokens, slot): (Vec<Token>, &Slot)| match &tokens[..] {
                [] => ComputedStyle::initial().get(slot.longhands[0]).write(),
                tokens => write_specified(slot.longhands[0], tokens, cx),
            };
            Some(
                split(self.property?, &self.value, cx)?
                    .into_iter()
                    .zip(self.slots())
                    .map(write)
                    .collect(),
            )
        })
    }

    fn overlaps(&self, slots: &[Slot]) -> bool {
        self.slots().iter().any(|slot| slots.contains(slot))
    }

    /// What is left of it without these longhands.
    fn without(self, slots: &[Slot]) -> Vec<Self> {
        if self.slots().iter().all(|slot| slots.contains(slot)) {
            return Vec::new();
        }
        let Some(parts) = self.parts() else { return vec![self] };
        let kept = self.slots().iter().zip(parts).filter(|(slot, _)| !slots.contains(slot));
        let longhand = |(slot, value): (&Slot, String)| Self {
            name: slot.name.clone(),
            property: Property::named(&slot.name),
            value,
            important: self.important,
        };
        kept.map(longhand).collect()
    }
}

impl Declarations {
    /// Reads a block, and drops what is invalid.
    pub fn parse(text: &str) -> Self {
        let mut block = Self::default();
        for item in scan::items(text, false) {
            let Item::Declaration { name, value, important } = item else { continue };
            let Some(entry) = Entry::new(name, value, important) else {
                block.complaints.extend(rejection_reason(name, value));
                continue;
            };
            if important
                || !block.entries.iter().any(|other| other.important && other.name == entry.name)
            {
                block.entries.retain(|other| other.name != entry.name);
                let property = entry.property;
                block.entries.push(entry);
                block.merge_around(property);
            }
        }
        block
    }

    /// Joins the entries around a new one into the largest shorthand that says the same.
    ///
    /// <https://drafts.csswg.org/cssom/#serialize-a-css-declaration-block>
    fn merge_around(&mut self, added: Option<&'static Property>) {
        let Some(added) = added.filter(|_| self.entries.len() > 1) else { return };
        let Some((shorthand, first, entry)) = added.enclosing().find_map(|shorthand| {
            let (first, entry) = self.as_shorthand(shorthand)?;
            Some((shorthand, first, entry))
        }) else {
            return;
        };
        self.entries.retain(|each| !each.overlaps(&shorthand.slots));
        self.entries.insert(first, entry);
    }

    /// The one entry that several come to, and the place of the first.
    fn as_shorthand(&self, shorthand: &Property) -> Option<(usize, Entry)> {
        let slots = &shorthand.slots;
        let is_set = |slot| self.entries.iter().any(|entry| entry.slots().contains(slot));
        slots.iter().all(is_set).then_some(())?;
        let first = self.entries.iter().position(|entry| entry.overlaps(slots))?;
        let last = self.entries.iter().rposition(|entry| entry.overlaps(slots))?;
        // Neither part of a larger shorthand nor a logical twin in between may change its place.
        let is_twin = |slot: &Slot| {
            slots.iter().any(|own| {
                own.longhands.contains(&slot.longhands[0])
                    || slot.longhands.contains(&own.longhands[0])
            })
        };
        let is_in_the_way = |entry: &Entry| {
            !entry.slots().iter().all(|slot| slots.contains(slot))
                && entry.slots().iter().any(is_twin)
        };
        (first < last && !self.entries[first..=last].iter().any(is_in_the_way)).then_some(())?;
        let (value, important) = self.get(&shorthand.name).filter(|it| !it.0.is_empty())?;
        let entry = Entry::new(&shorthand.name, &value, important)?;
        let own = slots.iter().map(|slot| Some(self.get(&slot.name)?.0));
        (entry.parts()? == own.collect::<Option<Vec<_>>>()?).then_some((first, entry))
    }

    /// The names of the longhands and custom properties that it sets.
    pub fn names(&self) -> Vec<&str> {
        let mut seen = rustc_hash::FxHashSet::default();
        let all = self.entries.iter().flat_map(|entry| {
            let custom = entry.property.is_none().then_some(&*entry.name);
            entry.slots().iter().map(|slot| &*slot.name).chain(custom)
        });
        all.filter(|name| seen.insert(*name)).collect()
    }

    /// The entry that decides a longhand, by its position.
    fn winner(&self, slot: &Slot) -> Option<usize> {
        (0..self.entries.len())
            .filter(|&at| self.entries[at].slots().contains(slot))
            .max_by_key(|&at| self.entries[at].important)
    }

    /// A property's value and whether it is important; none unless all of it is set.
    pub fn get(&self, name: &str) -> Option<(String, bool)> {
        let Some(property) = Property::named(name) else {
            return self
                .entries
                .iter()
                .find(|entry| entry.name == name)
                .map(|entry| (entry.value.clone(), entry.important));
        };
        let winners =
            property.slots.iter().map(|slot| self.winner(slot)).collect::<Option<Vec<_>>>()?;
        let first = &self.entries[winners[0]];
        if first.name == property.name && winners.iter().all(|&at| at == winners[0]) {
            return Some((first.value.clone(), first.important));
        }
        let part = |(slot, at): (&Slot, usize)| {
            let entry =
                Some(&self.entries[at]).filter(|entry| entry.important == first.important)?;
            entry.parts()?.into_iter().nth(entry.slots().iter().position(|each| each == slot)?)
        };
        let mut parts = property.slots.iter().zip(winners).map(part).collect::<Option<Vec<_>>>()?;
        let value = match property.shorthand {
            Some(shorthand) if !parts.iter().any(|part| is_opaque(part)) => {
                (shorthand.form.join)(&parts)
            }
            _ => parts.pop().filter(|last| parts.iter().all(|part| part == last))?,
        };
        Some((value, first.important))
    }

    /// Sets a property, or with an empty value removes it. Returns whether the value was valid.
    pub fn set(&mut self, name: &str, value: &str, important: bool) -> bool {
        let entry = match value {
            "" => None,
            _ => Entry::new(name, scan::trim(value), important),
        };
        if entry.is_none() && !value.is_empty() {
            self.complaints.extend(rejection_reason(name, value));
            return false;
        }
        let property = Property::named(name);
        let (name, slots) = property.map_or((name, &[][..]), |it| (&*it.name, &it.slots[..]));
        let (mut place, mut has_split) = (None, false);
        for old in std::mem::take(&mut self.entries) {
            if old.name == name {
                place = Some(self.entries.len());
            } else if old.overlaps(slots) {
                (place, has_split) = (None, true);
                self.entries.extend(old.without(slots));
            } else {
                // A logical property must still lose to the physical one that is set after it.
                let shares = |slot: &Slot| {
                    slots.iter().any(|own| own.longhands.contains(&slot.longhands[0]))
                };
                place = place.filter(|_| !old.slots().iter().any(shares));
                self.entries.push(old);
            }
        }
        let place = place.unwrap_or(self.entries.len());
        self.entries.splice(place..place, entry);
        if has_split {
            // What is left of a shorthand may be declared elsewhere too.
            self.entries = Self::parse(&self.to_string()).entries;
        } else if !value.is_empty() {
            self.merge_around(property);
        }
        true
    }
}

impl fmt::Display for Declarations {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (index, Entry { name, value, important, .. }) in self.entries.iter().enumerate() {
            let (gap, end) =
                (if index > 0 { " " } else { "" }, if *important { " !important;" } else { ";" });
            [gap, name, ": ", value, end].into_iter().try_for_each(|part| out.write_str(part))?;
        }
        Ok(())
    }
}
