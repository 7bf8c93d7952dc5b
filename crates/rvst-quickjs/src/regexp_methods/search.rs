//! Runs a compiled expression over a text, and passes over the places at which it cannot begin.

use std::cell::OnceCell;
use std::ffi::{c_int, c_void};
use std::ops::Range;

use rquickjs::qjs::JSContext;

use rvst_compiler::internals::{FlatString, Text};
use rvst_compiler::regexps::program::{Beginnings, GOTO, HEADER};

pub(super) const GLOBAL: u16 = 1;
pub(super) const STICKY: u16 = 1 << 5;
/// The `u` and the `v` flag.
const UNICODE: u16 = 1 << 4 | 1 << 8;
/// The `d` flag, and having named groups.
pub(super) const HAS_MORE_RESULTS: u16 = 1 << 6 | 1 << 7;

/// A shorter text is searched sooner than the pattern is read.
const LONG_TEXT: usize = 12;

unsafe extern "C" {
    fn lre_exec(
        captures: *mut *const u8,
        program: *const u8,
        text: *const u8,
        start: c_int,
        length: c_int,
        is_wide: c_int,
        ctx: *mut c_void,
    ) -> c_int;
}

pub(super) struct Search<'a> {
    ctx: *mut JSContext,
    program: (*mut u8, usize),
    pub flags: u16,
    pub text: Text<'a>,
    pub groups: usize,
    /// Where each group begins and ends, and then the program's registers.
    captures: Vec<*const u8>,
    beginnings: OnceCell<Option<Beginnings>>,
}

impl<'a> Search<'a> {
    /// # Safety
    /// The program and the context must outlive it, and no script may run meanwhile.
    pub unsafe fn new(ctx: *mut JSContext, program: *mut FlatString, text: Text<'a>) -> Self {
        // SAFETY: a program begins with its flags and its counts of groups and of registers.
        let ((bytes, length, _), [low, high, groups, registers]) = unsafe {
            let parts = FlatString::parts(program);
            (parts, *parts.0.cast::<[u8; 4]>())
        };
        let groups = usize::from(groups);
        Self {
            ctx,
            program: (bytes, length),
            flags: u16::from_ne_bytes([low, high]),
            text,
            groups,
            captures: vec![std::ptr::null(); groups * 2 + usize::from(registers)],
            beginnings: OnceCell::new(),
        }
    }

    /// The first match from a place on. The outer `None` is a lack of memory, or the realm's end.
    pub fn find(&mut self, mut from: usize) -> Option<Option<Range<usize>>> {
        let (bytes, length) = self.program;
        let is_long = from + LONG_TEXT < self.text.length();
        // SAFETY: the program is alive, and these are the first of its bytes after the header.
        let searches = is_long && self.flags & STICKY == 0 && unsafe { *bytes.add(HEADER) } != GOTO;
        if !searches {
            return if from > self.text.length() { Some(None) } else { self.run(from) };
        }
        // A tokenizer's match is mostly right here, which spares reading the pattern.
        loop {
            if let found @ (None | Some(Some(_))) = self.run_once(from) {
                return found;
            }
            // SAFETY: the program is alive, and nothing changes it while it is read.
            let read = || Beginnings::of(unsafe { std::slice::from_raw_parts(bytes, length) });
            let Some(beginnings) = self.beginnings.get_or_init(read) else {
                return self.run(from + 1);
            };
            match self.text.find(from + 1, |unit| beginnings.has(unit)) {
                Some(next) => from = next,
                None => return Some(None),
            }
        }
    }

    /// Tries one place alone, with a jump over the program's own search.
    fn run_once(&mut self, at: usize) -> Option<Option<Range<usize>>> {
        // SAFETY: the program belongs to this thread, and is as it was before anything else sees it.
        unsafe {
            let first = self.program.0.add(HEADER);
            let search = first.replace(GOTO);
            let found = self.run(at);
            first.write(search);
            found
        }
    }

    fn start_and_width(&self) -> (*const u8, usize) {
        match self.text {
            Text::Narrow(units) => (units.as_ptr(), 1),
            Text::Wide(units) => (units.as_ptr().cast(), 2),
        }
    }

    fn run(&mut self, from: usize) -> Option<Option<Range<usize>>> {
        let (start, width) = self.start_and_width();
        // SAFETY: there is room for what the program's header asks, and the place is in the text.
        let status = unsafe {
            lre_exec(
                self.captures.as_mut_ptr(),
                self.program.0,
                start,
                from as c_int,
                self.text.length() as c_int,
                c_int::from(width == 2),
                self.ctx.cast(),
            )
        };
        (status >= 0).then(|| if status == 1 { self.group(0) } else { None })
    }

    /// What a group of the last match holds.
    pub fn group(&self, index: usize) -> Option<Range<usize>> {
        let (start, width) = self.start_and_width();
        let place =
            |at: usize| Some(self.captures[at].addr().checked_sub(start.addr())? >> (width - 1));
        Some(place(index * 2)?..place(index * 2 + 1)?)
    }

    /// <https://tc39.es/ecma262/#sec-advancestringindex>
    pub fn after(&self, at: usize) -> usize {
        let is_pair = matches!(self.text, Text::Wide(units) if self.flags & UNICODE != 0
            && matches!(units.get(at..at + 2), Some([0xd800..0xdc00, 0xdc00..0xe000])));
        at + 1 + usize::from(is_pair)
    }
}
