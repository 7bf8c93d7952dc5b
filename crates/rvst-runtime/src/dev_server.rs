//! The app's end of the pipes to `rvst dev`, which runs Vite in another process.
//!
//! A line is a number, a space and JSON. The number names a realm or a single question, and with no
//! JSON it says that the realm has ended. No script takes part, so a stuck page holds up no other.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};

use rvst_protocol::services::dev_server as protocol;
use rvst_protocol::{Error, Message, Result, ServiceId};
use rvst_services::{Client, Connection, Service};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::{App, lock};

enum Listener {
    Realm(Arc<dyn Client>),
    Question(Sender<String>),
}

struct Pipes {
    writer: Mutex<File>,
    listeners: Mutex<HashMap<u64, Listener>>,
    last_id: AtomicU64,
}

/// Serves modules, updates, and what is not among the project's files.
#[derive(Clone)]
pub struct DevServer(Arc<Pipes>);

impl DevServer {
    /// Takes the pipe that leads to the server.
    pub fn new(writer: File) -> Self {
        let (listeners, last_id) = Default::default();
        Self(Arc::new(Pipes { writer: Mutex::new(writer), listeners, last_id }))
    }

    /// Reads the other pipe on this thread, and ends the app once the server has gone.
    pub fn listen(&self, reader: File, app: &Arc<App>) -> ! {
        for line in BufReader::new(reader).lines().map_while(std::io::Result::ok) {
            let Some((id, text)) = line.split_once(' ') else { continue };
            match lock(&self.0.listeners).get(&id.parse().unwrap_or_default()) {
                Some(Listener::Realm(client)) => client.post(Message::DevServer(text.to_owned())),
                Some(Listener::Question(asker)) => drop(asker.send(text.to_owned())),
                None => {}
            }
        }
        lock(&self.0.listeners).clear();
        app.quit_process(0, || {})
    }

    /// Waits for the server's answer. Nothing if it has none.
    pub(crate) fn ask<T: DeserializeOwned>(&self, question: &Value) -> Option<T> {
        serde_json::from_str(&self.ask_in_text(&question.to_string())?).ok()
    }

    fn ask_in_text(&self, question: &str) -> Option<String> {
        let (asker, answer) = channel();
        let id = self.add(Listener::Question(asker));
        let answer = self.write(id, question).ok().and_then(|()| answer.recv().ok());
        lock(&self.0.listeners).remove(&id);
        answer
    }

    fn add(&self, listener: Listener) -> u64 {
        let id = self.0.last_id.fetch_add(1, Ordering::Relaxed) + 1;
        lock(&self.0.listeners).insert(id, listener);
        id
    }

    fn write(&self, id: u64, text: &str) -> std::io::Result<()> {
        lock(&self.0.writer).write_all(format!("{id} {text}\n").as_bytes())
    }
}

impl Service for DevServer {
    fn id(&self) -> ServiceId {
        ServiceId::DevServer
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut end = RealmEnd { id: self.add(Listener::Realm(client)), server: self };
        Box::new(move |call| protocol::dispatch(&mut end, call))
    }
}

struct RealmEnd {
    server: Arc<DevServer>,
    id: u64,
}

impl protocol::DevServer for RealmEnd {
    fn send(&mut self, text: String) -> Result<()> {
        // Without its server the app is about to end.
        let _ = self.server.write(self.id, &text);
        Ok(())
    }

    fn ask(&mut self, text: String) -> Result<String> {
        self.server.ask_in_text(&text).ok_or_else(|| Error::failed("`rvst dev` has ended"))
    }
}

impl Drop for RealmEnd {
    fn drop(&mut self) {
        lock(&self.server.0.listeners).remove(&self.id);
        let _ = self.server.write(self.id, "");
    }
}
