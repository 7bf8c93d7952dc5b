//! Fuzzes [`rvst_fuzz::package`].
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rvst_fuzz::package(input));
