//! Hands files and addresses to the desktop's own programs. Each call may wait for a while.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::mpsc::channel;
use std::time::Duration;

use crate::media_type::extension;
use crate::processes::command;

/// What some system would run or install, or follow to something that it would.
const PROGRAM_EXTENSIONS: &str = "action apk app appimage application appref-ms appx appxbundle \
    bash bat bin chm cmd com command cpl csh deb desktop diagcab dll exe fileloc flatpak flatpakref \
    gadget hta inetloc inf ins jar jnlp jse ksh library-ms lnk mpkg msc msi msix msixbundle msp mst \
    pif pkg prefpane ps1 psm1 pyw pyz reg rpm run scf scpt scr search-ms settingcontent-ms sh \
    shortcut snap terminal tool url vbe vbs webloc workflow ws wsc wsf wsh zsh";
/// Source files, which Windows runs and other systems show.
const WINDOWS_SCRIPTS: &str = "js pl py rb";
/// ELF, a script, a desktop entry, and Mach-O in its three forms.
const PROGRAM_STARTS: [&[u8]; 6] = [
    b"\x7fELF",
    b"#!",
    b"[Desktop Entry]",
    b"\xcf\xfa\xed\xfe",
    b"\xce\xfa\xed\xfe",
    b"\xca\xfe\xba\xbe",
];
/// An opener that has not failed by then is taken to be the viewer itself.
const OPENER_PATIENCE: Duration = Duration::from_secs(1);

fn has_name_of_program(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    // Windows drops dots and spaces from the end of a name.
    let ending = extension(name.trim_end_matches(['.', ' ']));
    let scripts = if cfg!(windows) { WINDOWS_SCRIPTS } else { "" };
    PROGRAM_EXTENSIONS.split_whitespace().chain(scripts.split_whitespace()).any(|it| it == ending)
}

fn is_program(path: &Path) -> io::Result<bool> {
    let found = path.metadata()?;
    if found.is_dir() {
        return Ok(cfg!(target_os = "macos") && has_name_of_program(path));
    }
    if !found.is_file() || has_name_of_program(path) {
        return Ok(true);
    }
    // The mode alone says little: on a memory stick every file has it.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&found) & 0o111 != 0 && path.extension().is_none() {
        return Ok(true);
    }
    let mut start = Vec::new();
    File::open(path)?.take(64).read_to_end(&mut start)?;
    let is_for_windows = start.starts_with(b"MZ") && start.contains(&0);
    Ok(is_for_windows || PROGRAM_STARTS.iter().any(|magic| start.starts_with(magic)))
}

/// The absolute path of a document or a folder. A program is refused, by any name or link.
pub fn find_document(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    if is_program(&path)? || is_program(&path.canonicalize()?)? {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is a program, not a document"));
    }
    Ok(path)
}

/// Opens an absolute path or address, neither of which can be read as a flag.
pub fn open(target: &OsStr) -> io::Result<()> {
    match std::env::consts::OS {
        "macos" => launch("open", &[target]),
        "windows" => launch("rundll32.exe", &["url.dll,FileProtocolHandler".as_ref(), target]),
        _ => launch("xdg-open", &[target]),
    }
}

/// Shows an absolute path in the file manager, where no service on the bus has done so.
pub fn reveal(path: &Path) -> io::Result<()> {
    match std::env::consts::OS {
        "macos" => launch("open", &["-R".as_ref(), path.as_ref()]),
        // Its status is 1 even when it has worked.
        "windows" => command("explorer.exe").arg("/select,").arg(path).spawn().map(drop),
        _ => open(path.parent().unwrap_or(path).as_ref()),
    }
}

/// Moves a file, a link or a folder to where the user can bring it back from.
pub fn trash(path: &Path) -> io::Result<()> {
    path.symlink_metadata()?;
    trash::delete(path).map_err(|error| match error {
        #[cfg(target_os = "linux")]
        trash::Error::FileSystem { source, .. } => source,
        other => io::Error::other(other),
    })
}

fn launch(program: &str, args: &[&OsStr]) -> io::Result<()> {
    let mut command = command(program);
    command.args(args).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // The viewer is the user's, and outlives a Control+C that is meant for the app.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let refusal =
        |cause: String| io::Error::new(ErrorKind::Unsupported, format!("{program}: {cause}"));
    let mut child = command.spawn().map_err(|cause| refusal(cause.to_string()))?;
    let (ended, heard) = channel();
    std::thread::spawn(move || ended.send(child.wait()));
    match heard.recv_timeout(OPENER_PATIENCE) {
        Ok(Ok(status)) if !status.success() => Err(refusal(status.to_string())),
        _ => Ok(()),
    }
}
