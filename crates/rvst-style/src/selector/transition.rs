//! The pseudo-elements of view transitions.
//!
//! <https://drafts.csswg.org/css-view-transitions-2/#pseudo-element-selectors>

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::highlight::{name_of, names, number_of};
use crate::Pseudo;
use crate::syntax::{Input, tokenize, write_ident};
use crate::values::{List, Name};

/// Stands between the name and the classes in a numbered argument. No identifier holds it.
const SEPARATOR: char = '\0';

/// The kinds of pseudo-element, from the outermost in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the variants carry their CSS names")]
pub enum TransitionPart {
    Group,
    ImagePair,
    Old,
    New,
}

const PARTS: [(&str, TransitionPart); 4] = [
    ("view-transition-group", TransitionPart::Group),
    ("view-transition-image-pair", TransitionPart::ImagePair),
    ("view-transition-old", TransitionPart::Old),
    ("view-transition-new", TransitionPart::New),
];

thread_local! {
    /// The `view-transition-class` of each name in the page's transition.
    static CLASSES: RefCell<FxHashMap<Name, List<Name>>> = RefCell::default();
}

pub(crate) fn set_transition_classes(classes: FxHashMap<Name, List<Name>>) {
    CLASSES.set(classes);
}

/// Whether a selector's argument takes in a name.
pub(super) fn selects(asked: u16, given: u16) -> bool {
    let names = names();
    let (mut asked, given) =
        (names[usize::from(asked)].split(SEPARATOR), &*names[usize::from(given)]);
    let has = |class: &str| {
        CLASSES.with_borrow(|all| {
            all.get(given).is_some_and(|own| own.iter().any(|it| **it == *class))
        })
    };
    asked.next().is_some_and(|name| name.is_empty() || name == given) && asked.all(has)
}

impl Pseudo {
    /// The pseudo-element that a function with this argument is.
    pub(super) fn transition(function: &str, argument: &str) -> Option<Self> {
        let part = PARTS.iter().find(|each| function.eq_ignore_ascii_case(each.0))?.1;
        let tokens = tokenize(argument).filter(|tokens| !tokens.is_empty())?;
        let mut input = Input(&tokens);
        let mut text = if input.delim('*') { None } else { input.custom_ident(&[]) }
            .as_deref()
            .unwrap_or("")
            .to_owned();
        while input.delim('.') {
            text = format!("{text}{SEPARATOR}{}", input.custom_ident(&[])?);
        }
        Some(Self::Transition(part, number_of(&input.finish(text)?)?))
    }

    /// The `view-transition-name` that it is for, unless it stands for any.
    pub fn transition_name(self) -> Option<Box<str>> {
        let Self::Transition(_, number) = self else { return None };
        Some(name_of(number)).filter(|name| !name.is_empty())
    }

    /// The pseudo-element that it lies in, if it does not lie in its element.
    pub fn parent(self) -> Option<Self> {
        match self {
            Self::Transition(TransitionPart::Group, _) => Some(Self::ViewTransition),
            Self::Transition(TransitionPart::ImagePair, name) => {
                Some(Self::Transition(TransitionPart::Group, name))
            }
            Self::Transition(_, name) => Some(Self::Transition(TransitionPart::ImagePair, name)),
            _ => None,
        }
    }

    /// Its name with any argument, without colons.
    pub fn full_name(self) -> String {
        match self {
            Self::Highlight(number) => format!("highlight({})", write_ident(&name_of(number))),
            Self::Transition(part, number) => {
                let word =
                    |word: &str| if word.is_empty() { "*".into() } else { write_ident(word) };
                format!(
                    "{}({})",
                    part.name(),
                    name_of(number).split(SEPARATOR).map(word).collect::<Vec<_>>().join(".")
                )
            }
            _ => self.name().into(),
        }
    }
}

impl TransitionPart {
    pub(super) fn name(self) -> &'static str {
        PARTS[self as usize].0
    }
}
