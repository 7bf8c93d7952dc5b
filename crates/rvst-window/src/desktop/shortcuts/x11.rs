//! Shortcuts as passive grabs on X11's root window.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rvst_traits::{Accelerator, ShellError, ShortcutListener};
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{ConnectionExt, GrabMode, ModMask, Window};
use x11rb::rust_connection::RustConnection;

use super::keysyms::keysym_of;
use super::lacking;

/// Caps Lock and Num Lock, in every combination. Neither may matter.
const LOCKS: [u16; 4] = [0, 0x02, 0x10, 0x12];
/// Shift, Control, Alt and Super.
const MODIFIERS: [u16; 4] = [0x01, 0x04, 0x08, 0x40];

/// A key's code, and its modifiers.
type Grab = (u8, u16);

struct Display {
    connection: RustConnection,
    root: Window,
    grabs: Mutex<HashMap<u64, (Grab, ShortcutListener)>>,
}

thread_local!(static DISPLAY: RefCell<Option<Arc<Display>>> = RefCell::default());

pub(super) fn set(
    id: u64,
    keys: Option<(Accelerator, ShortcutListener)>,
) -> Result<(), ShellError> {
    let display = DISPLAY.take().map_or_else(connect, Ok)?;
    DISPLAY.set(Some(display.clone()));
    let Some((keys, listener)) = keys else {
        let removed = display.grabs().remove(&id);
        removed.inspect(|(grab, _)| display.ungrab(*grab));
        return Ok(());
    };
    let grab = display.find(&keys).map_err(lacking)?;
    let grab = grab.ok_or_else(|| lacking(format!("the keyboard has no {}", keys.text)))?;
    if display.grab(grab).is_err() {
        display.ungrab(grab);
        return Err(ShellError::Taken(keys.text));
    }
    display.grabs().insert(id, (grab, listener));
    Ok(())
}

fn connect() -> Result<Arc<Display>, ShellError> {
    let (connection, screen) = x11rb::connect(None).map_err(lacking)?;
    let root = connection.setup().roots[screen].root;
    let display = Arc::new(Display { connection, root, grabs: Mutex::default() });
    let listening = display.clone();
    std::thread::spawn(move || listening.listen());
    Ok(display)
}

impl Display {
    fn grabs(&self) -> MutexGuard<'_, HashMap<u64, (Grab, ShortcutListener)>> {
        self.grabs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn find(&self, keys: &Accelerator) -> Result<Option<Grab>, ReplyError> {
        let (first, last) =
            (self.connection.setup().min_keycode, self.connection.setup().max_keycode);
        let map = self.connection.get_keyboard_mapping(first, last - first + 1)?.reply()?;
        let (wanted, width) = (keysym_of(&keys.key).map(|it| it.0), map.keysyms_per_keycode.into());
        // The columns are each layout's keysym, without Shift and with it.
        let in_column = |column: usize| {
            let row = map.keysyms.chunks(width).position(|row| Some(row[column]) == wanted)?;
            Some((first + row as u8, column % 2 == 1))
        };
        Ok((0..width.min(4)).find_map(in_column).map(|(code, needs_shift)| {
            let held = keys.modifiers;
            let held = [held.shift || needs_shift, held.ctrl, held.alt, held.meta];
            (code, MODIFIERS.iter().zip(held).filter(|it| it.1).map(|it| it.0).sum())
        }))
    }

    fn grab(&self, (code, mask): Grab) -> Result<(), ReplyError> {
        let mode = GrabMode::ASYNC;
        LOCKS.into_iter().try_for_each(|locks| {
            let mask = ModMask::from(mask | locks);
            self.connection.grab_key(false, self.root, mask, code, mode, mode)?.check()
        })
    }

    fn ungrab(&self, (code, mask): Grab) {
        for locks in LOCKS {
            let asked = self.connection.ungrab_key(code, self.root, ModMask::from(mask | locks));
            let _ = asked.map(|asked| asked.check());
        }
    }

    fn listen(&self) {
        let mut released = None;
        while let Ok(event) = self.connection.wait_for_event() {
            match event {
                Event::KeyRelease(key) => released = Some((key.detail, key.time)),
                // A key that is held repeats as a release and a press at one instant.
                Event::KeyPress(key) if released != Some((key.detail, key.time)) => {
                    let pressed =
                        (key.detail, u16::from(key.state) & MODIFIERS.iter().sum::<u16>());
                    let grabs = self.grabs();
                    grabs
                        .values()
                        .filter(|it| it.0 == pressed)
                        .for_each(|(_, listener)| listener());
                }
                _ => {}
            }
        }
    }
}
