//! Splits the terminal's bytes into events, however they are cut into reads.

use super::keys::{self, key_of_byte, key_of_sequence};
use super::{Event, Mouse};

const ESC: u8 = 0x1b;
const PASTE_END: &[u8] = b"\x1b[201~";
/// A sequence that is longer than this is noise.
const LONGEST_SEQUENCE: usize = 4096;

/// Keeps the bytes of an event that is not yet whole.
#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
    /// While a paste is under way, how many of the pending bytes are known not to end it.
    pasted: Option<usize>,
}

enum Piece {
    Event(Event),
    PasteStart,
    Nothing,
}

/// A piece and its length, unless more bytes are needed.
type Step = Option<(Piece, usize)>;

impl Decoder {
    /// The events that these bytes complete.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        self.pending.extend(bytes);
        self.drain(false)
    }

    /// Whether [`Self::flush`] is due if nothing more comes soon.
    pub fn is_waiting(&self) -> bool {
        self.pasted.is_none() && self.pending.first() == Some(&ESC)
    }

    /// Takes what might have begun a sequence for the keys that it also is, such as Escape.
    pub fn flush(&mut self) -> Vec<Event> {
        self.drain(true)
    }

    fn drain(&mut self, is_all: bool) -> Vec<Event> {
        let (mut events, mut at) = (Vec::new(), 0);
        while at < self.pending.len() {
            let rest = &self.pending[at..];
            if let Some(searched) = self.pasted {
                let mut windows = rest[searched..].windows(PASTE_END.len());
                let Some(end) = windows.position(|each| each == PASTE_END) else {
                    self.pasted = Some(rest.len().saturating_sub(PASTE_END.len()));
                    break;
                };
                let text = String::from_utf8_lossy(&rest[..searched + end]);
                events.push(Event::Paste(text.replace("\r\n", "\n").replace('\r', "\n")));
                (self.pasted, at) = (None, at + searched + end + PASTE_END.len());
                continue;
            }
            let Some((piece, length)) = next(rest, is_all) else { break };
            match piece {
                Piece::Event(event) => events.push(event),
                Piece::PasteStart => self.pasted = Some(0),
                Piece::Nothing => {}
            }
            at += length;
        }
        self.pending.drain(..at);
        events
    }
}

fn next(bytes: &[u8], is_all: bool) -> Step {
    let sequence = match bytes {
        [ESC] => None,
        [ESC, b'[', ..] => control_sequence(bytes),
        [ESC, b'O', rest @ ..] => rest.first().map(|&last| (key(key_of_sequence(&[], last)), 3)),
        [ESC, b']', b'0'..=b'9', ..] => command(bytes),
        [ESC, b']'] => None,
        // Escape twice is two presses, unless the second begins a sequence.
        [ESC, ESC] => None,
        [ESC, ESC, b'[' | b'O', ..] => next(&bytes[1..], is_all).map(with_alt),
        [ESC, ESC, ..] => character(bytes),
        [ESC, ..] => character(&bytes[1..]).map(with_alt),
        _ => return character(bytes),
    };
    sequence.or_else(|| match bytes {
        _ if bytes.len() > LONGEST_SEQUENCE => Some((Piece::Nothing, bytes.len())),
        _ if !is_all => None,
        [ESC] | [ESC, ESC] => character(bytes),
        [ESC, b'[' | b'O' | b']'] => character(&bytes[1..]).map(with_alt),
        _ => Some((Piece::Nothing, bytes.len())),
    })
}

fn key(key: Option<rvst_core::input::Key>) -> Piece {
    key.map_or(Piece::Nothing, |key| Piece::Event(Event::Key(key)))
}

fn with_alt((mut piece, length): (Piece, usize)) -> (Piece, usize) {
    if let Piece::Event(Event::Key(key)) = &mut piece {
        key.modifiers.alt = true;
        key.text.clear();
    }
    (piece, length + 1)
}

fn character(bytes: &[u8]) -> Step {
    if bytes[0].is_ascii() {
        return Some((key(Some(key_of_byte(bytes[0]))), 1));
    }
    let start = &bytes[..bytes.len().min(4)];
    match start.utf8_chunks().next()?.valid().chars().next() {
        Some(typed) => {
            let key = key((!typed.is_control()).then(|| keys::typing(typed, Default::default())));
            Some((key, typed.len_utf8()))
        }
        None => Some((Piece::Nothing, std::str::from_utf8(start).err()?.error_len()?)),
    }
}

fn control_sequence(bytes: &[u8]) -> Step {
    match bytes {
        // The Linux console's first five function keys.
        [_, _, b'[', rest @ ..] => {
            let number = u32::from(rest.first()?.wrapping_sub(b'A')) + 11;
            return Some((key(key_of_sequence(&[number], b'~')), 4));
        }
        // The mouse, from a terminal that lacks SGR's encoding.
        [_, _, b'M', rest @ ..] => {
            let [code, x, y] = rest.first_chunk()?.map(|byte| u32::from(byte.saturating_sub(32)));
            return Some((mouse(code, x, y, code & 0x63 == 3), 6));
        }
        _ => {}
    }
    let end = 2 + bytes[2..].iter().position(|byte| !(0x20..0x40).contains(byte))?;
    let (inside, last) = (String::from_utf8_lossy(&bytes[2..end]), bytes[end]);
    if !(0x40..0x7f).contains(&last) {
        return Some((Piece::Nothing, end));
    }
    let number = |text: &str| text.split(':').next().and_then(|text| text.parse().ok());
    let numbers: Vec<u32> =
        inside.trim_start_matches('<').split(';').map(|each| number(each).unwrap_or(0)).collect();
    let piece = match (inside.chars().next(), &numbers[..], last) {
        (Some('<'), &[code, x, y], b'M' | b'm') => mouse(code, x, y, last == b'm'),
        (Some('?'), _, b'c') => Piece::Event(Event::Identified),
        (Some('<'..='?'), ..) => Piece::Nothing,
        (None, _, b'I' | b'O') => Piece::Event(Event::Focus(last == b'I')),
        (_, &[row, _], b'R') => Piece::Event(Event::CursorRow(row.min(1 << 16) as i32 - 1)),
        (_, [200], b'~') => Piece::PasteStart,
        _ => key(key_of_sequence(&numbers, last)),
    };
    Some((piece, end + 1))
}

fn mouse(code: u32, x: u32, y: u32, is_release: bool) -> Piece {
    Mouse::decode(code, x, y, is_release)
        .map_or(Piece::Nothing, |it| Piece::Event(Event::Mouse(it)))
}

/// An operating system command, which ends with a bell or a string terminator.
fn command(bytes: &[u8]) -> Step {
    let end = 2 + bytes[2..].iter().position(|&byte| byte == 7 || byte == ESC)?;
    let length = match bytes[end] {
        ESC => end + 2 * usize::from(*bytes.get(end + 1)? == b'\\'),
        _ => end + 1,
    };
    let color = std::str::from_utf8(&bytes[2..end]).ok().and_then(background);
    Some((color.map_or(Piece::Nothing, |color| Piece::Event(Event::Background(color))), length))
}

/// Reads `11;rgb:RRRR/GGGG/BBBB`, whose channels have from one to four digits.
fn background(answer: &str) -> Option<[u8; 3]> {
    let (_, channels) = answer.strip_prefix("11;rgb")?.split_once(':')?;
    let mut channels = channels.split('/').map(|digits| {
        let level = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4)?;
        Some((level * 255 / ((1 << (4 * digits.len())) - 1)) as u8)
    });
    Some([channels.next()??, channels.next()??, channels.next()??])
}
