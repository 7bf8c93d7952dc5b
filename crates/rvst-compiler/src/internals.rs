//! Tells whether this is the QuickJS whose private structures RVST mirrors.
#![allow(unsafe_code, reason = "rquickjs has no safe way to ask")]

use std::ffi::CStr;

use rquickjs::qjs;

const VERSION: &CStr = c"0.18.0";

/// Whether those structures may be read.
pub fn are_known() -> bool {
    // SAFETY: the version is a constant string.
    usize::BITS == 64 && unsafe { CStr::from_ptr(qjs::JS_GetVersion()) } == VERSION
}
