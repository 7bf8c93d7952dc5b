//! Hears of the files and links that macOS hands to the app, which never come as arguments.

use std::sync::OnceLock;

use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2_foundation::{NSArray, NSURL};

use crate::queue::Queue;

static QUEUE: OnceLock<Queue> = OnceLock::new();

type Method = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, &NSArray<NSURL>);

extern "C-unwind" fn open_urls(_: &AnyObject, _: Sel, _: &AnyObject, urls: &NSArray<NSURL>) {
    let urls = urls.to_vec().into_iter().filter_map(|url| Some(url.absoluteString()?.to_string()));
    QUEUE.get().inspect(|queue| queue.change(|pending| pending.opened.extend(urls)));
}

/// winit owns the application's delegate and lacks this method, so its class is given one.
/// <https://developer.apple.com/documentation/appkit/nsapplicationdelegate/application(_:open:)>
#[allow(unsafe_code, reason = "Objective-C takes a method as an untyped pointer")]
pub(crate) fn listen(queue: &Queue) {
    let Some(delegate) = AnyClass::get(c"WinitApplicationDelegate") else { return };
    QUEUE.get_or_init(|| queue.clone());
    let (class, name) =
        (std::ptr::from_ref(delegate).cast_mut(), objc2::sel!(application:openURLs:));
    // SAFETY: the encoding is that of `Method`: no result, the receiver, the selector and two objects.
    unsafe {
        let method = std::mem::transmute::<Method, Imp>(open_urls);
        objc2::ffi::class_addMethod(class, name, method, c"v@:@@".as_ptr());
    }
}
