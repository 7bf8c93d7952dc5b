//! Picture files to pixels and back. All of it may run on any thread.
//!
//! A [`File`] is opened by reading its header, and is decoded when and as large as it is needed.

mod animation;
mod avif;
mod color;
mod encode;
mod file;
mod icon;
mod pixels;
mod yuv;

pub use animation::{Animation, Frame};
pub use encode::encode;
pub use file::File;
pub use pixels::{Pixels, blank, shrunk_side};

/// As many as a browser's largest canvas has, and more than any camera's photo.
pub const MAX_PIXELS: u64 = 1 << 28;

/// Why a picture cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error("it is a {0} file, which browsers do not show either; save it as JPEG or PNG")]
    Unsupported(&'static str),
    #[error("it has {0}x{1} pixels, and the most is {MAX_PIXELS} in all")]
    TooLarge(u32, u32),
    #[error("the file is empty")]
    Empty,
    #[error("there is not enough memory for its pixels")]
    OutOfMemory,
    #[error("the file is damaged or cut short ({0})")]
    Damaged(String),
    #[error(transparent)]
    Encoding(image::ImageError),
}

type Result<T> = std::result::Result<T, Error>;

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::Damaged(cause.to_string().trim_end().to_owned())
}

/// A header may claim any size, so running out of memory must not end the app.
fn zeroed(length: usize) -> Result<Vec<u8>> {
    bytemuck::try_zeroed_vec(length).map_err(|()| Error::OutOfMemory)
}

fn checked_size(width: u32, height: u32) -> Result<(u32, u32)> {
    match u64::from(width) * u64::from(height) {
        0 => Err(damaged("it has no pixels")),
        1..=MAX_PIXELS => Ok((width, height)),
        _ => Err(Error::TooLarge(width, height)),
    }
}
