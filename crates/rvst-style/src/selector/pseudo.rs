//! The pseudo-classes that are not about structure, and the pseudo-elements.

use std::fmt;

use cssparser::ToCss;
use rvst_core::ElementState as State;

use super::SelectorTypes;
use crate::{Pseudo, ScrollbarPart as Part, ScrollbarState as Bar};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Has(State),
    Lacks(State),
    Enabled,
    Valid,
    Writable(bool),
    Link,
    Open,
    Required(bool),
    /// A state that only a part of a scrollbar can be in.
    Scrollbar(Bar),
    /// A state that nothing here can be in, such as visited.
    Never,
}

const CLASSES: &[(&str, Test)] = &[
    ("hover", Test::Has(State::HOVER)),
    ("active", Test::Has(State::ACTIVE)),
    ("focus", Test::Has(State::FOCUS)),
    ("focus-visible", Test::Has(State::FOCUS_VISIBLE)),
    ("focus-within", Test::Has(State::FOCUS_WITHIN)),
    ("checked", Test::Has(State::CHECKED)),
    ("indeterminate", Test::Has(State::INDETERMINATE)),
    ("disabled", Test::Has(State::DISABLED)),
    ("placeholder-shown", Test::Has(State::PLACEHOLDER_SHOWN)),
    ("valid", Test::Valid),
    ("invalid", Test::Has(State::INVALID)),
    ("user-valid", Test::Has(State::USER_VALID)),
    ("user-invalid", Test::Has(State::USER_INVALID)),
    ("in-range", Test::Has(State::IN_RANGE)),
    ("out-of-range", Test::Has(State::OUT_OF_RANGE)),
    ("read-write", Test::Writable(true)),
    ("default", Test::Has(State::DEFAULT)),
    ("target", Test::Has(State::TARGET)),
    ("target-current", Test::Has(State::TARGET_CURRENT)),
    ("target-before", Test::Has(State::TARGET_BEFORE)),
    ("target-after", Test::Has(State::TARGET_AFTER)),
    ("modal", Test::Has(State::MODAL)),
    ("popover-open", Test::Has(State::POPOVER_OPEN)),
    ("read-only", Test::Writable(false)),
    ("defined", Test::Lacks(State::UNDEFINED)),
    ("enabled", Test::Enabled),
    ("link", Test::Link),
    ("any-link", Test::Link),
    ("-webkit-any-link", Test::Link),
    ("open", Test::Open),
    ("required", Test::Required(true)),
    ("optional", Test::Required(false)),
    ("visited", Test::Never),
    ("autofill", Test::Never),
    ("-webkit-autofill", Test::Never),
    ("fullscreen", Test::Has(State::FULLSCREEN)),
    ("-webkit-full-screen", Test::Has(State::FULLSCREEN)),
    ("picture-in-picture", Test::Never),
    ("horizontal", Test::Scrollbar(Bar::HORIZONTAL)),
    ("vertical", Test::Scrollbar(Bar::VERTICAL)),
    ("start", Test::Scrollbar(Bar::START)),
    ("decrement", Test::Scrollbar(Bar::START)),
    ("end", Test::Scrollbar(Bar::END)),
    ("increment", Test::Scrollbar(Bar::END)),
    ("single-button", Test::Scrollbar(Bar::empty())),
    ("double-button", Test::Never),
    ("no-button", Test::Never),
    ("corner-present", Test::Never),
    ("window-inactive", Test::Never),
];

/// Valid, but for scrollbars and selections whose look they cannot change.
const UNSUPPORTED_CLASSES: [&str; 3] = ["no-button", "corner-present", "window-inactive"];

/// What the bridge tells of an `ElementInternals`. No real attribute has a space in its name.
pub(super) const CUSTOM_STATES: &str = " states";
/// On the root element during a view transition: its types, each after a line break.
pub(super) const TRANSITION_TYPES: &str = " transition-types";
pub(super) const FORM_ASSOCIATED: &str = " form-associated";

