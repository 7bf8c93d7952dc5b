//! Style sheets as parsed rules, before they meet any element.

mod at_rules;
mod attribute;
mod block;
mod condition;
mod counter_style;
mod declaration;
mod font_values;
mod media;
mod parser;
mod registration;
mod source;
mod template;

use std::rc::Rc;

pub(crate) use at_rules::{ContainerRule, KeyframesRule, ScopeRule, font_face};
pub(crate) use attribute::ATTRIBUTE_MARK;
pub(crate) use block::{Block, rejection_reason};
pub(crate) use condition::{Leaf, supports, supports_declaration};
pub(crate) use declaration::*;
pub(crate) use font_values::FeatureValue;
pub(crate) use media::{MediaList, size_feature};
pub(crate) use registration::{Registration, Registry};
pub use source::Diagnostic;
pub(crate) use source::Source;
pub use template::MAX_EXPANSION;
pub(crate) use template::Template;

use crate::FontFace;
use crate::selector::Selectors;
use crate::values::{Name, PaletteValues};

/// A rule. Nested style rules have become rules of their own, and `@supports` has been decided.
pub(crate) enum Rule {
    Style(Selectors, Rc<Block>),
    Media(Rc<MediaList>, Vec<Rule>),
    Container(Rc<ContainerRule>, Vec<Rule>),
    /// The parts of its name, which are none for an anonymous layer.
    Layer(Vec<Name>, Vec<Rule>),
    StartingStyle(Vec<Rule>),
    Scope(Rc<ScopeRule>, Vec<Rule>),
    /// Its name and its descriptors.
    CounterStyle(Name, Name),
    PositionTry(Name, Rc<Block>),
    /// An absolute URL. Its layer and media queries are rules around it.
    Import(Name),
    Keyframes(Name, Rc<KeyframesRule>),
    FontFace(Box<FontFace>),
    FeatureValues(Vec<FeatureValue>),
    Palette(Name, Rc<PaletteValues>),
    Property(Name, Rc<Registration>),
}

/// The rules that values refer to by name.
#[derive(Default)]
pub(crate) struct Definitions {
    pub counter_styles: rustc_hash::FxHashMap<Name, Name>,
    pub feature_values: Vec<FeatureValue>,
    pub palettes: rustc_hash::FxHashMap<Name, Rc<PaletteValues>>,
    pub position_tries: rustc_hash::FxHashMap<Name, Rc<Block>>,
}

pub(crate) struct Sheet {
    pub source: Rc<Source>,
    pub rules: Vec<Rule>,
    /// The rules that were dropped: where each begins, and why.
    pub dropped: Vec<(usize, String)>,
}

impl Sheet {
    /// Everything in the sheet that is not honoured, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        fn collect(rules: &[Rule], found: &mut Vec<(usize, String)>) {
            for rule in rules {
                match rule {
                    Rule::Style(_, block) | Rule::PositionTry(_, block) => {
                        found.extend(block.dropped())
                    }
                    Rule::Keyframes(_, rule) => {
                        found.extend(rule.frames.iter().flat_map(|frame| frame.1.dropped()))
                    }
                    Rule::Media(_, inner)
                    | Rule::Container(_, inner)
                    | Rule::Layer(_, inner)
                    | Rule::StartingStyle(inner)
                    | Rule::Scope(_, inner) => {
                        collect(inner, found);
                    }
                    Rule::Import(_)
                    | Rule::FontFace(_)
                    | Rule::FeatureValues(_)
                    | Rule::Palette(..)
                    | Rule::Property(..)
                    | Rule::CounterStyle(..) => {}
                }
            }
        }
        let mut found = self.dropped.clone();
        collect(&self.rules, &mut found);
        self.source.locate(found)
    }
}
