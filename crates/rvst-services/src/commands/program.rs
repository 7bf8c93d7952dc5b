//! Commands that the app's own Rust program serves as a child process, where it is not the host.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread::Builder;

use rvst_protocol::services::commands::{self as protocol, Rejection, RejectionCode};
use rvst_protocol::{AnyJson, Error, Message, ServiceId};
use serde_json::json;

use super::{Channel, Outcome};
use crate::{Client, Connection, Service, lock};

/// A program that calls `rvst_shell::App::run`. If it ends, the next call starts it again.
#[derive(Clone)]
pub struct Program {
    file: PathBuf,
    args: Vec<String>,
    /// False where the app's stdout carries results.
    shares_stdout: bool,
    running: Arc<Mutex<Option<Running>>>,
}

struct Running {
    /// A thread writes them, so that a program which is slow to start holds up no page.
    calls: Sender<String>,
    waiting: HashMap<u64, (Arc<dyn Client>, u32)>,
    last_id: u64,
}

impl Program {
    /// Starts it. It ends with this process, when its pipe closes.
    pub fn start(file: PathBuf, args: Vec<String>, shares_stdout: bool) -> io::Result<Self> {
        let program = Self { file, args, shares_stdout, running: Arc::default() };
        let mut running = lock(&program.running);
        *running = Some(program.spawn()?);
        drop(running);
        Ok(program)
    }

    fn spawn(&self) -> io::Result<Running> {
        let ((calls, mut to_program), (from_program, answers)) = (io::pipe()?, io::pipe()?);
        let mut command = Command::new(&self.file);
        let stdout =
            if self.shares_stdout { io::stdout().into() } else { Stdio::from(io::stderr()) };
        command.args(&self.args).stdin(Stdio::null()).stdout(stdout).stderr(io::stderr());
        let ends = Channel { calls, answers };
        let mut child = ends.hand_to(command).map_err(|cause| {
            io::Error::other(format!("cannot start {}: {cause}", self.file.display()))
        })?;
        let mut answers = ends.answers;
        // The program's own children may hold the pipe open, so its end is written there.
        Builder::new().spawn(move || {
            let status = child.wait().map_or_else(|it| it.to_string(), |it| it.to_string());
            let _ = answers.write_all(format!("\n\n{status}\n").as_bytes());
        })?;
        let (calls, queue) = channel::<String>();
        Builder::new()
            .spawn(move || queue.iter().try_for_each(|it| to_program.write_all(it.as_bytes())))?;
        let program = self.clone();
        Builder::new().spawn(move || program.hear(from_program))?;
        Ok(Running { calls, waiting: HashMap::new(), last_id: 0 })
    }

    fn hear(&self, answers: PipeReader) {
        let mut lines = BufReader::new(answers).split(b'\n').map_while(Result::ok);
        for line in lines.by_ref().take_while(|line| !line.is_empty()) {
            let Some((id, outcome)) = parse(&line) else { continue };
            let caller = lock(&self.running).as_mut().and_then(|it| it.waiting.remove(&id));
            if let Some((client, id)) = caller {
                client.post(Message::Invoked(id, outcome.map(AnyJson)));
            }
        }
        let status = lines.find(|line| !line.is_empty()).unwrap_or_default();
        let status = String::from_utf8_lossy(&status);
        let message = format!("{} ended before it answered ({status})", self.file.display());
        let ended = lock(&self.running).take();
        for (client, id) in ended.into_iter().flat_map(|it| it.waiting.into_values()) {
            client.post(unanswered(id, message.clone()));
        }
    }
}

/// A result that nests deeper than serde_json reads must still settle its call.
fn parse(line: &[u8]) -> Option<(u64, Outcome)> {
    serde_json::from_slice(line).ok().or_else(|| {
        let (id, _) = serde_json::from_slice::<(u64, serde::de::IgnoredAny)>(line).ok()?;
        let message = "the command's result nests too deeply".to_owned();
        Some((id, Err(Rejection { code: RejectionCode::Failed, message })))
    })
}

fn unanswered(id: u32, message: String) -> Message {
    Message::Invoked(id, Err(Rejection { code: RejectionCode::Ended, message }))
}

impl Service for Program {
    fn id(&self) -> ServiceId {
        ServiceId::Commands
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server = Server { program: self, client };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

struct Server {
    program: Arc<Program>,
    client: Arc<dyn Client>,
}

impl protocol::Commands for Server {
    fn invoke(&mut self, id: u32, name: String, args: AnyJson) -> Result<(), Error> {
        let mut slot = lock(&self.program.running);
        match slot.take().map_or_else(|| self.program.spawn(), Ok) {
            Ok(running) => {
                let running = slot.insert(running);
                running.last_id += 1;
                running.waiting.insert(running.last_id, (self.client.clone(), id));
                // If the program has just ended, `hear` rejects the call.
                let _ = running.calls.send(format!("{}\n", json!([running.last_id, name, args])));
            }
            Err(error) => self.client.post(unanswered(id, error.to_string())),
        }
        Ok(())
    }
}
