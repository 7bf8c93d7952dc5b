//! Why a call failed. `host/errors.ts` in the bridge makes the error that script sees.

use serde::Serialize;

use crate::services::files::FileErrorCode;
use crate::services::sql::SqlErrorCode;
use crate::services::updater::UpdateErrorCode;

/// The outcome of a method.
pub type Result<T> = std::result::Result<T, Error>;

/// The kinds of failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum ErrorCode {
    /// The method is unknown, or its arguments do not fit it.
    BadRequest,
    /// The request is past a limit.
    TooLarge,
    /// The request was sound, but could not be carried out.
    Failed,
    /// The system refused an operation on a file, a process or the desktop.
    File(FileErrorCode),
    /// SQLite refused.
    Sql(SqlErrorCode),
    /// An update cannot be found or installed.
    Update(UpdateErrorCode),
    /// RVST itself went wrong.
    Fault,
}

/// A failed call.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "CallError"))]
pub struct Error {
    /// Its kind.
    pub code: ErrorCode,
    /// What went wrong, for the app's developer.
    pub message: String,
}

impl Error {
    /// An error of any kind.
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// An error of the kind [`ErrorCode::Failed`].
    pub fn failed(cause: impl ToString) -> Self {
        Self::new(ErrorCode::Failed, cause.to_string())
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
