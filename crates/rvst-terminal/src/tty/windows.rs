//! The system calls behind a console on Windows, in its virtual terminal modes.
//!
//! <https://learn.microsoft.com/windows/console/console-virtual-terminal-sequences>

#![allow(unsafe_code, reason = "the console has no safe interface")]

use std::collections::VecDeque;
use std::fs::File;
use std::io;
use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use windows_sys::Win32::Foundation::{HANDLE, WAIT_OBJECT_0, WAIT_TIMEOUT};
use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::System::Threading::{
    CreateEventW, INFINITE, SetEvent, WaitForMultipleObjects,
};
use windows_sys::core::BOOL;

use super::DeviceEvent;
use crate::output::RESET;

/// The numbers that Unix has for these ends, from which the exit status is made.
const HANG_UP: i32 = 1;
const INTERRUPT: i32 = 2;
/// Keys and the mouse as escape sequences, with no echo, line editing, Ctrl+C or quick edit.
const RAW_MODE: CONSOLE_MODE =
    ENABLE_VIRTUAL_TERMINAL_INPUT | ENABLE_WINDOW_INPUT | ENABLE_EXTENDED_FLAGS;
/// `VK_MENU`, whose release brings the character that Alt and the number pad have composed.
const ALT_KEY: u16 = 0x12;

struct Device {
    /// The keyboard and its mode as it was found, unless the process has none.
    keyboard: Option<(File, CONSOLE_MODE)>,
    /// Set to make the listening thread look at the queue and the mode again.
    wake: OwnedHandle,
    at_exit: fn(),
}

struct Input {
    queue: VecDeque<DeviceEvent>,
    /// The first half of a surrogate pair, whose second is in a later record.
    high_surrogate: Option<u16>,
    size: (usize, usize),
}

static DEVICE: OnceLock<Device> = OnceLock::new();
static INPUT: Mutex<Input> =
    Mutex::new(Input { queue: VecDeque::new(), high_surrogate: None, size: (0, 0) });
static IS_RAW: AtomicBool = AtomicBool::new(false);
static IS_HUNG_UP: AtomicBool = AtomicBool::new(false);
static IS_ON_ALTERNATE_SCREEN: AtomicBool = AtomicBool::new(false);

fn input() -> MutexGuard<'static, Input> {
    INPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn screen() -> HANDLE {
    io::stdout().as_raw_handle()
}

fn mode_of(console: HANDLE) -> io::Result<CONSOLE_MODE> {
    let mut mode = 0;
    // SAFETY: it writes one mode, and fails for a handle that is not a console's.
    let is_known = unsafe { GetConsoleMode(console, &mut mode) } != 0;
    if is_known { Ok(mode) } else { Err(io::Error::last_os_error()) }
}

/// The console's own input, whatever stdin carries.
fn keyboard() -> Option<(File, CONSOLE_MODE)> {
    let file = File::options().read(true).write(true).open("CONIN$").ok()?;
    mode_of(file.as_raw_handle()).ok().map(|mode| (file, mode))
}

fn post(event: Option<DeviceEvent>) {
    input().queue.extend(event);
    // SAFETY: the event is never closed.
    DEVICE.get().inspect(|device| _ = unsafe { SetEvent(device.wake.as_raw_handle()) });
}

/// Runs on a thread of its own. After a close the system ends the process as soon as this returns.
extern "system" fn on_control(kind: u32) -> BOOL {
    if matches!(kind, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        post(Some(DeviceEvent::End(INTERRUPT)));
        return 1;
    }
    post(Some(DeviceEvent::End(HANG_UP)));
    loop {
        std::thread::park();
    }
}

extern "C" fn on_exit() {
    DEVICE.get().inspect(|device| (device.at_exit)());
}

pub(super) fn open(at_exit: fn()) -> io::Result<()> {
    let too_old = || io::Error::other("it is not a console of Windows 10 or later");
    let mode = mode_of(screen()).map_err(|_| too_old())?;
    let mode = mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
    // SAFETY: it takes no pointers. The mode stays, for what is printed after the app has left.
    if unsafe { SetConsoleMode(screen(), mode) } == 0 {
        return Err(too_old());
    }
    let (unsecured, unnamed) = (std::ptr::null(), std::ptr::null());
    // SAFETY: both pointers may be null, and the result is null or a handle that nothing else owns.
    let wake = unsafe { HandleOrNull::from_raw_handle(CreateEventW(unsecured, 0, 0, unnamed)) };
    let wake = wake.try_into().map_err(|_| io::Error::last_os_error())?;
    DEVICE
        .set(Device { keyboard: keyboard(), wake, at_exit })
        .map_err(|_| io::Error::other("another app in this process has it"))?;
    input().size = size();
    // SAFETY: both functions are in a library that is never unloaded.
    unsafe {
        SetConsoleCtrlHandler(Some(on_control), 1);
        libc::atexit(on_exit);
    }
    Ok(())
}

/// That of the window, since the buffer holds the scrollback too.
pub(super) fn size() -> (usize, usize) {
    let mut info = CONSOLE_SCREEN_BUFFER_INFO::default();
    // SAFETY: it writes one such record.
    let is_known = unsafe { GetConsoleScreenBufferInfo(screen(), &mut info) } != 0;
    let span = |first: i16, last: i16| if is_known { last.abs_diff(first) + 1 } else { 0 };
    let window = info.srWindow;
    super::usable_size(span(window.Left, window.Right), span(window.Top, window.Bottom))
}

