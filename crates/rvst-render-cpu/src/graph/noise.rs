//! The Perlin noise of `feTurbulence`.
//!
//! <https://drafts.fxtf.org/filter-effects/#feTurbulenceElement>

use rvst_display_list::Turbulence;

const CELLS: usize = 256;
/// Park and Miller's generator, which the standard prescribes.
const MODULUS: i64 = 2_147_483_647;
const MULTIPLIER: i64 = 16_807;

/// The random tables that a seed gives.
pub struct Lattice {
    /// A shuffle of the cells' numbers.
    pub shuffle: [u8; CELLS],
    /// For each cell, the four channels' gradients across, and then down.
    pub gradients: [[[f32; 4]; 2]; CELLS],
}

impl Lattice {
    /// Draws the numbers in the standard's order, so that the noise is a browser's.
    pub fn new(seed: i32) -> Self {
        let seed = i64::from(seed);
        let mut state = if seed <= 0 { 1 - seed % (MODULUS - 1) } else { seed.min(MODULUS - 1) };
        let mut random = |below: usize| {
            state = state * MULTIPLIER % MODULUS;
            state as usize % below
        };
        let mut gradients = [[[0.0; 4]; 2]; CELLS];
        for channel in 0..4 {
            for cell in &mut gradients {
                let [x, y] = [(); 2].map(|()| random(2 * CELLS) as f32 - CELLS as f32);
                let length = x.hypot(y).max(1.0);
                (cell[0][channel], cell[1][channel]) = (x / length, y / length);
            }
        }
        let mut shuffle = std::array::from_fn(|cell| cell as u8);
        (1..CELLS).rev().for_each(|cell| shuffle.swap(cell, random(CELLS)));
        Self { shuffle, gradients }
    }

    fn octave(&self, point: [f32; 2], stitch: Option<([i32; 2], [i32; 2])>) -> [f32; 4] {
        let [x, y] = point.map(|it| it - it.floor());
        let corner = |step: [i32; 2]| {
            let [column, row] = [0, 1].map(|axis| {
                let cell = (point[axis].floor() as i32).wrapping_add(step[axis]);
                let past = stitch.filter(|(end, _)| cell >= end[axis]);
                cell.wrapping_sub(past.map_or(0, |(_, size)| size[axis])) as u8
            });
            let index = self.shuffle[usize::from(column)].wrapping_add(row);
            let [across, down] = self.gradients[usize::from(self.shuffle[usize::from(index)])];
            let (x, y) = (x - step[0] as f32, y - step[1] as f32);
            std::array::from_fn(|at| x * across[at] + y * down[at])
        };
        let mix = |a: [f32; 4], b: [f32; 4], share: f32| {
            std::array::from_fn(|at| a[at] + (b[at] - a[at]) * share * share * (3.0 - 2.0 * share))
        };
        mix(mix(corner([0, 0]), corner([1, 0]), x), mix(corner([0, 1]), corner([1, 1]), x), y)
    }

    /// The straight colour of a pixel.
    pub(super) fn sum(&self, own: &Turbulence, x: i32, y: i32) -> [f32; 4] {
        // Chromium takes the far corner of the pixel.
        let point = [0, 1].map(|at| ([x, y][at] as f32 + 1.0 - own.origin[at]) * own.frequency[at]);
        let mut sum = [0.0; 4];
        for times in (0..own.octaves).map(|octave| 1 << octave) {
            let doubled = |cells: [i32; 2]| cells.map(|it| it.wrapping_mul(times));
            let stitch = own.stitch.map(|(end, size)| (doubled(end), doubled(size)));
            let noise = self.octave(point.map(|it| it * times as f32), stitch);
            for (sum, noise) in sum.iter_mut().zip(noise) {
                *sum += if own.is_fractal { noise } else { noise.abs() } / times as f32;
            }
        }
        if own.is_fractal { sum.map(|it| (it + 1.0) / 2.0) } else { sum }
    }
}
