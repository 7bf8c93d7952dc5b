//! Knows what the terminal shows, and says what to send to make it show something else.

use std::collections::VecDeque;
use std::ops::Range;

use super::writer::{Cursor, Writer};
use crate::screen::used_width;
use crate::{Depth, Event, Screen};

/// A synchronized update, in which a full row does not wrap.
const BEGIN: &str = "\x1b[?2026h\x1b[?7l";
const END: &str = "\x1b[?7h\x1b[?2026l";
const HIDE_CURSOR: &str = "\x1b[?25l";
const SHOW_CURSOR: &str = "\x1b[?25h";
/// Bracketed paste, and reports of focus.
const INPUT_ON: &str = "\x1b[?2004h\x1b[?1004h";
/// Presses, drags and all movement, in SGR's encoding.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1003h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1003l\x1b[?1002l\x1b[?1000l";
/// Undoes every mode but the mouse and the alternate screen.
const MODES_OFF: &str = "\x1b[?1004l\x1b[?2004l\x1b[?25h";
const CLEAR: &str = "\x1b[H\x1b[2J";
const ERASE_BELOW: &str = "\x1b[J";
/// For when nothing is known of the terminal's state.
pub(crate) const RESET: &str = "\x1b[0m\x1b[?7h\x1b[?2026l\x1b[?1006l\x1b[?1003l\x1b[?1002l\x1b[?1000l\x1b[?1004l\x1b[?2004l\x1b[?25h";

/// How much printed text waits for the end of a full-screen app. The oldest is dropped first.
const MOST_HELD_BYTES: usize = 1 << 20;
/// The most rows that one inline frame adds.
const MOST_ROWS: usize = 20_000;

/// How an app takes the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modes {
    /// On the alternate screen, and not below the prompt.
    pub fullscreen: bool,
    /// With reports of the mouse.
    pub mouse: bool,
}

/// Each method returns the text to send, which is empty when nothing has changed.
pub struct Presenter {
    modes: Modes,
    depth: Depth,
    /// The terminal's height.
    rows: usize,
    is_entered: bool,
    is_resized: bool,
    /// The rows that can still be changed.
    shown: Screen,
    /// The row of the page that `shown` begins with. Those above it have scrolled away.
    top: usize,
    cursor: Cursor,
    shows_cursor: bool,
    held: String,
    /// The row of the page that the cursor was in at each unanswered question of where it is.
    asked: VecDeque<usize>,
    /// The row of the terminal in which the page begins.
    origin: i32,
}

impl Presenter {
    /// For a terminal of this height. It sends nothing before the first frame.
    pub fn new(modes: Modes, depth: Depth, rows: usize) -> Self {
        Self {
            modes,
            depth,
            rows,
            is_entered: false,
            is_resized: false,
            shown: Screen::default(),
            top: 0,
            cursor: Cursor::default(),
            shows_cursor: true,
            held: String::new(),
            asked: VecDeque::new(),
            origin: 0,
        }
    }

    /// Whether it is on the alternate screen now.
    pub(crate) fn is_on_alternate_screen(&self) -> bool {
        self.is_entered && self.modes.fullscreen
    }

    /// Changes the modes from the next frame on.
    pub fn set_modes(&mut self, modes: Modes) -> String {
        let out = if modes == self.modes { String::new() } else { self.leave() };
        self.modes = modes;
        out
    }

    /// The rows of an inline page of this height that the next frame must hold.
    pub fn rows_to_paint(&self, height: usize) -> Range<usize> {
        self.top.min(height.saturating_sub(self.rows)).max(height.saturating_sub(MOST_ROWS))..height
    }

    /// Shows a screen that begins with this row of the page.
    pub fn draw(&mut self, screen: Screen, top: usize) -> String {
        let is_resized =
            std::mem::take(&mut self.is_resized) || screen.columns != self.shown.columns;
        if self.is_entered && !is_resized && (&screen, top) == (&self.shown, self.top) {
            return String::new();
        }
        let start = match (self.is_entered, is_resized) {
            (false, _) => self.enter(),
            (true, true) => self.erase(screen.columns),
            (true, false) => String::new(),
        };
        [BEGIN, &start, &self.changes(screen, top), END].concat()
    }

    /// Takes in a new size. The terminal has moved or cut what it showed, so that is drawn anew.
    pub fn resize(&mut self, rows: usize) {
        (self.rows, self.is_resized) = (rows, true);
    }

