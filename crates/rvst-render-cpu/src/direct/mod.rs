//! Text and small shapes of one colour, drawn straight into pixels without Vello.

pub(crate) mod coverage;
pub(crate) mod glyphs;
pub(crate) mod ink;
pub(crate) mod masks;
mod rings;

/// Runs a loop in code that is compiled for the processor's kind of SIMD.
macro_rules! with_simd {
    ($work:expr) => {
        vello_cpu_common::fearless_simd::dispatch!(
            vello_cpu::Level::try_detect().unwrap_or(vello_cpu::Level::baseline()),
            _ => $work
        )
    };
}
pub(crate) use with_simd;
