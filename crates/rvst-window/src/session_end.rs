//! Tells the app that the user is logging off. Linux does so by signals, which the runtime hears.

use std::cell::OnceCell;

thread_local! {
    static LISTENER: OnceCell<Box<dyn Fn()>> = const { OnceCell::new() };
}

/// Call it on the windows' thread.
pub(crate) fn listen(listener: Box<dyn Fn()>) {
    LISTENER.with(|slot| _ = slot.set(listener));
}

pub(crate) fn announce() {
    LISTENER.with(|slot| _ = slot.get().map(|listener| listener()));
}

/// Windows sends the news straight to each window's procedure, and winit does not pass it on.
#[cfg(windows)]
#[allow(unsafe_code, reason = "the system's interface is C")]
pub(crate) fn watch(window: windows_sys::Win32::Foundation::HWND) {
    use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, WPARAM};
    use windows_sys::Win32::UI::Shell::{DefSubclassProc, SetWindowSubclass};
    use windows_sys::Win32::UI::WindowsAndMessaging::WM_ENDSESSION;

    unsafe extern "system" fn procedure(
        window: HWND,
        message: u32,
        is_ending: WPARAM,
        reason: LPARAM,
        _: usize,
        _: usize,
    ) -> LRESULT {
        if message == WM_ENDSESSION && is_ending != 0 {
            announce();
        }
        // SAFETY: these are the arguments that the system gave.
        unsafe { DefSubclassProc(window, message, is_ending, reason) }
    }
    // SAFETY: the window was made on this thread, and the procedure keeps no data.
    unsafe { SetWindowSubclass(window, Some(procedure), 0, 0) };
}
