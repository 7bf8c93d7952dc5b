//! Hears what macOS tells the application's delegate, and winit does not pass on.
//! <https://developer.apple.com/documentation/appkit/nsapplicationdelegate>
#![allow(unsafe_code, reason = "Objective-C takes a method as an untyped pointer")]

use std::mem::transmute;
use std::sync::OnceLock;

use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{class, msg_send, sel};
use objc2_foundation::{NSArray, NSURL};
use rvst_traits::WindowEvent;

use crate::queue::Queue;

static QUEUE: OnceLock<Queue> = OnceLock::new();

type OpenUrls = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, &NSArray<NSURL>);
type ShouldTerminate = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject) -> usize;

/// Files and links come this way, and never as arguments.
extern "C-unwind" fn open_urls(_: &AnyObject, _: Sel, _: &AnyObject, urls: &NSArray<NSURL>) {
    let urls = urls.to_vec().into_iter().filter_map(|url| Some(url.absoluteString()?.to_string()));
    QUEUE.get().inspect(|queue| queue.change(|pending| pending.opened.extend(urls)));
}

/// Quit in the Dock asks the pages first, as Command+Q does. A refusal would cancel a log-off.
extern "C-unwind" fn should_terminate(_: &AnyObject, _: Sel, _: &AnyObject) -> usize {
    let mut was_asked = false;
    if let Some(queue) = QUEUE.get().filter(|_| !is_logging_off()) {
        queue.change(|pending| {
            if let Some(window) = pending.windows.values_mut().next() {
                window.news.push(WindowEvent::QuitRequested);
                was_asked = true;
            }
        });
    }
    // NSTerminateCancel is 0, and NSTerminateNow is 1.
    usize::from(!was_asked)
}

/// Only then does the request to quit carry a reason, `kAEQuitReason`.
fn is_logging_off() -> bool {
    let keyword = u32::from_be_bytes(*b"why?");
    // SAFETY: these are Foundation's signatures, and the event is checked for nil.
    unsafe {
        let manager: *mut AnyObject =
            msg_send![class!(NSAppleEventManager), sharedAppleEventManager];
        let event: *mut AnyObject = msg_send![manager, currentAppleEvent];
        !event.is_null() && {
            let reason: *mut AnyObject = msg_send![event, attributeDescriptorForKeyword: keyword];
            !reason.is_null()
        }
    }
}

/// winit owns the delegate and lacks these methods, so its class is given them.
pub(crate) fn listen(queue: &Queue) {
    let Some(delegate) = AnyClass::get(c"WinitApplicationDelegate") else { return };
    QUEUE.get_or_init(|| queue.clone());
    let class = std::ptr::from_ref(delegate).cast_mut();
    // SAFETY: each encoding is that of its function: the result, the receiver, the selector and objects.
    unsafe {
        let method = transmute::<OpenUrls, Imp>(open_urls);
        objc2::ffi::class_addMethod(class, sel!(application:openURLs:), method, c"v@:@@".as_ptr());
        let method = transmute::<ShouldTerminate, Imp>(should_terminate);
        let name = sel!(applicationShouldTerminate:);
        objc2::ffi::class_addMethod(class, name, method, c"Q@:@".as_ptr());
    }
}
