//! Declarations: shorthands expanded, values checked, and computed already where they can be.

use std::cell::RefCell;
use std::rc::Rc;

use super::Template;
use crate::grammar::{Context, FONT_SIZE_WORDS};
use crate::shorthands::Parts;
use crate::syntax::{Input, Token, scan, tokenize};
use crate::values::{List, Name};
use crate::{Longhand, Property, Slot, Value};

/// The keywords that every property takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CssWideKeyword {
    Initial,
    Inherit,
    Unset,
    Revert,
    RevertLayer,
}

impl CssWideKeyword {
    pub fn parse(text: &str) -> Option<Self> {
        let words = [
            ("initial", Self::Initial),
            ("inherit", Self::Inherit),
            ("unset", Self::Unset),
            ("revert", Self::Revert),
            ("revert-layer", Self::RevertLayer),
        ];
        words.into_iter().find(|each| text.eq_ignore_ascii_case(each.0)).map(|each| each.1)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Target {
    Longhand(crate::Longhands),
    Custom(Name),
}

#[derive(Clone)]
pub(crate) enum Specified {
    CssWideKeyword(CssWideKeyword),
    /// A value that is the same for every element.
    Fixed(Value),
    /// A value that depends on the element, as `2em` does.
    Tokens(List<Token>),
    /// One of the longhands of a value that holds `var()`.
    Pending(Rc<Pending>, usize),
    Custom(Template),
}

#[derive(Clone)]
pub(crate) struct Declaration {
    pub target: Target,
    pub value: Specified,
    pub important: bool,
}

struct Outcome {
    /// The variables that were read, with the values that they had.
    inputs: Vec<(Name, Option<Name>)>,
    /// One for each longhand, unless the text after substitution was invalid.
    values: Option<List<Specified>>,
}

pub(crate) struct Pending {
    property: &'static Property,
    template: Template,
    /// Most elements see the same variables, so the last outcome is kept.
    last: RefCell<Option<Outcome>>,
}

impl Pending {
    /// The value of each longhand, given the values of variables.
    pub fn expand(
        &self,
        look_up: impl Fn(&Name) -> Option<Name>,
        base_url: &str,
    ) -> Option<List<Specified>> {
        let mut last = self.last.borrow_mut();
        last.take_if(|last| last.inputs.iter().any(|(name, value)| look_up(name) != *value));
        let parse = || {
            let mut inputs = Vec::new();
            let text = self.template.substitute(&mut |name| {
                let value = look_up(name);
                inputs.push((name.clone(), value.clone()));
                value
            });
            let values = text.and_then(|text| specify(self.property, scan::trim(&text), base_url));
            Outcome { inputs, values: values.map(List::from) }
        };
        last.get_or_insert_with(parse).values.clone()
    }
}

/// The tokens of each of the property's longhands, if the shorthand's own grammar holds.
pub(crate) fn split(property: &Property, text: &str, cx: &Context) -> Option<Parts> {
    let tokens = tokenize(text).filter(|tokens| !tokens.is_empty())?;
    let Some(shorthand) = property.shorthand else { return Some(vec![tokens]) };
    let mut input = Input(&tokens);
    let parts = (shorthand.form.split)(&mut input, &property.slots, cx)?;
    input.finish(parts)
}

fn specify(property: &Property, text: &str, base_url: &str) -> Option<Vec<Specified>> {
    if let Some(keyword) = CssWideKeyword::parse(text) {
        return Some(vec![Specified::CssWideKeyword(keyword); property.slots.len()]);
    }
    Context::detached(base_url, |cx| {
        let parts = split(property, text, cx)?.into_iter().zip(&property.slots);
        parts.map(|(tokens, slot)| check(slot, tokens, cx)).collect()
    })
}

fn check(slot: &Slot, tokens: Vec<Token>, cx: &Context) -> Option<Specified> {
    let id = slot.longhands[0];
    if tokens.is_empty() {
        return Some(Specified::CssWideKeyword(CssWideKeyword::Initial));
    }
    cx.take_uses();
    let mut input = Input(&tokens);
    let value = id.parse(&mut input, cx).filter(|_| input.is_done())?;
    // The cascade must see a size keyword, because it is smaller in `monospace`.
    let is_size_word =
        id == Longhand::font_size && Input(&tokens).choose(FONT_SIZE_WORDS).is_some();
    let is_fixed = cx.take_uses().is_empty() && !is_size_word && slot.longhands == [id; 6];
    Some(if is_fixed { Specified::Fixed(value) } else { Specified::Tokens(tokens.into()) })
}

/// What `name: text` declares, unless it is invalid or unknown.
pub(crate) fn declare(
    name: &str,
    text: &str,
    important: bool,
    base_url: &str,
) -> Option<Vec<Declaration>> {
    if name.starts_with("--") {
        let target = Target::Custom(match &tokenize(name)?[..] {
            [Token::Ident(name)] if name.len() > 2 => name.clone(),
            _ => return None,
        });
        let value = CssWideKeyword::parse(text)
            .map(Specified::CssWideKeyword)
            .or_else(|| Template::parse(text).map(Specified::Custom))?;
        return Some(vec![Declaration { target, value, important }]);
    }
    let property = Property::named(name)?;
    let values = match Template::with_references(text) {
        Some(template) => {
            let pending = Rc::new(Pending { property, template, last: RefCell::default() });
            (0..property.slots.len())
                .map(|index| Specified::Pending(pending.clone(), index))
                .collect()
        }
        None => specify(property, text, base_url)?,
    };
    let targets = property.slots.iter().map(|slot| Target::Longhand(slot.longhands));
    Some(
        targets
            .zip(values)
            .map(|(target, value)| Declaration { target, value, important })
            .collect(),
    )
}
