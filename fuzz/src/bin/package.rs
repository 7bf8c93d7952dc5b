//! Fuzzes [`rvst_fuzz::package`].
#![no_main]

libfuzzer_sys::fuzz_target!(init: rvst_fuzz::report_stack_overflows(), |input: &[u8]| {
    rvst_fuzz::package(input)
});
