//! Reads and rewrites a compiled regular expression. The format is that of `libregexp-opcode.h`.

/// The bytes before the first instruction.
pub const HEADER: usize = 8;
const CHAR: u8 = 1;
const CHAR_IN_ANY_CASE: u8 = 2;
const ANY: u8 = 6;
const SPACE: u8 = 7;
const LINE_START: u8 = 9;
const LINE_END_IN_MANY: u8 = 12;
/// As the first instruction, it jumps over the search.
pub const GOTO: u8 = 13;
const SPLIT_GOTO_FIRST: u8 = 14;
const SPLIT_NEXT_FIRST: u8 = 15;
const SAVE_START: u8 = 19;
const SAVE_END: u8 = 20;
const SAVE_RESET: u8 = 21;
const SET_REGISTER: u8 = 27;
/// The four tests for the edge of a word.
const WORD_EDGE: u8 = 28;
const LAST_WORD_EDGE: u8 = 31;
const RANGES: u8 = 36;
const RANGES_IN_ANY_CASE: u8 = 37;
const LOOK_AROUND: u8 = 40;
const NEGATIVE_LOOK_AROUND: u8 = 41;
const SAVE_POSITION: u8 = 42;

/// The loop that tries the pattern at each position in turn. A sticky expression has none.
const SEARCH: [u8; 11] = [SPLIT_GOTO_FIRST, 6, 0, 0, 0, ANY, GOTO, 0xf5, 0xff, 0xff, 0xff];
/// A pattern with more ways to begin is left as it is.
const MOST_STEPS: usize = 1000;

/// Skips the search in a pattern that can match only at the start of the text.
pub(super) fn drop_needless_search(program: &mut [u8]) {
    let Some(code) = program.get_mut(HEADER..) else { return };
    if code.starts_with(&SEARCH) && is_anchored(code, SEARCH.len()) == Some(true) {
        code[0] = GOTO;
    }
}

/// Whether every way from `start` meets `^`, without the `m` flag, before it reads anything.
fn is_anchored(code: &[u8], start: usize) -> Option<bool> {
    let target = |at| target(code, at);
    let mut ways = vec![start];
    for _ in 0..MOST_STEPS {
        let Some(at) = ways.pop() else { return Some(true) };
        match *code.get(at)? {
            LINE_START => {}
            SAVE_START | SAVE_END => ways.push(at + 2),
            GOTO => ways.push(target(at)?),
            SPLIT_GOTO_FIRST | SPLIT_NEXT_FIRST => ways.extend([at + 5, target(at)?]),
            _ => return Some(false),
        }
    }
    None
}

/// Where the instruction at a place jumps to.
fn target(code: &[u8], at: usize) -> Option<usize> {
    let offset = i32::from_ne_bytes(*code.get(at + 1..)?.first_chunk()?);
    (at + 5).checked_add_signed(offset as isize)
}

/// The code units with which a match may begin, and perhaps more.
#[derive(Default)]
pub struct Beginnings {
    ascii: u128,
    has_others: bool,
}

impl Beginnings {
    /// Nothing unless the program searches, and must read one of some characters to match.
    pub fn of(program: &[u8]) -> Option<Self> {
        let code = program.get(HEADER..).filter(|code| code.starts_with(&SEARCH))?;
        let word = |at: usize| Some(u16::from_ne_bytes(*code.get(at..)?.first_chunk()?));
        let (mut found, mut ways) = (Self::default(), vec![SEARCH.len()]);
        for _ in 0..MOST_STEPS {
            let Some(at) = ways.pop() else { return Some(found) };
            match *code.get(at)? {
                op @ (CHAR | CHAR_IN_ANY_CASE) => {
                    found.add(word(at + 1)?, word(at + 1)?, op != CHAR)
                }
                op @ (RANGES | RANGES_IN_ANY_CASE) => {
                    for range in (at + 3..).step_by(4).take(word(at + 1)?.into()) {
                        found.add(word(range)?, word(range + 2)?, op != RANGES);
                    }
                }
                SPACE => {
                    found.add(0, b' '.into(), false);
                    found.has_others = true;
                }
                LINE_START..=LINE_END_IN_MANY | WORD_EDGE..=LAST_WORD_EDGE => ways.push(at + 1),
                SAVE_START | SAVE_END | SAVE_POSITION => ways.push(at + 2),
                SAVE_RESET => ways.push(at + 3),
                SET_REGISTER => ways.push(at + 6),
                GOTO | LOOK_AROUND | NEGATIVE_LOOK_AROUND => ways.push(target(code, at)?),
                SPLIT_GOTO_FIRST | SPLIT_NEXT_FIRST => ways.extend([at + 5, target(code, at)?]),
                _ => return None,
            }
        }
        None
    }

    fn add(&mut self, low: u16, high: u16, is_any_case: bool) {
        const UPPER: u128 = ((1 << 26) - 1) << b'A';
        let from = |unit: u32| u128::MAX.checked_shl(unit).unwrap_or(0);
        let units = from(low.into()) & !from(u32::from(high) + 1);
        let other_case = (units & UPPER) << 32 | (units >> 32 & UPPER);
        self.ascii |= units | if is_any_case { other_case } else { 0 };
        self.has_others |= high >= 128 || is_any_case;
    }

    /// Whether a match may begin with this one.
    #[inline]
    pub fn has(&self, unit: u16) -> bool {
        if unit < 128 { self.ascii >> unit & 1 == 1 } else { self.has_others }
    }
}
