//! A run of declarations, which is parsed when it first applies to an element.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::source::excerpt;
use super::{Declaration, Source, Target, declare};
use crate::syntax::scan::{self, Item};
use crate::{Longhand, Property, has_no_effect, shortfall};

pub(crate) struct Block {
    pub source: Rc<Source>,
    /// Where its selector lies in the source.
    pub prelude: Range<usize>,
    body: Range<usize>,
    parsed: OnceCell<Parsed>,
}

struct Parsed {
    declarations: Box<[Declaration]>,
    has_important: bool,
    has_content: bool,
}

impl Block {
    pub fn new(source: &Rc<Source>, prelude: Range<usize>, body: Range<usize>) -> Rc<Self> {
        Rc::new(Self { source: source.clone(), prelude, body, parsed: OnceCell::new() })
    }

    /// A block that is all of its source, as a `style` attribute is.
    pub fn whole(source: &Rc<Source>) -> Rc<Self> {
        Self::new(source, 0..0, 0..source.text.len())
    }

    pub fn text(&self) -> &str {
        &self.source.text[self.body.clone()]
    }

    pub fn declarations(&self) -> &[Declaration] {
        &self.parsed().declarations
    }

    pub fn has_important(&self) -> bool {
        self.parsed().has_important
    }

    pub fn has_content(&self) -> bool {
        self.parsed().has_content
    }

    fn parsed(&self) -> &Parsed {
        self.parsed.get_or_init(|| {
            let mut declarations = Vec::new();
            for item in scan::items(self.text(), false) {
                if let Item::Declaration { name, value, important } = item {
                    declarations.extend(
                        declare(name, value, important, &self.source.url).unwrap_or_default(),
                    );
                }
            }
            let is_content = |each: &Declaration| {
                matches!(each.target, Target::Longhand([Longhand::content, ..]))
            };
            Parsed {
                has_important: declarations.iter().any(|each| each.important),
                has_content: declarations.iter().any(is_content),
                declarations: declarations.into(),
            }
        })
    }

    /// The declarations that are dropped or not honoured: where each begins, and why.
    pub fn dropped(&self) -> Vec<(usize, String)> {
        let describe = |item| match item {
            Item::Junk(text) => Some((text, format!("`{}` is not a declaration", excerpt(text)))),
            Item::Declaration { name, value, .. }
                if declare(name, value, false, &self.source.url).is_none() =>
            {
                Some((name, rejection_reason(name, value)?))
            }
            Item::Declaration { name, value, .. } => {
                let (instead, value) = (shortfall(name, value)?, excerpt(value));
                Some((name, format!("`{name}: {value}` is not supported: {instead}")))
            }
            _ => None,
        };
        let found = scan::items(self.text(), false).filter_map(describe);
        found.map(|(text, message)| (self.source.range_of(text).start, message)).collect()
    }
}

/// Says why a declaration is dropped, unless it was meant for another engine or has no effect.
pub(crate) fn rejection_reason(name: &str, value: &str) -> Option<String> {
    let is_harmless =
        has_no_effect(name) || ["-moz-", "-ms-", "-o-"].iter().any(|it| value.starts_with(it));
    (!is_harmless).then(|| match Property::named(name) {
        None if !name.starts_with("--") => {
            format!("the property `{}` is not supported", excerpt(name))
        }
        _ => format!("`{}: {}` is invalid or not supported", excerpt(name), excerpt(value)),
    })
}
