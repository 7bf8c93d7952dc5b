//! Gives a terminal's keys their UI Events names. Where a key lies is taken from a US keyboard.

use rvst_core::input::{Key, Modifiers};

/// What each key types, without Shift and with it.
const PUNCTUATION: [(&str, &str); 12] = [
    ("Space", " "),
    ("Backquote", "`~"),
    ("Minus", "-_"),
    ("Equal", "=+"),
    ("BracketLeft", "[{"),
    ("BracketRight", "]}"),
    ("Backslash", "\\|"),
    ("Semicolon", ";:"),
    ("Quote", "'\""),
    ("Comma", ",<"),
    ("Period", ".>"),
    ("Slash", "/?"),
];
const SHIFTED_DIGITS: &str = ")!@#$%^&*(";

fn named(name: &str, modifiers: Modifiers) -> Key {
    Key { key: name.into(), code: name.into(), text: String::new(), repeat: false, modifiers }
}

pub(super) fn typing(typed: char, mut modifiers: Modifiers) -> Key {
    let sign = PUNCTUATION.iter().find_map(|(code, signs)| Some((*code, signs.find(typed)?)));
    let (code, is_shifted) = match (sign, SHIFTED_DIGITS.find(typed)) {
        (Some((code, at)), _) => (code.to_owned(), at == 1),
        (_, Some(digit)) => (format!("Digit{digit}"), true),
        _ if typed.is_ascii_digit() => (format!("Digit{typed}"), false),
        _ if typed.is_ascii() => (format!("Key{}", typed.to_ascii_uppercase()), false),
        _ => (String::new(), false),
    };
    modifiers.shift |= is_shifted || typed.is_uppercase();
    let types = !(modifiers.ctrl || modifiers.alt || modifiers.meta);
    let text = if types { typed.into() } else { String::new() };
    Key { key: typed.into(), code, text, repeat: false, modifiers }
}

fn key_of_code(code: u32, modifiers: Modifiers) -> Option<Key> {
    Some(match char::from_u32(code)? {
        '\r' | '\n' => named("Enter", modifiers),
        '\t' => named("Tab", modifiers),
        '\x1b' => named("Escape", modifiers),
        '\x7f' | '\x08' => named("Backspace", modifiers),
        typed if typed.is_control() => return None,
        typed if modifiers.shift => typing(typed.to_ascii_uppercase(), modifiers),
        typed => typing(typed, modifiers),
    })
}

/// The key of an ASCII byte. Most control characters are Control with another key.
pub(super) fn key_of_byte(byte: u8) -> Key {
    key_of_code(byte.into(), Modifiers::default()).unwrap_or_else(|| {
        let held = if byte == 0 { b' ' } else { (byte + 0x40).to_ascii_lowercase() };
        typing(held.into(), Modifiers { ctrl: true, ..Modifiers::default() })
    })
}

/// The key of a sequence with these parameters and this last byte.
pub(super) fn key_of_sequence(numbers: &[u32], last: u8) -> Option<Key> {
    let held = numbers.get(1).map_or(0, |number| number.saturating_sub(1));
    let modifiers = Modifiers {
        shift: held & 1 != 0 || last == b'Z',
        alt: held & 2 != 0,
        ctrl: held & 4 != 0,
        meta: held & 8 != 0,
    };
    let function = |number: u32| Some(named(&format!("F{number}"), modifiers));
    let name = match (last, numbers) {
        (b'u', &[code, ..]) | (b'~', &[27, _, code]) => return key_of_code(code, modifiers),
        (b'A', _) => "ArrowUp",
        (b'B', _) => "ArrowDown",
        (b'C', _) => "ArrowRight",
        (b'D', _) => "ArrowLeft",
        (b'H', _) | (b'~', [1 | 7, ..]) => "Home",
        (b'F', _) | (b'~', [4 | 8, ..]) => "End",
        (b'Z', _) => "Tab",
        (b'M', []) => "Enter",
        (b'~', [2, ..]) => "Insert",
        (b'~', [3, ..]) => "Delete",
        (b'~', [5, ..]) => "PageUp",
        (b'~', [6, ..]) => "PageDown",
        (b'P'..=b'S', _) => return function(u32::from(last - b'O')),
        (b'~', &[code @ 11..=15, ..]) => return function(code - 10),
        (b'~', &[code @ 17..=21, ..]) => return function(code - 11),
        (b'~', &[code @ 23..=24, ..]) => return function(code - 12),
        _ => return None,
    };
    Some(named(name, modifiers))
}
