//! Fuzzes [`rvst_fuzz::ops`].
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rvst_fuzz::ops(input));
