//! Starting, running and ending the app.

use rvst_core::trace::{self, Track};
use rvst_core::{Resource, Resources, Viewport};
use rvst_engine::services::{Answer, Reply, json};
use serde::Deserialize;
use serde_json::{Value, json as object};

use crate::app::{Entry, url_of};
use crate::control::harness;
use crate::{Control, Runtime, output, text_file};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Says what to load, and registers the app's fonts.
    Entry,
    /// Waits for the window, if there is one, and answers with the viewport.
    AwaitViewport,
    SetViewport(Viewport),
    Messages,
    /// For the trace: the turn that began with `Messages` is over.
    TurnEnded,
    /// Brings the frame up to date and shows it. Answers how long until a picture in it moves on.
    Present {
        time: f64,
    },
    /// Sends a `ring` message after this much real time.
    Ring {
        delay: u32,
    },
    /// How many loads and transfers are under way.
    PendingWork,
    /// Asks about the call's bytes.
    HasIntegrity {
        metadata: String,
    },
    ReadScript {
        url: String,
    },
    /// Answers with the media type, a line feed and the body.
    Read {
        url: String,
    },
    Register {
        url: String,
        content_type: String,
    },
    Revoke {
        url: String,
    },
    MapStack {
        stack: String,
    },
    Log {
        text: String,
    },
    RandomBytes {
        length: u16,
    },
    Reply {
        reply: Value,
    },
    /// An unsolicited line for the harness.
    Notify {
        event: Value,
    },
    Exit {
        code: i32,
        message: String,
    },
}

pub(super) fn serve(runtime: &mut Runtime, request: Request, bytes: &[u8]) -> Answer {
    match request {
        Request::Entry => return entry(runtime),
        Request::AwaitViewport => {
            let opened =
                runtime.launch.window.as_ref().and_then(|window| window.opened.recv().ok());
            let opened = opened.or(runtime.launch.terminal.as_ref().map(|it| it.await_viewport()));
            runtime.engine.viewport = opened.unwrap_or(runtime.engine.viewport);
            return json(runtime.engine.viewport);
        }
        Request::SetViewport(viewport) => runtime.engine.viewport = viewport,
        Request::TurnEnded => trace::record(Track::App, "script", runtime.woken),
        Request::Messages => {
            runtime.woken = std::time::Instant::now();
            let mut messages = runtime.launch.mailbox.take();
            messages.extend(runtime.engine.take_messages());
            return Ok(Reply::Json(format!("[{}]", messages.join(","))));
        }
        Request::Present { time } => {
            runtime.engine.set_picture_time(time);
            if let Some(terminal) = &mut runtime.terminal {
                terminal.present(&mut runtime.engine);
            } else {
                let frame = runtime.engine.frame();
                runtime.launch.window.as_ref().inspect(|window| window.handle.present(frame));
            }
            runtime.tidy();
            return json(runtime.engine.next_picture_change());
        }
        Request::Ring { delay } => runtime
            .launch
            .mailbox
            .post_after("ring", std::time::Duration::from_millis(delay.min(1000).into())),
        Request::HasIntegrity { metadata } => {
            return json(runtime.resources.has_integrity(bytes, &metadata));
        }
        Request::PendingWork => return json(runtime.engine.pending_jobs()),
        Request::ReadScript { url } => return json(runtime.read_module(&url)?),
        Request::Read { url } => {
            let Resource { bytes, content_type } = runtime.resources.read(&url)?;
            return Ok(Reply::Bytes([content_type.as_bytes(), b"\n", &bytes].concat()));
        }
        Request::Register { url, content_type } => {
            runtime
                .resources
                .registered()
                .insert(url, Resource { bytes: bytes.into(), content_type });
        }
        Request::Revoke { url } => drop(runtime.resources.registered().remove(&url)),
        Request::MapStack { stack } => {
            return json(runtime.services.stacks.map(
                &stack,
                &runtime.launch.app,
                &runtime.resources,
            ));
        }
        Request::Log { text } => output::log(&text),
        Request::RandomBytes { length } => {
            let mut random = vec![0; length.into()];
            getrandom::fill(&mut random).map_err(|error| error.to_string())?;
            return Ok(Reply::Bytes(random));
        }
        // Nobody listens once the controller has gone.
        Request::Reply { reply } => drop(runtime.launch.link.replies.send(Ok(reply))),
        Request::Notify { event } => {
            if matches!(runtime.launch.config.control, Control::Harness) {
                harness::print(&event);
            }
        }
        Request::Exit { code, message } => runtime.end(code, message),
    }
    json(())
}

fn entry(runtime: &mut Runtime) -> Answer {
    let app = runtime.launch.app.clone();
    runtime.engine.set_transparent(app.manifest.window.transparent);
    for path in app.fonts() {
        match app.files.read(&path) {
            Ok(bytes) => {
                runtime.engine.add_font_file(&app.files.describe(&path), bytes.into_owned())
            }
            Err(cause) => runtime.engine.warn(cause),
        }
    }
    match &app.entry {
        Entry::Bundle { script, sheet } => {
            json(object!({ "script": url_of(script), "sheet": sheet.as_deref().map(url_of) }))
        }
        Entry::Page(page) => {
            let markup = text_file::decode_html(&app.files.read(page)?);
            let markup = markup
                .map_err(|cause| format!("cannot read {}: {cause}", app.files.describe(page)))?;
            json(object!({ "markup": markup }))
        }
    }
}

impl Runtime {
    /// Ends the app. A message says why it failed.
    pub fn end(&mut self, code: i32, message: String) {
        if self.exit_code.is_none() {
            self.terminal.iter_mut().for_each(|terminal| terminal.finish(&mut self.engine));
            if !message.is_empty() {
                output::log(&format!("rvst: {message}"));
            }
            self.services.finish();
            self.launch.window.as_ref().inspect(|window| window.remember());
            self.launch.folders.discard();
            self.exit_code = Some(code);
            self.launch.link.end(message);
            self.launch.mailbox.wake();
        }
    }
}
