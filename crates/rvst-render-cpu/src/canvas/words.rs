//! Arithmetic on premultiplied pixels as words, two channels at a time.

const EVEN: u32 = 0x00ff_00ff;

/// `level / 255` of a pixel.
#[inline(always)]
pub(super) fn scale(pixel: u32, level: u32) -> u32 {
    let part = |channels: u32| (channels & EVEN).wrapping_mul(level).wrapping_add(EVEN);
    (part(pixel) >> 8 & EVEN) | (part(pixel >> 8) & !EVEN)
}

/// `weight / 256` of the way from one pixel to another.
#[inline(always)]
pub(super) fn mix(from: u32, to: u32, weight: u32) -> u32 {
    let part = |from: u32, to: u32| {
        let sum = (from & EVEN).wrapping_mul(256_u32.wrapping_sub(weight));
        sum.wrapping_add((to & EVEN).wrapping_mul(weight)).wrapping_add(0x0080_0080)
    };
    (part(from, to) >> 8 & EVEN) | (part(from >> 8, to >> 8) & !EVEN)
}

/// What is left of a pixel where another covers it.
#[inline(always)]
pub(super) fn erase(under: u32, top: u32) -> u32 {
    scale(under, !top >> 24)
}

#[inline(always)]
pub(super) fn over(under: u32, top: u32) -> u32 {
    top.wrapping_add(erase(under, top))
}

#[inline(always)]
pub(super) fn plus(under: u32, top: u32) -> u32 {
    let (under, top) = (under.to_ne_bytes(), top.to_ne_bytes());
    u32::from_ne_bytes([0, 1, 2, 3].map(|at| under[at].saturating_add(top[at])))
}
