//! Fuzzes [`rvst_fuzz::bytecode`].
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| rvst_fuzz::bytecode(input));
