//! The services that reach beyond the document. All other calls go on to the engine.

pub(crate) mod accessibility;
mod desktop;
mod dialogs;
mod encoding;
pub(crate) mod files;
mod lifecycle;
mod locale;
pub(crate) mod network;
mod storage;
mod url;

use std::collections::VecDeque;

use rvst_engine::services::{Answer, json, parse};
use rvst_inspect::Inspector;
use rvst_window::{Clipboard, Notifier};
use serde_json::Value;

use crate::app::StackMapper;
use crate::{Launch, Runtime, ScriptEngine};

pub(crate) struct State {
    clipboard: Clipboard,
    /// What the app has asked of the desktop, for the harness's `native_calls`.
    native_calls: Vec<Value>,
    stacks: StackMapper,
    inspector: Inspector,
    collators: locale::Collators,
    decoders: encoding::Decoders,
    network: network::Connections,
    files: Option<files::Worker>,
    storage: storage::Area,
    notifier: Option<Notifier>,
    /// The harness's answers to the dialogs to come.
    answers: VecDeque<Value>,
    told: accessibility::Told,
}

impl State {
    pub(crate) fn new(launch: &Launch) -> Self {
        let is_private = launch.window.is_none() || launch.config.engine == ScriptEngine::Sandbox;
        Self {
            clipboard: if is_private {
                Clipboard::Private(String::new())
            } else {
                Clipboard::System(None)
            },
            native_calls: Vec::new(),
            stacks: StackMapper::default(),
            inspector: Inspector::default(),
            collators: locale::Collators::default(),
            decoders: encoding::Decoders::default(),
            network: network::Connections::default(),
            files: None,
            storage: storage::Area::default(),
            notifier: None,
            answers: VecDeque::new(),
            told: accessibility::Told::default(),
        }
    }

    /// Brings to the disk what is still on its way there, and hands the clipboard to the desktop.
    fn finish(&mut self) {
        if let Some(worker) = self.files.take() {
            worker.finish();
        }
        self.storage = storage::Area::default();
        self.clipboard = Clipboard::Private(String::new());
    }
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
enum Inspect {
    Ask(rvst_inspect::Request),
}

pub(crate) fn serve(runtime: &mut Runtime, service: &str, request: &str, bytes: &[u8]) -> Answer {
    let sandboxed = runtime.launch.config.engine == ScriptEngine::Sandbox;
    match service {
        "runtime" => lifecycle::serve(runtime, parse(request)?, bytes),
        "window" => desktop::serve_window(runtime, request),
        "desktop" => desktop::serve(runtime, parse(request)?),
        "dialogs" => dialogs::serve(runtime, parse(request)?),
        "storage" => storage::serve(runtime, parse(request)?),
        "accessibility" => accessibility::serve(runtime, parse(request)?),
        "clipboard" => desktop::serve_clipboard(runtime, parse(request)?),
        "encoding" => encoding::serve(&mut runtime.services.decoders, parse(request)?, bytes),
        "inspect" => {
            let Inspect::Ask(question) = parse(request)?;
            json(runtime.services.inspector.ask(
                &mut runtime.engine,
                question,
                &runtime.launch.link.command(),
            )?)
        }
        "locale" => locale::serve(&mut runtime.services.collators, parse(request)?),
        "terminal" => crate::terminal::serve(runtime, parse(request)?, bytes),
        "url" => url::serve(parse(request)?),
        "files" if sandboxed => Err("the sandbox has no access to files".to_owned()),
        "files" => files::serve(runtime, parse(request)?, bytes),
        "network" if sandboxed => Err("the sandbox has no network".to_owned()),
        "network" => network::serve(runtime, parse(request)?, bytes),
        _ => Err(format!("there is no service named {service}")),
    }
}
