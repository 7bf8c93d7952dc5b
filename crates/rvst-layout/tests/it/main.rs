//! Tests of layout, on documents that are styled by the real style engine.

mod bad_content;
mod chromium;
mod incremental;
mod labels;
mod page;
mod work;
