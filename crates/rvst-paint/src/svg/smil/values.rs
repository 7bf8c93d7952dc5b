//! An attribute's text as numbers in a pattern, so that two values with one pattern can be mixed.

use std::fmt::Write;

/// Marks the place of a number in a pattern.
const SLOT: char = '\0';

#[derive(Clone, Default)]
pub(super) struct Value {
    text: String,
    pattern: String,
    pub numbers: Vec<f64>,
}

/// The number at the start of a text, and its length.
fn leading_number(text: &str) -> Option<(f64, usize)> {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let signed = |from: usize| from + usize::from(text[from..].starts_with(['+', '-']));
    let mut end = digits(signed(0));
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) && digits(signed(end + 1)) > signed(end + 1) {
        end = digits(signed(end + 1));
    }
    Some((text[..end].parse().ok()?, end))
}

impl Value {
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        if let Ok(svgtypes::Color { red, green, blue, alpha }) = text.parse() {
            let numbers = vec![red.into(), green.into(), blue.into(), f64::from(alpha) / 255.0];
            return Self { text: text.into(), pattern: "rgb(\0\0\0/\0)".into(), numbers };
        }
        let mut value = Self { text: text.into(), ..Self::default() };
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let length = if let Some((number, length)) = leading_number(rest) {
                value.numbers.push(number);
                value.pattern.push(SLOT);
                length + if rest[length..].starts_with("px") { 2 } else { 0 }
            } else {
                value.pattern.extend((!first.is_whitespace() && first != ',').then_some(first));
                first.len_utf8()
            };
            rest = &rest[length..];
        }
        value
    }

    pub fn of(numbers: Vec<f64>) -> Self {
        let pattern = std::iter::repeat_n(SLOT, numbers.len()).collect();
        Self { pattern, ..Self::default() }.with(numbers)
    }

    fn with(&self, numbers: Vec<f64>) -> Self {
        let (mut text, mut left) = (String::new(), numbers.iter());
        for part in self.pattern.chars() {
            match (part == SLOT).then(|| left.next()).flatten() {
                Some(number) => _ = write!(text, " {}", *number as f32),
                None => text.push(part),
            }
        }
        Self { text: text.trim().into(), pattern: self.pattern.clone(), numbers }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// `self × own + other × theirs`, if both have one pattern. Nothing, or a bare zero, fits any.
    pub fn mix(&self, own: f64, other: &Self, theirs: f64) -> Option<Self> {
        let is_zero = |value: &Self| matches!(&*value.text, "" | "0");
        let model = if is_zero(self) { other } else { self };
        let fits = self.pattern == other.pattern || is_zero(self) || is_zero(other);
        let number = |value: &Self, at: usize| value.numbers.get(at).copied().unwrap_or(0.0);
        let mixed =
            (0..model.numbers.len()).map(|at| number(self, at) * own + number(other, at) * theirs);
        (fits && !model.numbers.is_empty()).then(|| model.with(mixed.collect()))
    }

    pub fn distance(&self, other: &Self) -> f64 {
        let steps = self.numbers.iter().zip(&other.numbers).map(|(a, b)| (a - b).powi(2));
        steps.sum::<f64>().sqrt()
    }
}
