//! Turns what happens at a terminal into messages for the app.

use std::sync::Arc;

use rvst_core::input::{InputEvent, Key, Modifiers};
use rvst_protocol::Message;
use rvst_terminal::tty::Notice;
use rvst_terminal::{Background, Event, Pointer};

use super::Link;
use crate::window::Window;
use crate::{App, Mailbox, ending};

fn is_control(key: &Key, letter: &str) -> bool {
    key.key == letter && key.modifiers == Modifiers { ctrl: true, ..Modifiers::default() }
}

/// Sends the app one piece of input.
pub(super) fn deliver(event: Event, pointer: &mut Pointer, mailbox: &Mailbox) {
    match event {
        Event::Key(key) if is_control(&key, "c") => mailbox.post(Message::Interrupt(key)),
        Event::Key(key) => {
            mailbox.post(Message::Input(InputEvent::KeyDown(key.clone())));
            mailbox.post(Message::Input(InputEvent::KeyUp(Key { text: String::new(), ..key })));
        }
        Event::Mouse(mouse) => pointer.follow(mouse).into_iter().for_each(|input| match input {
            InputEvent::MouseMove { .. } => mailbox.post_latest(Message::Input(input)),
            _ => mailbox.post(Message::Input(input)),
        }),
        Event::Paste(text) => mailbox.post(Message::Paste(text)),
        Event::Focus(focused) => mailbox.post(Message::Input(InputEvent::WindowFocus { focused })),
        Event::Background(_) | Event::Identified | Event::CursorRow(_) => {}
    }
}

pub(super) fn listener(
    link: Link,
    app: Arc<App>,
    window: Arc<Window>,
) -> impl FnMut(Notice) + Send {
    let mut pointer = Pointer::default();
    move |notice| hear(notice, &link, &app, &window, &mut pointer)
}

fn hear(notice: Notice, link: &Link, app: &Arc<App>, window: &Arc<Window>, pointer: &mut Pointer) {
    // The first page is made as soon as the terminal has been opened.
    let mailbox = window.await_page().mailbox.clone();
    match notice {
        Notice::Input(bytes, events) => {
            let is_typed = |event: &Event| matches!(event, Event::Key(_) | Event::Paste(_));
            if !bytes.is_empty() && events.iter().all(is_typed) {
                mailbox.post(Message::Typed(bytes));
            }
            for event in events {
                match event {
                    Event::Background(color) => {
                        link.known().ground = Background::Reported(color);
                        mailbox.post_latest(Message::Viewport(link.known().viewport()));
                    }
                    Event::Identified => link.note_answered(),
                    #[cfg(unix)]
                    Event::Key(key) if is_control(&key, "z") => rvst_terminal::tty::suspend(),
                    Event::Key(key) if is_control(&key, "c") => {
                        window.attempt_close(app, || mailbox.post(Message::Interrupt(key)));
                    }
                    event => deliver(event, pointer, &mailbox),
                }
            }
        }
        Notice::Redraw(columns, rows) => {
            link.known().size = (columns, rows);
            mailbox.post_latest(Message::Viewport(link.known().viewport()));
        }
        Notice::Ended(signal) => {
            let app = app.clone();
            std::thread::spawn(move || app.quit_process(ending::status_of_signal(signal), || {}));
        }
    }
}
