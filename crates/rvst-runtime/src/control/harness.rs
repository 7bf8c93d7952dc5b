//! The harness protocol: one JSON command a line on stdin, one reply a line on stdout.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use encoding_rs_io::DecodeReaderBytesBuilder;
use rvst_protocol::Message;
use serde_json::{Value, json};

use super::{Remote, registry};
use crate::output;

const MAX_LINE_BYTES: u64 = 64 << 20;
const FROZEN_AFTER: Duration = Duration::from_secs(3);
const PULSE: Duration = Duration::from_millis(250);

#[derive(Debug, thiserror::Error)]
enum LineError {
    #[error("the line is longer than {} MB", MAX_LINE_BYTES >> 20)]
    TooLong,
    #[error("the line is not UTF-8")]
    NotUtf8,
    #[error("the line is not JSON: {0}")]
    NotJson(#[from] serde_json::Error),
    #[error(r#"a command is an object with a "cmd", such as {{"cmd":"snapshot"}}"#)]
    NotACommand,
}

struct Line {
    command: Result<Value, LineError>,
    read_at: Instant,
}

impl Line {
    fn is(&self, name: &str) -> bool {
        self.command.as_ref().is_ok_and(|command| command["cmd"] == name)
    }
}

struct Harness<'a> {
    remote: &'a Remote,
    lines: Receiver<Line>,
    queue: VecDeque<Line>,
    input_ended: bool,
    /// How long the app had been stuck at the last warning.
    warned_at: Duration,
}

pub(super) fn serve(remote: &Remote) {
    let _registration = registry::register();
    let (sender, lines) = channel();
    std::thread::spawn(move || read_lines(&sender));
    let warned_at = Duration::ZERO;
    let mut harness =
        Harness { remote, lines, queue: VecDeque::new(), input_ended: false, warned_at };
    while let Some(line) = harness.next_line()
        && remote.app.link.answering(|| harness.answer(line))
    {}
    remote.app.quit_process(0, super::unresponsive);
}

impl Harness<'_> {
    fn next_line(&mut self) -> Option<Line> {
        while self.queue.is_empty() && !self.input_ended {
            self.receive(PULSE);
            self.check_pulse();
        }
        self.queue.pop_front()
    }

    fn receive(&mut self, timeout: Duration) {
        match self.lines.recv_timeout(timeout) {
            Ok(line) => self.queue.extend([line].into_iter().chain(self.lines.try_iter())),
            Err(RecvTimeoutError::Disconnected) => self.input_ended = true,
            Err(RecvTimeoutError::Timeout) => {}
        }
    }

    /// Replies to one line, and says whether to go on.
    fn answer(&mut self, line: Line) -> bool {
        let started = Instant::now();
        let (closing, cancels) = (line.is("close"), line.is("cancel"));
        let mut reply = match line.command {
            Ok(_) if closing || cancels => json!({ "ok": true }),
            Ok(command) => self.run(command),
            Err(error) => json!({ "ok": false, "error": error.to_string() }),
        };
        let milliseconds = |time: Duration| time.as_micros() as f64 / 1000.0;
        if let Some(fields) = reply.as_object_mut() {
            fields.insert("_queue_ms".to_owned(), milliseconds(started - line.read_at).into());
            fields.insert("_exec_ms".to_owned(), milliseconds(started.elapsed()).into());
        }
        print(&reply) && !closing
    }

    fn run(&mut self, command: Value) -> Value {
        self.remote.begin(command);
        loop {
            if self.queue.front().is_some_and(|next| next.is("cancel")) {
                self.remote.mailbox().inspect(|mailbox| mailbox.post_latest(Message::Cancel));
            }
            match self.remote.poll(PULSE) {
                Ok(Some(reply)) => return reply,
                Ok(None) => self.receive(Duration::ZERO),
                Err(ended) => {
                    return json!({ "ok": false, "error": format!("the app has ended. {}", ended.0).trim() });
                }
            }
            self.check_pulse();
            // A frozen app would never get to a `close` that waits its turn.
            let is_close = |line: &Line| line.is("close");
            // A piped script's input ends at once, and its commands may fairly be slow.
            let patience =
                if self.queue.iter().any(is_close) { FROZEN_AFTER * 3 } else { FROZEN_AFTER * 10 };
            if (self.input_ended || self.queue.iter().any(is_close)) && self.warned_at >= patience {
                super::unresponsive();
            }
        }
    }

    fn check_pulse(&mut self) {
        let Some(mailbox) = self.remote.mailbox() else { return };
        let stuck = mailbox.unanswered_for();
        mailbox.wake();
        self.warned_at = self.warned_at.min(stuck);
        if stuck >= self.warned_at + FROZEN_AFTER {
            self.warned_at = stuck;
            let (frozen_ms, queued) = (stuck.as_millis() as u64, self.queue.len());
            print(
                &json!({ "warning": "app_frozen", "frozen_ms": frozen_ms, "queued_commands": queued }),
            );
        }
    }
}

pub(crate) fn print(line: &Value) -> bool {
    output::print(&output::printable(&line.to_string()))
}

struct Stdin;

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        loop {
            match std::io::stdin().read(buffer) {
                Err(error) if output::wait_if_busy(&error) => {}
                result => return result,
            }
        }
    }
}

fn read_lines(lines: &Sender<Line>) {
    let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(Stdin);
    let mut input = BufReader::new(decoded);
    loop {
        let mut line = Vec::new();
        let length = input.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line).unwrap_or(0);
        let command = match length as u64 {
            0 => return,
            MAX_LINE_BYTES if !line.ends_with(b"\n") => {
                let _ = input.skip_until(b'\n');
                Err(LineError::TooLong)
            }
            _ if line.trim_ascii().is_empty() => continue,
            _ => parse(&line),
        };
        if lines.send(Line { command, read_at: Instant::now() }).is_err() {
            return;
        }
    }
}

fn parse(line: &[u8]) -> Result<Value, LineError> {
    let text = std::str::from_utf8(line).map_err(|_| LineError::NotUtf8)?;
    let command: Value = serde_json::from_str(text)?;
    if command["cmd"].is_string() { Ok(command) } else { Err(LineError::NotACommand) }
}
