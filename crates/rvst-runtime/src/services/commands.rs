//! The app's own Rust commands, which script calls by `invoke`.

use std::collections::HashMap;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rvst_engine::services::{Answer, json};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Realm;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// An `invoked` message follows.
    Invoke { id: u32, name: String, args: Value },
}

#[derive(Serialize)]
struct Rejection {
    code: &'static str,
    message: String,
}

type Handler = Arc<dyn Fn(Value) -> Result<Value, Rejection> + Send + Sync>;

/// Commands by name.
#[derive(Clone, Default)]
pub struct Commands(HashMap<String, Handler>);

impl Commands {
    /// Adds a command, in place of any that has this name.
    pub fn add<A: DeserializeOwned, R: Serialize, E: Display>(
        &mut self,
        name: &str,
        command: impl Fn(A) -> Result<R, E> + Send + Sync + 'static,
    ) {
        let shown = name.to_owned();
        let handler = move |args| {
            let reject = |code, message| Rejection { code, message };
            let args = serde_json::from_value(args).map_err(|cause| {
                reject("EINVAL", format!("wrong arguments for {shown}: {cause}"))
            })?;
            let reply = command(args).map_err(|error| reject("ECOMMAND", error.to_string()))?;
            serde_json::to_value(reply).map_err(|cause| {
                reject("ECOMMAND", format!("{shown} gave what is not JSON: {cause}"))
            })
        };
        self.0.insert(name.to_owned(), Arc::new(handler));
    }
}

fn run(handler: Option<Handler>, name: &str, args: Value) -> Result<Value, Rejection> {
    let message = format!("the app has no command named {name}");
    let handler = handler.ok_or(Rejection { code: "ENOSYS", message })?;
    catch_unwind(AssertUnwindSafe(|| handler(args))).unwrap_or_else(|panic| {
        let message = format!("{name} panicked: {}", crate::panic_message(&*panic));
        Err(Rejection { code: "EPANIC", message })
    })
}

pub(super) fn serve(realm: &Realm, Request::Invoke { id, name, args }: Request) -> Answer {
    let handler = realm.app.services.commands.0.get(&name).cloned();
    let mailbox = realm.mailbox().clone();
    // A thread each, so that a command which waits holds up no other.
    let thread = std::thread::Builder::new().name("rvst-command".to_owned());
    let spawned = thread.spawn(move || mailbox.post("invoked", (id, run(handler, &name, args))));
    json(spawned.map(drop).map_err(|error| error.to_string())?)
}
