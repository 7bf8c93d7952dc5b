//! Where there is no Unix terminal, opening one fails, and so nothing else here is ever called.

use std::io;
use std::time::Duration;

#[allow(dead_code, reason = "only a Unix terminal wakes its listener")]
pub(super) enum DeviceEvent {
    Bytes(Vec<u8>),
    Silence,
    Redraw,
    Stop,
    End(i32),
}

pub(super) fn open(_: fn()) -> io::Result<()> {
    Err(io::Error::other("on Windows, run the app under WSL, or pipe its output"))
}

pub(super) fn size() -> (usize, usize) {
    unreachable!()
}

pub(super) fn set_raw(_: bool) -> bool {
    unreachable!()
}

pub(super) fn set_alternate_screen(_: bool) {
    unreachable!()
}

pub(super) fn write(_: &str) {
    unreachable!()
}

pub(super) fn reset() {
    unreachable!("{:?}", crate::output::RESET)
}

pub(super) fn request_redraw() {
    unreachable!()
}

pub(super) fn stop(_: bool) {
    unreachable!()
}

pub(super) fn wait(_: Option<Duration>) -> DeviceEvent {
    unreachable!()
}
