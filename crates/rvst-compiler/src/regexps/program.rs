//! Rewrites a compiled regular expression. The format is that of `libregexp-opcode.h`.

const HEADER: usize = 8;
const ANY: u8 = 6;
const LINE_START: u8 = 9;
const GOTO: u8 = 13;
const SPLIT_GOTO_FIRST: u8 = 14;
const SPLIT_NEXT_FIRST: u8 = 15;
const SAVE_START: u8 = 19;
const SAVE_END: u8 = 20;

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
    let target = |at: usize| {
        let offset = i32::from_ne_bytes(*code.get(at + 1..)?.first_chunk()?);
        (at + 5).checked_add_signed(offset as isize)
    };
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