/// The parts that the built-in controls have.
const CONTROL_PARTS: &str = "placeholder file-selector-button details-content \
    -webkit-slider-runnable-track -webkit-slider-thumb -webkit-progress-bar -webkit-progress-value \
    -webkit-meter-bar -webkit-meter-optimum-value -webkit-meter-suboptimum-value \
    -webkit-meter-even-less-good-value -webkit-search-cancel-button -webkit-inner-spin-button \
    -webkit-color-swatch -webkit-color-swatch-wrapper -webkit-calendar-picker-indicator \
    -webkit-datetime-edit -webkit-datetime-edit-fields-wrapper -webkit-datetime-edit-text \
    -webkit-datetime-edit-year-field -webkit-datetime-edit-month-field \
    -webkit-datetime-edit-week-field -webkit-datetime-edit-day-field \
    -webkit-datetime-edit-hour-field -webkit-datetime-edit-minute-field \
    -webkit-datetime-edit-second-field -webkit-datetime-edit-millisecond-field \
    -webkit-datetime-edit-ampm-field";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PseudoClass {
    Plain(&'static str, Test),
    /// A language range, in lower case.
    Lang(Box<str>),
    /// Whether it is `rtl`.
    Dir(bool),
    /// A state that a custom element has given itself.
    State(Box<str>),
    /// A view transition runs, with one of these types if any are given.
    ActiveTransition(Box<[Box<str>]>),
}

impl PseudoClass {
    pub(super) fn named(name: &str, forgiving: bool) -> Option<Self> {
        if name.eq_ignore_ascii_case("active-view-transition") {
            return Some(Self::ActiveTransition(Box::default()));
        }
        CLASSES
            .iter()
            .filter(|each| forgiving || !UNSUPPORTED_CLASSES.contains(&each.0))
            .find(|each| name.eq_ignore_ascii_case(each.0))
            .map(|&(name, test)| Self::Plain(name, test))
    }

    pub(super) fn function(name: &str, argument: String) -> Option<Self> {
        match (&*name.to_ascii_lowercase(), &*argument.to_ascii_lowercase()) {
            ("dir", way @ ("ltr" | "rtl")) => Some(Self::Dir(way == "rtl")),
            ("lang", _) => Some(Self::Lang(argument.into())),
            _ => None,
        }
    }

    pub(crate) fn required_state(&self) -> Option<State> {
        if let Self::Plain(_, Test::Has(state)) = self { Some(*state) } else { None }
    }

    /// The states and the attribute that decide it.
    pub(super) fn inputs(&self) -> (State, Option<&'static str>) {
        match self {
            Self::Plain(_, Test::Has(state) | Test::Lacks(state)) => (*state, None),
            Self::Plain(_, Test::Enabled) => (State::DISABLED, Some(FORM_ASSOCIATED)),
            Self::Plain(_, Test::Valid) => {
                (State::VALID | State::INVALID | State::DISABLED, Some("type"))
            }
            Self::Plain(_, Test::Writable(_)) => (State::READ_WRITE, Some("contenteditable")),
            Self::Plain(_, Test::Open) => (State::OPEN, Some("open")),
            Self::Plain(_, Test::Link) => (State::empty(), Some("href")),
            Self::Plain(_, Test::Required(_)) => (State::empty(), Some("required")),
            Self::Plain(_, Test::Never | Test::Scrollbar(_)) => (State::empty(), None),
            Self::State(_) => (State::empty(), Some(CUSTOM_STATES)),
            Self::Lang(_) => (State::empty(), Some("lang")),
            Self::ActiveTransition(_) => (State::empty(), Some(TRANSITION_TYPES)),
            Self::Dir(_) => (State::empty(), Some("dir")),
        }
    }
}

impl ToCss for PseudoClass {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        match self {
            Self::Plain(name, _) => write!(out, ":{name}"),
            Self::Lang(range) => write!(out, ":lang({})", crate::syntax::write_ident(range)),
            Self::ActiveTransition(types) if types.is_empty() => {
                write!(out, ":active-view-transition")
            }
            Self::ActiveTransition(types) => {
                let types: Vec<_> =
                    types.iter().map(|name| crate::syntax::write_ident(name)).collect();
                write!(out, ":active-view-transition-type({})", types.join(", "))
            }
            Self::State(name) => write!(out, ":state({})", crate::syntax::write_ident(name)),
            Self::Dir(is_rtl) => write!(out, ":dir({})", if *is_rtl { "rtl" } else { "ltr" }),
        }
    }
}

impl selectors::parser::NonTSPseudoClass for PseudoClass {
    type Impl = SelectorTypes;

    fn is_active_or_hover(&self) -> bool {
        self.inputs().0.intersects(State::HOVER | State::ACTIVE)
    }