fn follow_size() {
    let size = size();
    let has_changed = std::mem::replace(&mut input().size, size) != size;
    if has_changed {
        request_redraw();
    }
}

/// Returns whether there is a keyboard.
pub(super) fn set_raw(is_raw: bool) -> bool {
    // The console tells of a new size only as input, which is not always read. Each frame comes here.
    follow_size();
    let Some((file, found)) = DEVICE.get().and_then(|device| device.keyboard.as_ref()) else {
        return false;
    };
    if IS_RAW.swap(is_raw, SeqCst) != is_raw {
        // SAFETY: the handle is open.
        unsafe {
            if !is_raw {
                // Reports that are still on their way must not reach the shell.
                FlushConsoleInputBuffer(file.as_raw_handle());
            }
            SetConsoleMode(file.as_raw_handle(), if is_raw { RAW_MODE } else { *found });
        }
        post(None);
    }
    true
}

pub(super) fn set_alternate_screen(is_on: bool) {
    IS_ON_ALTERNATE_SCREEN.store(is_on, SeqCst);
}

/// Writes as UTF-16, so that the console's code page does not matter.
pub(super) fn write(text: &str) {
    let units: Vec<u16> = text.encode_utf16().collect();
    let (mut rest, mut written) = (&units[..], 0);
    while !rest.is_empty() {
        let length = u32::try_from(rest.len()).unwrap_or(u32::MAX);
        // SAFETY: the pointer and the length are those of a live slice.
        let is_written = unsafe {
            WriteConsoleW(screen(), rest.as_ptr(), length, &mut written, std::ptr::null()) != 0
        };
        if !is_written || written == 0 {
            return;
        }
        rest = &rest[written as usize..];
    }
}

/// Gives the terminal back without knowing what it shows.
pub(super) fn reset() {
    write(RESET);
    write(if IS_ON_ALTERNATE_SCREEN.swap(false, SeqCst) { "\x1b[?1049l" } else { "\n" });
    set_raw(false);
}

pub(super) fn request_redraw() {
    post(Some(DeviceEvent::Redraw));
}

/// The UTF-16 units that a record types.
fn units_of(record: &INPUT_RECORD) -> Option<impl Iterator<Item = u16> + use<>> {
    (u32::from(record.EventType) == KEY_EVENT).then_some(())?;
    // SAFETY: the type says which event it is, and a wide read gives wide characters.
    let (key, unit) = unsafe { (record.Event.KeyEvent, record.Event.KeyEvent.uChar.UnicodeChar) };
    let types = unit != 0 && (key.bKeyDown != 0 || key.wVirtualKeyCode == ALT_KEY);
    types.then(|| std::iter::repeat_n(unit, key.wRepeatCount.max(1).into()))
}

/// Takes the records that wait, and queues what they say.
fn read(keys: HANDLE) {
    let (mut records, mut count) = ([INPUT_RECORD::default(); 1024], 0);
    // SAFETY: the handle is open, and the array has room for as many records as are asked for.
    let is_open = unsafe {
        // Another thread may have emptied the buffer, and a read would then wait for a key.
        GetNumberOfConsoleInputEvents(keys, &mut count) != 0
            && (count == 0
                || ReadConsoleInputW(keys, records.as_mut_ptr(), records.len() as u32, &mut count)
                    != 0)
    };
    if !is_open {
        return hang_up();
    }
    let records = &records[..count as usize];
    if records.iter().any(|record| u32::from(record.EventType) == WINDOW_BUFFER_SIZE_EVENT) {
        follow_size();
    }
    let mut input = input();
    let typed = records.iter().filter_map(units_of).flatten();
    let mut units: Vec<_> = input.high_surrogate.take().into_iter().chain(typed).collect();
    input.high_surrogate = units.pop_if(|last| (0xd800..0xdc00).contains(last));
    if !units.is_empty() {
        input.queue.push_back(DeviceEvent::Bytes(String::from_utf16_lossy(&units).into_bytes()));
    }
}

fn hang_up() {
    IS_HUNG_UP.store(true, SeqCst);
    post(Some(DeviceEvent::End(HANG_UP)));
}

/// Sleeps until something happens, or for the timeout, which is under a second.
pub(super) fn wait(timeout: Option<Duration>) -> DeviceEvent {
    let Some(Device { keyboard, wake, .. }) = DEVICE.get() else { return DeviceEvent::Silence };
    loop {
        if let Some(event) = input().queue.pop_front() {
            return event;
        }
        let is_open = IS_RAW.load(SeqCst) && !IS_HUNG_UP.load(SeqCst);
        let keys = keyboard.as_ref().map(|each| each.0.as_raw_handle()).filter(|_| is_open);
        let handles: Vec<HANDLE> = [wake.as_raw_handle()].into_iter().chain(keys).collect();
        let timeout = timeout.map_or(INFINITE, |time| time.subsec_millis());
        // SAFETY: the handles are open, and the count is theirs.
        match unsafe { WaitForMultipleObjects(handles.len() as u32, handles.as_ptr(), 0, timeout) }
        {
            WAIT_TIMEOUT => return DeviceEvent::Silence,
            WAIT_OBJECT_0 => {}
            ready if ready == WAIT_OBJECT_0 + 1 => read(handles[1]),
            _ => hang_up(),
        }
    }
}
