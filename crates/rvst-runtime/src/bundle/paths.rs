//! Judges a path from an address by its text alone. On Windows even a look at `\\host\share`
//! logs in to that host, and anywhere it would tell the page whether a file exists.

use std::path::Path;

/// Why a path is not served.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    /// It leads out of the app's folder, or to nothing. The page cannot tell which.
    #[error("there is no such file in the app's folder")]
    Absent,
    /// A name in it starts with a dot.
    #[error("hidden files are not served")]
    Hidden,
}

/// A relative path in its plain form, if it can only lead downwards and to nothing hidden.
pub fn judge(path: &str) -> Result<String, Refusal> {
    judge_as(path, cfg!(windows))
}

fn judge_as(path: &str, on_windows: bool) -> Result<String, Refusal> {
    let mut names = Vec::new();
    for name in path.split('/') {
        match name {
            "" | "." => {}
            ".." => drop(names.pop().ok_or(Refusal::Absent)?),
            _ => names.push(name),
        }
    }
    let is_unsafe = |name: &&str| name.contains(['\\', '\0']) || (on_windows && is_special(name));
    if path.starts_with('/') || names.iter().any(is_unsafe) {
        return Err(Refusal::Absent);
    }
    let is_hidden = |(at, name): (usize, &&str)| {
        // Package managers keep what they install in folders such as `node_modules/.pnpm`.
        let holds_packages = at > 0 && names[at - 1] == "node_modules";
        let is_open_folder = at + 1 < names.len() && (*name == ".well-known" || holds_packages);
        name.starts_with('.') && !is_open_folder
    };
    if names.iter().enumerate().any(is_hidden) { Err(Refusal::Hidden) } else { Ok(names.join("/")) }
}

/// A drive, a stream, a device, or a name that Windows would trim to another:
/// <https://learn.microsoft.com/windows/win32/fileio/naming-a-file>.
fn is_special(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_ascii_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    name.contains(':')
        || name.ends_with(['.', ' '])
        || matches!(&*stem, "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || port
            .is_some_and(|number| number.chars().count() == 1 && number.contains(char::is_numeric))
}

/// A path with forward slashes, and without the prefix that Windows gives a resolved one.
pub(super) fn text_of(path: &Path) -> String {
    let text = path.to_string_lossy();
    text.trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/")
}

/// Whether a name is that of a file of secrets, whatever it holds.
pub(super) fn is_secret(path: &str) -> bool {
    const ENDINGS: [&str; 10] =
        ["env", "jks", "kdbx", "key", "keystore", "p12", "p8", "pem", "pfx", "ppk"];
    const SSH_KEYS: [&str; 4] = ["id_dsa", "id_ecdsa", "id_ed25519", "id_rsa"];
    let name = path.rsplit('/').next().unwrap_or(path).to_lowercase();
    ENDINGS.contains(&super::extension(path).as_str())
        || SSH_KEYS.contains(&name.trim_end_matches("_sk"))
}

#[cfg(test)]
mod tests {
    use super::{Refusal, judge_as};

    #[test]
    fn no_form_of_path_leads_to_another_host_drive_or_device() {
        let everywhere =
            [r"\\host\share\a", "//host/share/a", r"a\..\..\b", r"\\?\UNC\host\a", "/a", "a/../.."];
        for path in everywhere {
            assert_eq!(
                [true, false].map(|on| judge_as(path, on).err()),
                [Some(Refusal::Absent); 2]
            );
        }
        for path in ["C:/a", "C:a", "a/b:stream", "a/NUL", "com1.png", "a/.. /b", "a./b"] {
            assert_eq!(judge_as(path, true), Err(Refusal::Absent), "{path}");
        }
        assert_eq!(judge_as("a//./b/../comet.png", true).as_deref(), Ok("a/comet.png"));
    }
}
