//! Fuzzes [`rvst_fuzz::css`].
#![no_main]

libfuzzer_sys::fuzz_target!(init: rvst_fuzz::report_stack_overflows(), |input: &[u8]| {
    rvst_fuzz::css(input)
});
