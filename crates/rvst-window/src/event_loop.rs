//! Starts the platform's event loop.

use rvst_traits::ShellError;
use winit::event_loop::EventLoop;

use crate::application::{Application, Handler};
use crate::queue::Queue;

/// Serves the windows, until the display fails.
pub(crate) fn run(queue: &Queue) -> ShellError {
    #[cfg(target_os = "linux")]
    let scheme_known = Some(crate::desktop::appearance::watch(queue.clone()));
    #[cfg(not(target_os = "linux"))]
    let scheme_known = {
        crate::desktop::preferences::refresh(queue);
        None
    };
    let event_loop = match create_event_loop() {
        Ok(event_loop) => event_loop,
        Err(error) => return error,
    };
    #[cfg(target_os = "linux")]
    crate::xlib_compose::restore_environment();
    #[cfg(target_os = "linux")]
    if winit::platform::x11::EventLoopExtX11::is_x11(&event_loop) {
        crate::session_end::watch_xlib();
    }
    #[cfg(target_os = "macos")]
    crate::desktop::app_delegate::listen(queue);
    queue.lock().proxy = Some(event_loop.create_proxy());
    let mut application = Handler(Application::new(queue.clone(), scheme_known).into());
    let _ = event_loop.run_app(&mut application);
    // Closing its windows would need the display.
    std::mem::forget(application);
    crate::session_end::lost_display()
}

pub(crate) fn create_event_loop() -> Result<EventLoop<()>, ShellError> {
    let mut builder = EventLoop::builder();
    #[cfg(target_os = "linux")]
    {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
            return Err(ShellError::NoDisplay(
                "neither DISPLAY nor WAYLAND_DISPLAY is set".to_owned(),
            ));
        }
        winit::platform::x11::EventLoopBuilderExtX11::with_any_thread(&mut builder, true);
    }
    #[cfg(target_os = "windows")]
    winit::platform::windows::EventLoopBuilderExtWindows::with_any_thread(&mut builder, true);
    builder.build().map_err(|error| ShellError::NoDisplay(without_source_position(&error)))
}

/// winit's errors begin with the place in its own source where they arose.
pub(crate) fn without_source_position(error: &dyn std::error::Error) -> String {
    let message = error.to_string();
    let cause = message.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
    cause.map_or(message.as_str(), |(_, cause)| cause).to_owned()
}
