//! The app's own Rust commands, which script calls by `invoke`.

mod channel;
mod program;

use std::collections::HashMap;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rvst_protocol::services::commands::{self as protocol, Rejection, RejectionCode};
use rvst_protocol::{AnyJson, Error, Message, ServiceId};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub use self::channel::Channel;
pub use self::program::Program;
use crate::{Client, Connection, Service};

type Outcome = Result<Value, Rejection>;
type Handler = Arc<dyn Fn(Value) -> Outcome + Send + Sync>;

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
                reject(
                    RejectionCode::WrongArguments,
                    format!("wrong arguments for {shown}: {cause}"),
                )
            })?;
            let reply =
                command(args).map_err(|error| reject(RejectionCode::Failed, error.to_string()))?;
            serde_json::to_value(reply).map_err(|cause| {
                reject(RejectionCode::Failed, format!("{shown} gave what is not JSON: {cause}"))
            })
        };
        self.0.insert(name.to_owned(), Arc::new(handler));
    }

    /// Gives each call a thread, so that a command which waits holds up no other.
    fn start(
        &self,
        name: String,
        args: Value,
        done: impl FnOnce(Outcome) + Send + 'static,
    ) -> std::io::Result<()> {
        let handler = self.0.get(&name).cloned();
        let thread = std::thread::Builder::new().name("rvst-command".to_owned());
        thread.spawn(move || done(run(handler, &name, args))).map(drop)
    }
}

fn run(handler: Option<Handler>, name: &str, args: Value) -> Outcome {
    let message = format!("the app has no command named {name}");
    let handler = handler.ok_or(Rejection { code: RejectionCode::Unknown, message })?;
    catch_unwind(AssertUnwindSafe(|| handler(args))).unwrap_or_else(|panic| {
        let message = format!("{name} panicked: {}", crate::panic_message(&*panic));
        Err(Rejection { code: RejectionCode::Panicked, message })
    })
}

impl Service for Commands {
    fn id(&self) -> ServiceId {
        ServiceId::Commands
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server = Server { commands: self, client };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

struct Server {
    commands: Arc<Commands>,
    client: Arc<dyn Client>,
}

impl protocol::Commands for Server {
    fn invoke(&mut self, id: u32, name: String, args: AnyJson) -> Result<(), Error> {
        let client = self.client.clone();
        let done = move |outcome: Outcome| client.post(Message::Invoked(id, outcome.map(AnyJson)));
        self.commands.start(name, args.0, done).map_err(Error::failed)
    }
}
