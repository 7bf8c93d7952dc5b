//! Writes what every thread spends its time on, in the JSON trace format that Perfetto opens.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Shorter spans are passes that found nothing to do.
const SHORTEST: Duration = Duration::from_micros(5);

struct Trace {
    file: Mutex<File>,
    began: Instant,
}

static TRACE: OnceLock<Trace> = OnceLock::new();

/// A row of the trace.
#[derive(Clone, Copy)]
pub enum Track {
    /// Script, style, layout and the display list.
    App = 1,
    /// Drawing and presenting.
    Window = 2,
}

/// Starts the trace of this process.
pub fn start(path: &Path) -> io::Result<()> {
    let mut file = File::create(path)?;
    let name = |track: Track, name| {
        let id = track as u8;
        format!(
            r#"{{"ph":"M","name":"thread_name","pid":1,"tid":{id},"args":{{"name":"{name}"}}}}"#
        )
    };
    write!(file, "[{},\n{}]", name(Track::App, "app"), name(Track::Window, "window"))?;
    TRACE.get_or_init(|| Trace { file: Mutex::new(file), began: Instant::now() });
    Ok(())
}

/// Notes work that began at `started` and ends now.
pub fn record(track: Track, name: &'static str, started: Instant) {
    let Some(trace) = TRACE.get() else { return };
    let duration = started.elapsed();
    if duration < SHORTEST {
        return;
    }
    let microseconds = |time: Duration| time.as_secs_f64() * 1e6;
    let (at, duration) = (microseconds(started - trace.began), microseconds(duration));
    let id = track as u8;
    let event = format!(
        r#"{{"ph":"X","name":"{name}","pid":1,"tid":{id},"ts":{at:.1},"dur":{duration:.1}}}"#
    );
    let mut file = trace.file.lock().unwrap_or_else(PoisonError::into_inner);
    // Each event replaces the closing bracket, so the file is whole however the process ends.
    let _ = io::Seek::seek(&mut *file, io::SeekFrom::End(-1))
        .and_then(|_| file.write_all(format!(",\n{event}]").as_bytes()));
}
