//! The user's preferences on macOS and Windows. They are read whenever the focus comes or goes,
//! which it does on the way to the system's settings.

use rvst_core::Preferences;

use crate::queue::Queue;

pub(crate) fn refresh(queue: &Queue) {
    queue.change(|pending| pending.preferences = read());
}

#[cfg(target_os = "macos")]
fn read() -> Preferences {
    let workspace = objc2_app_kit::NSWorkspace::sharedWorkspace();
    Preferences {
        reduced_motion: workspace.accessibilityDisplayShouldReduceMotion(),
        more_contrast: workspace.accessibilityDisplayShouldIncreaseContrast(),
    }
}

#[cfg(windows)]
#[allow(unsafe_code, reason = "no library that RVST has makes these calls")]
fn read() -> Preferences {
    use windows_sys::Win32::UI::Accessibility::{HCF_HIGHCONTRASTON, HIGHCONTRASTW};
    use windows_sys::Win32::UI::WindowsAndMessaging::*;
    let (mut animates, size) = (1_i32, size_of::<HIGHCONTRASTW>() as u32);
    let mut contrast = HIGHCONTRASTW { cbSize: size, ..Default::default() };
    // SAFETY: each pointer is to what its question fills.
    unsafe {
        SystemParametersInfoW(SPI_GETCLIENTAREAANIMATION, 0, (&raw mut animates).cast(), 0);
        SystemParametersInfoW(SPI_GETHIGHCONTRAST, size, (&raw mut contrast).cast(), 0);
    }
    Preferences {
        reduced_motion: animates == 0,
        more_contrast: contrast.dwFlags & HCF_HIGHCONTRASTON != 0,
    }
}
