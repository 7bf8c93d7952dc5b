//! The services that reach beyond the document. All other calls go on to the engine.

pub(crate) mod accessibility;
mod commands;
mod desktop;
mod dialogs;
mod encoding;
pub(crate) mod files;
mod harness;
mod locale;
pub(crate) mod network;
mod page;
pub(crate) mod ports;
mod realm;
mod storage;
mod url;
mod windows;
mod workers;

use std::collections::{HashSet, VecDeque};
use std::sync::{Mutex, MutexGuard};

use rvst_engine::services::{Answer, json, parse};
use rvst_traits::Choice;
use serde_json::Value;

pub use self::commands::Commands;
use crate::bundle::StackMapper;
use crate::{App, Realm, ScriptEngine, lock};

pub(crate) const NO_PAGE: &str = "a worker has no page";

/// What the app's realms share.
#[derive(Default)]
pub(crate) struct Shared {
    commands: Commands,
    ports: Mutex<ports::Ports>,
    storage: Mutex<storage::Shared>,
    /// Stands in for the system's clipboard where the app may not reach that.
    private_clipboard: Mutex<String>,
    /// What the app has asked of the desktop, for the harness's `native_calls`.
    native_calls: Mutex<Vec<Value>>,
    /// The harness's answers to the dialogs to come.
    answers: Mutex<VecDeque<Choice>>,
}

impl Shared {
    pub(crate) fn new(commands: Commands) -> Self {
        Self { commands, ..Self::default() }
    }

    pub(crate) fn ports(&self) -> MutexGuard<'_, ports::Ports> {
        lock(&self.ports)
    }

    /// Closes the store, since the process ends without dropping anything.
    pub(crate) fn finish(&self) {
        *lock(&self.storage) = storage::Shared::default();
    }
}

/// What one realm has to itself.
#[derive(Default)]
pub(crate) struct Local {
    stacks: StackMapper,
    collators: locale::Collators,
    decoders: encoding::Decoders,
    network: network::Connections,
    files: Option<files::Worker>,
    storage: storage::Seen,
    /// The addresses of its blobs, which go when it does.
    registered: HashSet<String>,
}

impl Local {
    /// Brings to the disk what is still on its way there, and lets go of the rest.
    pub(crate) fn finish(&mut self, app: &App) {
        let Self { files, registered, .. } = std::mem::take(self);
        files.into_iter().for_each(files::Worker::finish);
        app.resources.registered().retain(|url, _| !registered.contains(url));
    }
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
enum Inspect {
    Ask(rvst_inspect::Request),
}

pub(crate) fn serve(realm: &mut Realm, service: &str, request: &str, bytes: &[u8]) -> Answer {
    let sandboxed = realm.app.config.engine == ScriptEngine::Sandbox;
    match service {
        "runtime" => realm::serve(realm, parse(request)?, bytes),
        "harness" => harness::serve(realm, parse(request)?),
        "ports" => ports::serve(realm, parse(request)?, bytes),
        "workers" => workers::serve(realm, parse(request)?),
        "commands" => commands::serve(realm, parse(request)?),
        "storage" => storage::serve(realm, parse(request)?),
        "encoding" => encoding::serve(&mut realm.services.decoders, parse(request)?, bytes),
        "locale" => locale::serve(&mut realm.services.collators, parse(request)?),
        "url" => url::serve(parse(request)?),
        "files" if sandboxed => Err("the sandbox has no access to files".to_owned()),
        "files" => files::serve(realm, parse(request)?, bytes),
        "network" if sandboxed => Err("the sandbox has no network".to_owned()),
        "network" => network::serve(realm, parse(request)?, bytes),
        _ => serve_page(realm, service, request, bytes),
    }
}

fn serve_page(realm: &mut Realm, service: &str, request: &str, bytes: &[u8]) -> Answer {
    let Realm { app, page, seed, .. } = realm;
    let page = page.as_deref_mut().ok_or(NO_PAGE)?;
    match service {
        "page" => page::serve(seed, page, parse(request)?, bytes),
        "window" => desktop::serve_window(seed, page, request),
        "windows" => windows::serve(app, page, parse(request)?, bytes),
        "desktop" => desktop::serve(seed, page, parse(request)?),
        "dialogs" => dialogs::serve(seed, page, parse(request)?),
        "accessibility" => accessibility::serve(app, page, parse(request)?),
        "clipboard" => desktop::serve_clipboard(app, parse(request)?),
        "inspect" => {
            let Inspect::Ask(request) = parse(request)?;
            json(page.inspector.ask(&mut page.engine, request, &app.link.command())?)
        }
        "terminal" => crate::terminal::serve(page, &seed.handle.mailbox, parse(request)?, bytes),
        _ => Err(format!("there is no service named {service}")),
    }
}
