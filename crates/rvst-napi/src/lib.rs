//! The Node addon: converts and forwards.

#![allow(missing_docs, reason = "napi-rs generates undocumented glue")]

pub mod app;
#[cfg(unix)]
pub mod children;
pub mod debugging;
mod dev_pipes;
pub mod host;
pub mod session;
#[cfg(unix)]
mod streams;

#[global_allocator]
static ALLOCATOR: rvst_runtime::heap::Heap = rvst_runtime::heap::Heap;

fn to_js_error(cause: impl std::fmt::Display) -> napi::Error {
    napi::Error::from_reason(cause.to_string())
}
