//! What winit does not ask AppKit, or asks in a way that does harm.

use objc2_app_kit::{NSAllRomanInputSourcesLocaleIdentifier, NSView};
use objc2_foundation::NSArray;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

#[allow(unsafe_code, reason = "winit gives its view as a bare pointer")]
pub(crate) fn view_of(window: &Window) -> Option<&NSView> {
    let RawWindowHandle::AppKit(handle) = window.window_handle().ok()?.as_raw() else {
        return None;
    };
    // SAFETY: the view lives as long as the window, and winit gives it to the main thread alone.
    Some(unsafe { handle.ns_view.cast().as_ref() })
}

/// winit finds this out for a frameless or fixed window by restyling it, which fires `Resized`.
/// Asked at each `Resized`, that never ends.
pub(crate) fn is_maximized(window: &Window) -> bool {
    if window.is_decorated() && window.is_resizable() {
        return window.is_maximized();
    }
    let native = view_of(window).and_then(NSView::window);
    native.is_some_and(|it| it.screen().is_some_and(|screen| screen.visibleFrame() == it.frame()))
}

/// Keeps input methods out of a password field. Dead keys need the input context, so it stays on.
#[allow(unsafe_code, reason = "AppKit's constants are foreign statics")]
pub(crate) fn allow_only_layouts(window: &Window, only: bool) {
    // SAFETY: AppKit never changes it.
    let roman =
        only.then(|| NSArray::from_slice(&[unsafe { NSAllRomanInputSourcesLocaleIdentifier }]));
    if let Some(context) = view_of(window).and_then(NSView::inputContext) {
        context.setAllowedInputSourceLocales(roman.as_deref());
    }
}
