//! Joins the app's pages to the thread that serves the Chrome DevTools Protocol.
//!
//! Each page has a numbered line. Only the addon has this service, so no launcher can offer it.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, OnceLock};

use napi::bindgen_prelude::{FnArgs, Function};
use napi::threadsafe_function::ThreadsafeFunctionCallMode::NonBlocking;
use napi_derive::napi;
use rvst_protocol::services::debugging as protocol;
use rvst_protocol::{Message, Result, ServiceId};
use rvst_services::{Client, Connection, Service, lock};

/// A line's number and a message. An empty one says that the page has ended.
type Heard = (u32, String);

struct Line {
    queue: Sender<String>,
    client: Arc<dyn Client>,
}

struct Lines {
    to_server: Box<dyn Fn(Heard) + Send + Sync>,
    open: Mutex<HashMap<u32, Line>>,
    last: AtomicU32,
}

static LINES: OnceLock<Lines> = OnceLock::new();

pub(crate) struct Hub(&'static Lines);

/// The service, if a server is listening to the pages.
pub(crate) fn hub() -> Option<Hub> {
    LINES.get().map(Hub)
}

/// Calls `hear` on this thread with what the pages send. Call it before the app starts.
#[napi(catch_unwind)]
pub fn listen_to_pages(hear: Function<'_, FnArgs<Heard>, ()>) -> napi::Result<()> {
    let hear = hear.build_threadsafe_function::<FnArgs<Heard>>().build()?;
    let to_server = Box::new(move |heard: Heard| _ = hear.call(heard.into(), NonBlocking));
    LINES.get_or_init(|| Lines { to_server, open: Mutex::default(), last: AtomicU32::new(0) });
    Ok(())
}

/// Sends a page one message, unless it has ended.
#[napi(catch_unwind)]
pub fn send_to_page(line: u32, text: String) {
    let Some(lines) = LINES.get() else { return };
    if let Some(Line { queue, client }) = lock(&lines.open).get(&line) {
        let _ = queue.send(text);
        client.post(Message::Debugging);
    }
}

impl Service for Hub {
    fn id(&self) -> ServiceId {
        ServiceId::Debugging
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let (lines, (queue, waiting)) = (self.0, channel());
        let line = lines.last.fetch_add(1, Ordering::Relaxed) + 1;
        lock(&lines.open).insert(line, Line { queue, client });
        let mut end = PageEnd { lines, line, waiting };
        Box::new(move |call| protocol::dispatch(&mut end, call))
    }
}

struct PageEnd {
    lines: &'static Lines,
    line: u32,
    waiting: Receiver<String>,
}

impl protocol::Debugging for PageEnd {
    fn send(&mut self, text: String) -> Result<()> {
        (self.lines.to_server)((self.line, text));
        Ok(())
    }

    fn receive(&mut self, waits: bool) -> Result<Vec<String>> {
        let first = waits.then(|| self.waiting.recv().ok()).flatten();
        Ok(first.into_iter().chain(self.waiting.try_iter()).collect())
    }
}

impl Drop for PageEnd {
    fn drop(&mut self) {
        lock(&self.lines.open).remove(&self.line);
        (self.lines.to_server)((self.line, String::new()));
    }
}
