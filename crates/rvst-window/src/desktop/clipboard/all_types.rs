//! Offers a picture together with its texts, where arboard would offer one or the other.
//!
//! <https://x.org/releases/current/doc/xorg-docs/icccm/icccm.html#Responsibilities_of_the_Selection_Owner>

use std::error::Error;

use wl_clipboard_rs::copy::{MimeSource, MimeType, Options, Source};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::errors::ConnectionError;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

/// What a request takes beside its data.
const HEADER_BYTES: usize = 32;

/// Takes the clipboard, in the protocol that arboard reads it with. Says whether that has worked.
pub(super) fn offer(png: &[u8], text: Option<&str>, html: Option<&str>) -> bool {
    let texts = [("text/html", html), ("UTF8_STRING", text), ("text/plain;charset=utf-8", text)]
        .into_iter();
    let texts = texts.filter_map(|(name, text)| Some((name, text?.as_bytes())));
    let types: Vec<_> = [("image/png", png)].into_iter().chain(texts).collect();
    let source = |&(name, bytes): &(&str, &[u8])| MimeSource {
        source: Source::Bytes(bytes.into()),
        mime_type: MimeType::Specific(name.to_owned()),
    };
    let on_wayland = || Options::new().copy_multi(types.iter().map(source).collect()).is_ok();
    (std::env::var_os("WAYLAND_DISPLAY").is_some() && on_wayland()) || on_x11(&types).is_ok()
}

fn on_x11(types: &[(&str, &[u8])]) -> Result<(), Box<dyn Error>> {
    let (display, screen) = x11rb::connect(None)?;
    if types.iter().any(|(_, bytes)| bytes.len() + HEADER_BYTES > display.maximum_request_bytes()) {
        return Err("it is too large for one request".into());
    }
    let atom = |name: &str| -> Result<Atom, Box<dyn Error>> {
        Ok(display.intern_atom(false, name.as_bytes())?.reply()?.atom)
    };
    let list = atom("TARGETS")?;
    let content = types.iter().map(|&(name, bytes)| Ok((atom(name)?, bytes.to_vec())));
    let content = content.collect::<Result<Vec<_>, Box<dyn Error>>>()?;
    let (window, root) = (display.generate_id()?, display.setup().roots[screen].root);
    let (class, plain) = (WindowClass::INPUT_ONLY, CreateWindowAux::new());
    display.create_window(0, window, root, 0, 0, 1, 1, 0, class, 0, &plain)?;
    display.set_selection_owner(window, atom("CLIPBOARD")?, CURRENT_TIME)?.check()?;
    let thread = std::thread::Builder::new().name("rvst-clipboard".to_owned());
    thread.spawn(move || serve(&display, list, &content))?;
    Ok(())
}

/// Answers until something else is copied.
fn serve(
    display: &RustConnection,
    list: Atom,
    content: &[(Atom, Vec<u8>)],
) -> Result<(), ConnectionError> {
    loop {
        let SelectionRequestEvent { time, requestor, selection, target, property, .. } =
            match display.wait_for_event()? {
                Event::SelectionRequest(request) => request,
                Event::SelectionClear(_) => return Ok(()),
                _ => continue,
            };
        let mut property = if property == NONE { target } else { property };
        if target == list {
            let names: Vec<_> = content.iter().map(|(name, _)| *name).chain([list]).collect();
            display.change_property32(
                PropMode::REPLACE,
                requestor,
                property,
                AtomEnum::ATOM,
                &names,
            )?;
        } else if let Some((_, bytes)) = content.iter().find(|(name, _)| *name == target) {
            display.change_property8(PropMode::REPLACE, requestor, property, target, bytes)?;
        } else {
            property = NONE;
        }
        let (response_type, sequence) = (SELECTION_NOTIFY_EVENT, 0);
        let answer = SelectionNotifyEvent {
            response_type,
            sequence,
            time,
            requestor,
            selection,
            target,
            property,
        };
        display.send_event(false, requestor, EventMask::NO_EVENT, answer)?;
        display.flush()?;
    }
}
