//! Fuzzes [`rvst_fuzz::terminal`].
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rvst_fuzz::terminal(input));
