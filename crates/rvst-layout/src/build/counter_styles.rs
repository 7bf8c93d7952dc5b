//! Writes a counter's value in one of the predefined styles.
//!
//! <https://drafts.csswg.org/css-counter-styles-3/#predefined-counters>

use rvst_style::values::{CounterStyle, ListStyleType};

const ROMAN: [(i32, &str); 13] = [
    (1000, "m"),
    (900, "cm"),
    (500, "d"),
    (400, "cd"),
    (100, "c"),
    (90, "xc"),
    (50, "l"),
    (40, "xl"),
    (10, "x"),
    (9, "ix"),
    (5, "v"),
    (4, "iv"),
    (1, "i"),
];
const LATIN: &str = "abcdefghijklmnopqrstuvwxyz";
const GREEK: &str = "αβγδεζηθικλμνξοπρστυφχψω";

fn roman(mut value: i32) -> String {
    let mut text = String::new();
    for (worth, letters) in ROMAN {
        text.push_str(&letters.repeat((value / worth) as usize));
        value %= worth;
    }
    text
}

fn alphabetic(value: i32, alphabet: &str) -> String {
    let letters: Vec<char> = alphabet.chars().collect();
    let (mut rest, mut reversed) = (value as usize, Vec::new());
    while rest > 0 {
        reversed.push(letters[(rest - 1) % letters.len()]);
        rest = (rest - 1) / letters.len();
    }
    reversed.into_iter().rev().collect()
}

/// A value outside a style's range is written in decimal.
pub(super) fn format(value: i32, style: &ListStyleType) -> String {
    use CounterStyle::*;
    let style = match style {
        ListStyleType::None => return String::new(),
        ListStyleType::Text(text) => return text.to_string(),
        ListStyleType::Style(style) => style,
    };
    match (style, value) {
        (Disc, _) => "\u{2022}".to_owned(),
        (Circle, _) => "\u{25E6}".to_owned(),
        (Square, _) => "\u{25A0}".to_owned(),
        (DisclosureOpen, _) => "\u{25BE}".to_owned(),
        (DisclosureClosed, _) => "\u{25B8}".to_owned(),
        (DecimalLeadingZero, 0..=9) => format!("0{value}"),
        (LowerRoman, 1..=3999) => roman(value),
        (UpperRoman, 1..=3999) => roman(value).to_uppercase(),
        (LowerAlpha | LowerLatin, 1..) => alphabetic(value, LATIN),
        (UpperAlpha | UpperLatin, 1..) => alphabetic(value, LATIN).to_uppercase(),
        (LowerGreek, 1..) => alphabetic(value, GREEK),
        _ => value.to_string(),
    }
}
