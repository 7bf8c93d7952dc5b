//! Writes a counter's value in a counter style.
//!
//! <https://drafts.csswg.org/css-counter-styles-3/#counter-styles>

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{CounterStyle, ListStyleType, Name};

/// A value that would take more symbols than this is written in the fallback style.
const MAX_SYMBOLS: i64 = 120;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CounterSystem {
    Cyclic,
    /// With the value of the first symbol.
    Fixed(i32),
    Symbolic,
    Alphabetic,
    Numeric,
    Additive,
}

/// What `@counter-style` or `symbols()` defines.
#[derive(Clone, Debug, PartialEq)]
pub struct CounterRule {
    pub(crate) system: CounterSystem,
    /// Each with its weight, in an additive system.
    pub(crate) symbols: Vec<(i32, Name)>,
    pub(crate) negative: [Name; 2],
    pub(crate) prefix: Name,
    pub(crate) suffix: Name,
    /// Empty for `auto`.
    pub(crate) ranges: Vec<RangeInclusive<i32>>,
    pub(crate) pad: (i32, Name),
    /// None for `decimal`.
    pub(crate) fallback: Option<Rc<CounterRule>>,
}

impl CounterRule {
    pub(crate) fn new(system: CounterSystem, symbols: impl IntoIterator<Item = Name>) -> Self {
        Self {
            system,
            symbols: symbols.into_iter().map(|symbol| (0, symbol)).collect(),
            negative: ["-".into(), "".into()],
            prefix: "".into(),
            suffix: ". ".into(),
            ranges: Vec::new(),
            pad: (0, "".into()),
            fallback: None,
        }
    }

    /// The symbols for a value, unless the system has none for it.
    fn spell(&self, mut value: i64) -> Option<Vec<&str>> {
        let count = self.symbols.len() as i64;
        let symbol = |at: i64| &*self.symbols[at.rem_euclid(count) as usize].1;
        let mut spelled = Vec::new();
        match self.system {
            CounterSystem::Cyclic => spelled.push(symbol(value - 1)),
            CounterSystem::Fixed(first) => {
                spelled.push(symbol(
                    Some(value - i64::from(first)).filter(|at| (0..count).contains(at))?,
                ));
            }
            CounterSystem::Symbolic => {
                let times = Some((value + count - 1) / count)
                    .filter(|it| (1..=MAX_SYMBOLS).contains(it))?;
                spelled.resize(times as usize, symbol(value - 1));
            }
            CounterSystem::Numeric if value == 0 => spelled.push(symbol(0)),
            CounterSystem::Alphabetic | CounterSystem::Numeric => {
                let first = i64::from(self.system == CounterSystem::Alphabetic);
                while value > 0 {
                    spelled.insert(0, symbol(value - first));
                    value = (value - first) / count;
                }
            }
            CounterSystem::Additive if value == 0 => {
                spelled.push(&*self.symbols.last().filter(|last| last.0 == 0)?.1)
            }
            CounterSystem::Additive => {
                for (weight, symbol) in self.symbols.iter().filter(|each| each.0 > 0) {
                    let times = Some(value / i64::from(*weight)).filter(|&it| it <= MAX_SYMBOLS)?;
                    spelled.extend(std::iter::repeat_n(&**symbol, times as usize));
                    value %= i64::from(*weight);
                }
                (value == 0).then_some(())?;
            }
        }
        (!spelled.is_empty()).then_some(spelled)
    }

    fn format(&self, value: i32) -> String {
        let is_in_range = match self.system {
            _ if !self.ranges.is_empty() => self.ranges.iter().any(|range| range.contains(&value)),
            CounterSystem::Symbolic | CounterSystem::Alphabetic | CounterSystem::Additive => {
                value >= 0
            }
            _ => true,
        };
        let has_sign =
            value < 0 && !matches!(self.system, CounterSystem::Cyclic | CounterSystem::Fixed(_));
        let magnitude = if has_sign { -i64::from(value) } else { value.into() };
        let Some(spelled) = self.spell(magnitude).filter(|_| is_in_range) else {
            return self
                .fallback
                .as_ref()
                .map_or_else(|| value.to_string(), |rule| rule.format(value));
        };
        let [before, after] =
            if has_sign { self.negative.each_ref().map(|it| &**it) } else { [""; 2] };
        let length = spelled.len() + before.chars().count() + after.chars().count();
        let missing = (i64::from(self.pad.0).min(MAX_SYMBOLS) as usize).saturating_sub(length);
        [before, &self.pad.1.repeat(missing), &spelled.concat(), after].concat()
    }
}

impl CounterStyle {
    /// The character that stands for any value, unless this is `decimal`.
    pub(crate) fn bullet(self) -> Option<&'static str> {
        Some(match self {
            Self::Disc => "\u{2022}",
            Self::Circle => "\u{25E6}",
            Self::Square => "\u{25A0}",
            Self::DisclosureOpen => "\u{25BE}",
            Self::DisclosureClosed => "\u{25B8}",
            Self::Decimal => return None,
        })
    }
}

impl ListStyleType {
    /// A value as `counter()` shows it.
    pub fn format(&self, value: i32) -> String {
        match self {
            Self::None => String::new(),
            Self::Text(text) => text.to_string(),
            Self::Style(style) => style.bullet().map_or_else(|| value.to_string(), String::from),
            Self::Defined(_, Some(rule)) => rule.format(value),
            Self::Defined(_, None) => value.to_string(),
        }
    }

    /// The marker of a list item that counts.
    pub fn marker(&self, value: i32) -> String {
        match self {
            Self::Defined(_, Some(rule)) => {
                [&*rule.prefix, &rule.format(value), &rule.suffix].concat()
            }
            _ => self.format(value) + ". ",
        }
    }
}
