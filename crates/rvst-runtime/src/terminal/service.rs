//! What script can ask of its terminal.

use rvst_core::NodeId;
use rvst_engine::services::{Answer, json};
use rvst_terminal::{Modes, tty};
use serde::Deserialize;

use super::listener::deliver;
use crate::page::Page;
use crate::{Mailbox, output};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Request {
    /// With `rows`, frames go to a stream of the app's that is so high.
    Open {
        fullscreen: bool,
        mouse: bool,
        rows: Option<usize>,
    },
    Release,
    /// The process is about to end without the app's knowing.
    Finish,
    WantsScreenReader,
    Write {
        text: String,
    },
    WriteError {
        text: String,
    },
    /// The text, with its control characters spelled out.
    Printable {
        text: String,
    },
    PrintElement {
        node: NodeId,
    },
    SetRawMode {
        enabled: bool,
    },
    /// The bytes of the call are input, from a stream of the app's.
    Feed,
    /// What has yet to be written to the app's stream.
    TakeOutput,
    ResizeStream {
        rows: usize,
    },
    Screen,
}

pub(crate) fn serve(page: &mut Page, mailbox: &Mailbox, request: Request, bytes: &[u8]) -> Answer {
    let Page { terminal, engine, .. } = page;
    let surface =
        terminal.as_mut().ok_or("the app is not in a terminal; run it with --terminal")?;
    match request {
        Request::Open { fullscreen, mouse, rows } => {
            surface.open(Modes { fullscreen, mouse }, rows)
        }
        Request::Release => surface.release(engine),
        Request::Finish => surface.finish(engine),
        Request::WantsScreenReader => {
            let setting = std::env::var("RVST_SCREEN_READER").unwrap_or_default();
            return json(!matches!(&*setting, "" | "0" | "false"));
        }
        Request::Write { text } => surface.print(&text),
        Request::WriteError { text } => output::log(text.strip_suffix('\n').unwrap_or(&text)),
        Request::Printable { text } => return json(output::printable(&text)),
        Request::PrintElement { node } => surface.print_element(engine, node),
        Request::SetRawMode { enabled } => tty::take_keys(enabled),
        Request::Feed => {
            for mut event in [surface.decoder.feed(bytes), surface.decoder.flush()].concat() {
                surface.send(|presenter| {
                    presenter.place(&mut event);
                    String::new()
                });
                deliver(event, &mut surface.pointer, mailbox);
            }
        }
        Request::TakeOutput => {
            return json(surface.stream.as_mut().map(|stream| std::mem::take(&mut stream.unsent)));
        }
        Request::ResizeStream { rows } => surface.send(|presenter| {
            presenter.resize(rows);
            String::new()
        }),
        Request::Screen => return json(surface.describe(engine)),
    }
    json(())
}
