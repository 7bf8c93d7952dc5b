//! The system's errors as script sees them: with Node's code, which the message starts with too.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::Path;

use rvst_protocol::services::files::FileErrorCode;
use rvst_protocol::{Error, ErrorCode};

/// Says what could not be done to a path, and why.
pub fn describe(error: &io::Error, verb: &str, path: &Path) -> Error {
    let kind = if cfg!(windows) { as_on_unix(error, verb, path) } else { error.kind() };
    let code = match kind {
        ErrorKind::NotFound => FileErrorCode::ENOENT,
        ErrorKind::PermissionDenied => FileErrorCode::EACCES,
        ErrorKind::AlreadyExists => FileErrorCode::EEXIST,
        ErrorKind::IsADirectory => FileErrorCode::EISDIR,
        ErrorKind::NotADirectory => FileErrorCode::ENOTDIR,
        ErrorKind::DirectoryNotEmpty => FileErrorCode::ENOTEMPTY,
        ErrorKind::StorageFull => FileErrorCode::ENOSPC,
        ErrorKind::ReadOnlyFilesystem => FileErrorCode::EROFS,
        ErrorKind::QuotaExceeded => FileErrorCode::EDQUOT,
        ErrorKind::CrossesDevices => FileErrorCode::EXDEV,
        ErrorKind::ResourceBusy => FileErrorCode::EBUSY,
        ErrorKind::FileTooLarge => FileErrorCode::EFBIG,
        ErrorKind::InvalidFilename => FileErrorCode::ENAMETOOLONG,
        ErrorKind::InvalidInput => FileErrorCode::EINVAL,
        ErrorKind::Unsupported => FileErrorCode::ENOTSUP,
        ErrorKind::BrokenPipe => FileErrorCode::EPIPE,
        _ => FileErrorCode::EIO,
    };
    failure(code, &format!("cannot {verb} {}: {error}", path.display()))
}

/// Windows words some causes otherwise, and an app should need to know one code for each.
/// <https://learn.microsoft.com/windows/win32/debug/system-error-codes--0-499->
fn as_on_unix(error: &io::Error, verb: &str, path: &Path) -> ErrorKind {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    const INVALID_NAME: i32 = 123;
    let is_too_long = |name: &OsStr| name.to_string_lossy().encode_utf16().count() > 255;
    match (error.kind(), error.raw_os_error()) {
        (_, Some(SHARING_VIOLATION | LOCK_VIOLATION)) => ErrorKind::ResourceBusy,
        _ if path.iter().any(is_too_long) => ErrorKind::InvalidFilename,
        _ if verb == "list" && path.is_file() => ErrorKind::NotADirectory,
        (_, Some(INVALID_NAME)) => ErrorKind::InvalidInput,
        (ErrorKind::NotFound | ErrorKind::AlreadyExists, _) if is_below_a_file(path) => {
            ErrorKind::NotADirectory
        }
        (ErrorKind::PermissionDenied, _) if matches!(verb, "read" | "write") && path.is_dir() => {
            ErrorKind::IsADirectory
        }
        (kind, _) => kind,
    }
}

pub(crate) fn is_below_a_file(path: &Path) -> bool {
    path.ancestors().skip(1).any(Path::is_file)
}

/// An error that no call of the system's gave.
pub fn failure(code: FileErrorCode, text: &str) -> Error {
    Error::new(ErrorCode::File(code), format!("{code:?}: {text}"))
}
