//! The system's errors as script sees them: with Node's code, which the message starts with too.

use std::io::{self, ErrorKind};
use std::path::Path;

use rvst_protocol::services::files::FileErrorCode;
use rvst_protocol::{Error, ErrorCode};

/// Says what could not be done to a path, and why.
pub fn describe(error: &io::Error, verb: &str, path: &Path) -> Error {
    let code = match error.kind() {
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

/// An error that no call of the system's gave.
pub fn failure(code: FileErrorCode, text: &str) -> Error {
    Error::new(ErrorCode::File(code), format!("{code:?}: {text}"))
}
