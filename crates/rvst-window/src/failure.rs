//! Why a window is given up.

use rvst_render_wgpu::GpuError;
use rvst_traits::{ShellError, WindowEvent};

use crate::event_loop::without_source_position;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{}", without_source_position(.0))]
    Creation(#[from] winit::error::OsError),
    #[error("{0}; try --renderer cpu")]
    Gpu(#[from] GpuError),
    #[error(transparent)]
    Surface(#[from] softbuffer::SoftBufferError),
    #[error("it was destroyed")]
    Destroyed,
}

impl From<Failure> for WindowEvent {
    /// As text, since the platform's errors may not leave this thread.
    fn from(failure: Failure) -> Self {
        Self::Lost(ShellError::Window(failure.to_string()))
    }
}