    fn is_user_action_state(&self) -> bool {
        true
    }
}

const GENERATED: &[(&str, Pseudo)] = &[
    ("before", Pseudo::Before),
    ("after", Pseudo::After),
    ("marker", Pseudo::Marker),
    ("backdrop", Pseudo::Backdrop),
    ("selection", Pseudo::Selection),
    ("view-transition", Pseudo::ViewTransition),
    ("first-line", Pseudo::FirstLine),
    ("first-letter", Pseudo::FirstLetter),
    ("-webkit-scrollbar", Pseudo::Scrollbar(Part::Bar, Bar::empty())),
    ("-webkit-scrollbar-button", Pseudo::Scrollbar(Part::Button, Bar::empty())),
    ("-webkit-scrollbar-track", Pseudo::Scrollbar(Part::Track, Bar::empty())),
    ("-webkit-scrollbar-track-piece", Pseudo::Scrollbar(Part::TrackPiece, Bar::empty())),
    ("-webkit-scrollbar-thumb", Pseudo::Scrollbar(Part::Thumb, Bar::empty())),
    ("-webkit-scrollbar-corner", Pseudo::Scrollbar(Part::Corner, Bar::empty())),
    ("-webkit-resizer", Pseudo::Scrollbar(Part::Resizer, Bar::empty())),
];

impl Pseudo {
    /// The pseudo-element of this name, with or without its colons.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim_start_matches(':');
        if let Some(argument) = name.strip_prefix("highlight(") {
            return Self::known_highlight(argument.strip_suffix(')')?.trim());
        }
        if let Some((function, argument)) = name.split_once('(') {
            return Self::transition(function, argument.strip_suffix(')')?);
        }
        GENERATED.iter().find(|each| name.eq_ignore_ascii_case(each.0)).map(|each| each.1)
    }

    /// Its name, without colons.
    pub fn name(self) -> &'static str {
        if let Self::Transition(part, _) = self {
            return part.name();
        }
        GENERATED.iter().find(|each| each.1.covers(self)).map_or("highlight", |each| each.0)
    }

    /// Whether a rule for this pseudo-element applies to the other.
    pub(crate) fn covers(self, other: Self) -> bool {
        match (self, other) {
            (Self::Scrollbar(part, asked), Self::Scrollbar(given, state)) => {
                part == given && state.contains(asked)
            }
            (Self::Transition(part, asked), Self::Transition(given, name)) => {
                part == given && super::transition::selects(asked, name)
            }
            _ => self == other,
        }
    }
}

/// Valid, so that the other selectors of their list apply, but they match nothing.
pub(crate) const UNMATCHED: [&str; 4] = ["target-text", "spelling-error", "grammar-error", "cue"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PseudoElement {
    Generated(Pseudo),
    /// The element in a control's shadow tree whose `pseudo` attribute is this.
    Control(Box<str>),
}

impl PseudoElement {
    pub(super) fn named(name: &str, forgiving: bool) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let name = match &*name {
            "-webkit-input-placeholder" => "placeholder",
            "-webkit-file-upload-button" => "file-selector-button",
            name => name,
        };
        let is_control = CONTROL_PARTS.split(' ').any(|part| part == name)
            || (forgiving && (name.starts_with("-webkit-") || UNMATCHED.contains(&name)));
        Pseudo::named(name)
            .map(Self::Generated)
            .or_else(|| is_control.then(|| Self::Control(name.into())))
    }
}

impl ToCss for PseudoElement {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        match self {
            Self::Generated(pseudo) => write!(out, "::{}", pseudo.full_name()),
            Self::Control(name) => write!(out, "::{name}"),
        }
    }
}

impl selectors::parser::PseudoElement for PseudoElement {
    type Impl = SelectorTypes;

    fn accepts_state_pseudo_classes(&self) -> bool {
        matches!(
            self,
            Self::Control(_) | Self::Generated(Pseudo::Scrollbar(..) | Pseudo::Selection)
        )
    }

    fn specificity_count(&self) -> u32 {
        u32::from(
            !matches!(self, Self::Generated(pseudo @ Pseudo::Transition(..)) if pseudo.transition_name().is_none()),
        )
    }

    fn valid_after_slotted(&self) -> bool {
        matches!(self, Self::Generated(Pseudo::Before | Pseudo::After | Pseudo::Marker))
    }
}
