//! Puts a program back if its process is killed between the two renames that update it.

use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use windows_sys::Win32::System::Threading::CREATE_NO_WINDOW;

/// Waits for its input to close. The paths come as variables, whose values are not expanded again.
const SCRIPT: &str = r#"/d /v:off /c set /p _= & if not exist "%TO%" move "%FROM%" "%TO%""#;

/// A process that acts once this is dropped, or once this process has died.
pub(super) struct Rescuer(Child);

impl Rescuer {
    /// The update goes on without one where a policy forbids the command interpreter.
    pub(super) fn start(aside: &Path, program: &Path) -> Option<Self> {
        let system = std::env::var_os("SystemRoot")?;
        let mut command = Command::new(Path::new(&system).join(r"System32\cmd.exe"));
        command.raw_arg(SCRIPT).env("FROM", aside).env("TO", program);
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        command.creation_flags(CREATE_NO_WINDOW).spawn().ok().map(Self)
    }
}

impl Drop for Rescuer {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _ = self.0.wait();
    }
}
