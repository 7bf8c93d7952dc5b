//! Fuzzes [`rvst_fuzz::css`].
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rvst_fuzz::css(input));
