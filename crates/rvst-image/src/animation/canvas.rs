//! Puts together the frames of GIF and APNG, each of which is a patch over the one before.

use crate::pixels::Samples;
use crate::{Result, zeroed};

/// What becomes of a patch once it has been shown.
#[derive(Clone, Copy)]
pub(super) enum Disposal {
    Keep,
    Clear,
    Undo,
}

pub(super) struct Patch<'a> {
    pub corner: (u32, u32),
    pub width: u32,
    /// Straight RGBA.
    pub pixels: &'a [u8],
    /// Whether what is under it shows through.
    pub blends: bool,
    pub disposal: Disposal,
}

/// What the next patch goes over, in straight RGBA.
pub(super) struct Canvas {
    size: (u32, u32),
    data: Vec<u8>,
}

impl Canvas {
    pub fn new(size: (u32, u32)) -> Result<Self> {
        Ok(Self { size, data: zeroed(size.0 as usize * size.1 as usize * 4)? })
    }

    /// The picture with a patch on it.
    pub fn show(&mut self, patch: &Patch<'_>) -> Samples {
        let mut shown = self.data.clone();
        let (stride, left) = (self.size.0 as usize, patch.corner.0.min(self.size.0) as usize);
        let rows = shown.as_chunks_mut().0.chunks_exact_mut(stride);
        let rows = rows.zip(self.data.as_chunks_mut::<4>().0.chunks_exact_mut(stride));
        let lines = patch.pixels.as_chunks().0.chunks_exact(patch.width.max(1) as usize);
        for ((shown, kept), line) in rows.skip(patch.corner.1 as usize).zip(lines) {
            for ((shown, kept), &new) in shown[left..].iter_mut().zip(&mut kept[left..]).zip(line) {
                *shown = if patch.blends { over(new, *shown) } else { new };
                match patch.disposal {
                    Disposal::Keep => *kept = *shown,
                    Disposal::Clear => *kept = [0; 4],
                    Disposal::Undo => {}
                }
            }
        }
        Samples { size: self.size, channels: 4, data: shown }
    }
}

fn over(top: [u8; 4], under: [u8; 4]) -> [u8; 4] {
    let own = match top[3] {
        0 => return under,
        255 => return top,
        alpha => u32::from(alpha) * 255,
    };
    let rest = u32::from(under[3]) * u32::from(255 - top[3]);
    let mix = |at: usize| (u32::from(top[at]) * own + u32::from(under[at]) * rest) / (own + rest);
    [mix(0), mix(1), mix(2), (own + rest) / 255].map(|channel| channel as u8)
}
