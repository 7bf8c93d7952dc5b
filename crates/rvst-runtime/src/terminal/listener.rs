//! Turns what happens at a terminal into messages for the app.

use std::sync::Arc;
use std::time::Duration;

use rvst_core::input::{InputEvent, Key, Modifiers};
use rvst_terminal::tty::{self, Notice};
use rvst_terminal::{Background, Event, Pointer};

use super::Link;
use crate::{Mailbox, ending};

/// How long an app may ignore being told to end before the process ends without it.
const GRACE: Duration = Duration::from_millis(1000);
/// A shell reports a signal as this plus its number.
const SIGNALLED: i32 = 128;
const INTERRUPTED: i32 = SIGNALLED + 2;

fn is_control(key: &Key, letter: &str) -> bool {
    key.key == letter && key.modifiers == Modifiers { ctrl: true, ..Modifiers::default() }
}

/// Sends the app one piece of input.
pub(super) fn deliver(event: Event, pointer: &mut Pointer, mailbox: &Mailbox) {
    match event {
        Event::Key(key) if is_control(&key, "c") => mailbox.post("interrupt", key),
        Event::Key(key) => {
            mailbox.post("input", InputEvent::KeyDown(key.clone()));
            mailbox.post("input", InputEvent::KeyUp(Key { text: String::new(), ..key }));
        }
        Event::Mouse(mouse) => pointer.follow(mouse).into_iter().for_each(|input| match input {
            InputEvent::MouseMove { .. } => mailbox.post_latest("input", input),
            _ => mailbox.post("input", input),
        }),
        Event::Paste(text) => mailbox.post("paste", text),
        Event::Focus(focused) => mailbox.post("input", InputEvent::WindowFocus { focused }),
        Event::Background(_) | Event::Identified | Event::CursorRow(_) => {}
    }
}

/// Ends the process if the app is stuck. It looks twice, since the app may get stuck in answering.
fn end_if_stuck(mailbox: Arc<Mailbox>, status: i32) {
    std::thread::spawn(move || {
        for _ in 0..2 {
            mailbox.wake();
            std::thread::sleep(GRACE);
            if mailbox.unanswered_for() >= GRACE {
                ending::exit(status);
            }
        }
    });
}

pub(super) fn listener(link: Link, mailbox: Arc<Mailbox>) -> impl FnMut(Notice) + Send {
    let mut pointer = Pointer::default();
    move |notice| match notice {
        Notice::Input(bytes, events) => {
            let is_typed = |event: &Event| matches!(event, Event::Key(_) | Event::Paste(_));
            if !bytes.is_empty() && events.iter().all(is_typed) {
                mailbox.post("typed", bytes);
            }
            for event in events {
                match event {
                    Event::Background(color) => {
                        link.known().ground = Background::Reported(color);
                        mailbox.post_latest("viewport", link.known().viewport());
                    }
                    Event::Identified => link.note_answered(),
                    #[cfg(unix)]
                    Event::Key(key) if is_control(&key, "z") => tty::suspend(),
                    event => {
                        if matches!(&event, Event::Key(key) if is_control(key, "c")) {
                            end_if_stuck(mailbox.clone(), INTERRUPTED);
                        }
                        deliver(event, &mut pointer, &mailbox);
                    }
                }
            }
        }
        Notice::Redraw(columns, rows) => {
            link.known().size = (columns, rows);
            mailbox.post_latest("viewport", link.known().viewport());
        }
        Notice::Ended(signal) => {
            mailbox.post("quit", SIGNALLED + signal);
            std::thread::spawn(move || {
                std::thread::sleep(GRACE);
                ending::exit(SIGNALLED + signal);
            });
        }
    }
}
