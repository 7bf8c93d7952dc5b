//! `shell.run` and `shell.spawn`. No shell is involved, and children end with their realm.

#[cfg_attr(unix, path = "group_unix.rs")]
#[cfg_attr(windows, path = "group_windows.rs")]
mod group;
mod pipes;

use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant};

use rvst_protocol::services::processes::{self as protocol, Pipe, ProcessEvent, Program, Signal};
use rvst_protocol::{Bytes, Message, Result, ServiceId};

use self::group::Group;
use self::pipes::{Reader, Writer};
use crate::system_error::describe;
use crate::{Client, Connection, Service, lock};

/// How long children have to tidy up when their realm ends.
const GRACE: Duration = Duration::from_secs(1);

static GROUPS: Mutex<Vec<Weak<Group>>> = Mutex::new(Vec::new());

/// Ends at once the children of realms that are still running. For the end of the process.
pub fn kill_all() {
    lock(&GROUPS).iter().filter_map(Weak::upgrade).for_each(|group| group.signal(Signal::SIGKILL));
}

/// Runs other programs.
pub struct Processes;

impl Service for Processes {
    fn id(&self) -> ServiceId {
        ServiceId::Processes
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let (groups, readers, writers) = Default::default();
        let mut server = Server { client, groups, readers, writers };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

struct Server {
    client: Arc<dyn Client>,
    groups: HashMap<u32, Arc<Group>>,
    readers: HashMap<(u32, Pipe), Reader>,
    writers: HashMap<u32, Writer>,
}

/// A command that has nothing of RVST's in its environment.
pub(crate) fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.env_remove("RVST_CONFIG");
    command
}

fn command_for(Program { name, args, cwd, env }: &Program) -> io::Result<Command> {
    let extension = crate::media_type::extension(name.trim_end_matches(['.', ' ']));
    if cfg!(windows) && matches!(&*extension, "bat" | "cmd") {
        return Err(io::Error::new(ErrorKind::InvalidInput, "a batch file needs a shell"));
    }
    let mut command = command(name);
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    if let Some(folder) = cwd {
        // Otherwise the error would blame the program.
        let blame = |cause: io::Error| {
            io::Error::new(cause.kind(), format!("in {}: {cause}", folder.display()))
        };
        folder.metadata().map_err(blame)?;
        command.current_dir(folder);
    }
    for (name, value) in env {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    Ok(command)
}

impl Server {
    fn teller(&self, id: u32) -> impl Fn(ProcessEvent) + Send + 'static {
        let client = self.client.clone();
        move |event| client.post(Message::Process(id, event))
    }

    fn start(&mut self, id: u32, mut command: Command) -> io::Result<u32> {
        let ((started, heard), tell) = (channel(), self.teller(id));
        // Linux ties a child to the thread that started it, so the thread that waits does that.
        std::thread::Builder::new().name("rvst-child".to_owned()).spawn(move || {
            let (mut child, group) = match Group::spawn(&mut command) {
                Ok((child, group)) => (child, Arc::new(group)),
                Err(error) => return drop(started.send(Err(error))),
            };
            let Child { stdin, stdout, stderr, .. } = &mut child;
            let pipes = (stdin.take(), stdout.take(), stderr.take());
            let _ = started.send(Ok((child.id(), group.clone(), pipes)));
            tell(ProcessEvent::Exited(group.wait(child)));
        })?;
        let (pid, group, (stdin, stdout, stderr)) = heard.recv().map_err(io::Error::other)??;
        self.groups.retain(|_, group| group.is_alive());
        lock(&GROUPS).retain(|group| group.strong_count() > 0);
        lock(&GROUPS).push(Arc::downgrade(&group));
        self.groups.insert(id, group);
        if let (Some(stdin), Some(stdout), Some(stderr)) = (stdin, stdout, stderr) {
            let (out, err) = (Pipe::Stdout, Pipe::Stderr);
            self.writers.insert(id, Writer::start(stdin, self.teller(id))?);
            self.readers.insert((id, out), Reader::start(stdout, out, self.teller(id))?);
            self.readers.insert((id, err), Reader::start(stderr, err, self.teller(id))?);
        }
        Ok(pid)
    }
}

impl protocol::Processes for Server {
    fn spawn(&mut self, child: u32, program: Program) -> Result<u32> {
        let started = command_for(&program).and_then(|command| self.start(child, command));
        started.map_err(|error| describe(&error, "start", Path::new(&program.name)))
    }

    fn read(&mut self, child: u32, pipe: Pipe) -> Result<()> {
        self.readers.get(&(child, pipe)).inspect(|reader| reader.ask());
        Ok(())
    }

    fn take(&mut self, child: u32, pipe: Pipe) -> Result<Bytes> {
        let piece = self.readers.get(&(child, pipe)).map(Reader::take).unwrap_or_default();
        if piece.is_empty() {
            self.stop_reading(child, pipe)?;
        }
        Ok(Bytes(piece))
    }

    fn stop_reading(&mut self, child: u32, pipe: Pipe) -> Result<()> {
        self.readers.remove(&(child, pipe));
        Ok(())
    }

    fn write(&mut self, child: u32, bytes: &[u8]) -> Result<()> {
        let writer = self.writers.get(&child).ok_or(ErrorKind::BrokenPipe);
        writer.map(|writer| writer.queue(bytes)).map_err(|kind| pipes::write_error(&kind.into()))
    }

    fn end_input(&mut self, child: u32) -> Result<()> {
        self.writers.remove(&child);
        Ok(())
    }

    fn kill(&mut self, child: u32, signal: Signal) -> Result<()> {
        self.groups.get(&child).inspect(|group| group.signal(signal));
        Ok(())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.groups.values().for_each(|group| group.signal(Signal::SIGTERM));
        let deadline = Instant::now() + GRACE;
        for group in self.groups.values() {
            group.await_leader(deadline.saturating_duration_since(Instant::now()));
        }
        self.groups.values().for_each(|group| group.signal(Signal::SIGKILL));
    }
}