    /// Prints lines above an inline app. Those of a full-screen one wait until it leaves.
    pub fn print(&mut self, text: &str) -> String {
        if !self.is_entered {
            return text.to_owned();
        }
        let ending = if text.ends_with('\n') { "" } else { "\n" };
        if self.modes.fullscreen {
            self.held.extend([text, ending]);
            if self.held.len() > MOST_HELD_BYTES * 2 {
                let cut = self.held.ceil_char_boundary(self.held.len() - MOST_HELD_BYTES);
                let cut = self.held[cut..].find('\n').map_or(cut, |end| cut + end + 1);
                self.held.replace_range(..cut, "rvst: earlier lines were too many to keep\n");
            }
            return String::new();
        }
        let screen = self.shown.clone();
        let erasure = self.erase(screen.columns);
        ["\x1b[?2026h", &erasure, text, ending, "\x1b[?7l", &self.changes(screen, self.top), END]
            .concat()
    }

    /// Gives the terminal back. An inline app's last frame stays, with the cursor below it.
    pub fn leave(&mut self) -> String {
        if !std::mem::take(&mut self.is_entered) {
            return String::new();
        }
        let mut out = String::from(if self.modes.mouse { MOUSE_OFF } else { "" });
        if self.modes.fullscreen {
            out += "\x1b[?1049l";
        } else {
            let mut writer = Writer::new(&mut self.cursor, false, self.depth);
            writer.move_to(0, self.shown.rows.len());
            out += &writer.out;
        }
        (self.shown, self.top) = (Screen::default(), 0);
        out + MODES_OFF + &std::mem::take(&mut self.held)
    }

    /// Counts the mouse's rows from the top of the page, wherever in the terminal that is. It learns
    /// that from the terminal's reports of the cursor.
    pub fn place(&mut self, event: &mut Event) {
        match event {
            Event::CursorRow(row) => {
                self.origin = self.asked.pop_front().map_or(self.origin, |at| *row - at as i32);
            }
            Event::Mouse(mouse) if !self.modes.fullscreen => mouse.row -= self.origin,
            _ => {}
        }
    }

    fn enter(&mut self) -> String {
        (self.is_entered, self.shows_cursor) = (true, false);
        self.cursor = Cursor { column: Some(0), ..Cursor::default() };
        let screen = match self.modes.fullscreen {
            true => ["\x1b[?1049h", CLEAR],
            false => ["\r", ERASE_BELOW],
        };
        let mouse = if self.modes.mouse { MOUSE_ON } else { "" };
        [screen[0], screen[1], HIDE_CURSOR, INPUT_ON, mouse].concat()
    }

    /// Blanks what is shown, in a terminal that is now this wide.
    fn erase(&mut self, columns: usize) -> String {
        let shown = std::mem::take(&mut self.shown);
        let cursor =
            std::mem::replace(&mut self.cursor, Cursor { column: Some(0), ..Cursor::default() });
        if self.modes.fullscreen {
            return CLEAR.to_owned();
        }
        // A terminal that has become narrower has wrapped the rows that no longer fit.
        let lines = |row: &Vec<_>| used_width(row).div_ceil(columns.max(1)).max(1);
        match shown.rows.iter().take(cursor.row).map(lines).sum::<usize>() {
            0 => format!("\r{ERASE_BELOW}"),
            above => format!("\r\x1b[{above}A{ERASE_BELOW}"),
        }
    }

    fn changes(&mut self, mut screen: Screen, top: usize) -> String {
        let (height, is_inline) = (screen.rows.len(), !self.modes.fullscreen);
        let has_moved = (height, top) != (self.shown.rows.len(), self.top);
        let mut writer = Writer::new(&mut self.cursor, !is_inline, self.depth);
        for (index, row) in screen.rows.iter().enumerate() {
            writer.row(index, self.shown.rows.get(index).map_or(&[], Vec::as_slice), row);
        }
        writer.reset_pen();
        if height < self.shown.rows.len() {
            writer.move_to(0, height);
            writer.out.push_str(ERASE_BELOW);
        }
        if is_inline {
            writer.move_to(0, height.saturating_sub(1));
        }
        let gone = if is_inline { height.saturating_sub(self.rows) } else { 0 };
        screen.caret = screen.caret.filter(|&(_, row)| row >= gone);
        if let Some((column, row)) = screen.caret {
            writer.move_to(column, row);
        }
        let mut out = writer.out;
        if std::mem::replace(&mut self.shows_cursor, screen.caret.is_some()) != self.shows_cursor {
            out += if self.shows_cursor { SHOW_CURSOR } else { HIDE_CURSOR };
        }
        if is_inline && self.modes.mouse && has_moved {
            self.asked.push_back(top + self.cursor.row);
            out += "\x1b[6n";
        }
        debug_assert!(self.cursor.row >= gone, "the cursor has scrolled out of reach");
        screen.rows.drain(..gone);
        screen.caret = screen.caret.map(|(column, row)| (column, row - gone));
        self.cursor.row -= gone;
        self.cursor.last_row = self.cursor.last_row.saturating_sub(gone);
        (self.shown, self.top) = (screen, top + gone);
        out
    }
}
