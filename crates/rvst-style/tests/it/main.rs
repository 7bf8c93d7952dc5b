//! Tests of the style engine, on documents built from HTML.

mod animations;
mod bad_input;
mod cascade;
mod cssom;
mod incremental;
mod manual;
mod page;
mod sheets;
mod support;
mod values;
mod work;
