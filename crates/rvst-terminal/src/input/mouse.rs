//! Reports of the mouse, and the input that a window would give for them.

use std::time::{Duration, Instant};

use rvst_core::CELL;
use rvst_core::input::{InputEvent, Modifiers};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
/// How many rows one notch of the wheel scrolls.
const WHEEL_ROWS: f32 = 3.0;

/// What the mouse did. Buttons count as in `MouseEvent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum MouseAction {
    Move,
    Press(u8),
    Release(u8),
    /// Notches to the right, and down.
    Wheel(i8, i8),
}

/// One report. Cells count from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Mouse {
    pub action: MouseAction,
    pub column: i32,
    pub row: i32,
    pub modifiers: Modifiers,
}

impl Mouse {
    pub(super) fn decode(code: u32, x: u32, y: u32, is_release: bool) -> Option<Self> {
        let button = (code & 3) as u8;
        let action = match code {
            128.. => return None,
            64.. => {
                let (across, down) = [(0, -1), (0, 1), (-1, 0), (1, 0)][usize::from(button)];
                MouseAction::Wheel(across, down)
            }
            32.. => MouseAction::Move,
            _ if is_release => MouseAction::Release(button % 3),
            _ => MouseAction::Press(button % 3),
        };
        let (shift, alt, ctrl) = (code & 4 != 0, code & 8 != 0, code & 16 != 0);
        let [column, row] = [x, y].map(|place| place.min(1 << 16) as i32 - 1);
        Some(Self { action, column, row, modifiers: Modifiers { shift, alt, ctrl, meta: false } })
    }
}

/// Remembers where the mouse is, and counts its clicks.
#[derive(Default)]
pub struct Pointer {
    place: Option<(i32, i32)>,
    last_press: Option<(Mouse, Instant)>,
    clicks: u32,
}

impl Pointer {
    /// The input for a report, at the centre of its cell. A press elsewhere moves there first.
    pub fn follow(&mut self, mouse: Mouse) -> Vec<InputEvent> {
        let Mouse { action, column, row, modifiers } = mouse;
        let (x, y) = ((column as f32 + 0.5) * CELL.width, (row as f32 + 0.5) * CELL.height);
        let has_moved = self.place.replace((column, row)) != self.place;
        let moved = has_moved.then_some(InputEvent::MouseMove { x, y, modifiers });
        let acted = match action {
            MouseAction::Move => None,
            MouseAction::Press(button) => {
                let last = self.last_press.replace((mouse, Instant::now()));
                let repeats =
                    last.is_some_and(|(it, at)| it == mouse && at.elapsed() < DOUBLE_CLICK);
                self.clicks = if repeats { self.clicks + 1 } else { 1 };
                Some(InputEvent::MouseDown { x, y, button, clicks: self.clicks, modifiers })
            }
            MouseAction::Release(button) => {
                Some(InputEvent::MouseUp { x, y, button, clicks: self.clicks.max(1), modifiers })
            }
            MouseAction::Wheel(across, down) => {
                let [delta_x, delta_y] =
                    [across, down].map(|notches| f32::from(notches) * WHEEL_ROWS * CELL.height);
                Some(InputEvent::Wheel { x, y, delta_x, delta_y, modifiers })
            }
        };
        moved.into_iter().chain(acted).collect()
    }
}
