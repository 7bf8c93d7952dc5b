//! Resamples a picture as it looks in perspective. The GPU's shader does the same sums.

use vello_cpu::Pixmap;

use crate::blur::Pixel;
use crate::scene::Projecting;

pub(crate) fn project(source: &Pixmap, job: &Projecting<'_>) -> Pixmap {
    let mut result = Pixmap::new(job.target.width() as u16, job.target.height() as u16);
    let (width, height) = (i32::from(source.width()), i32::from(source.height()));
    let pixels: &[Pixel] = source.data_as_u8_slice().as_chunks().0;
    let read = |x: i32, y: i32| match (0..width).contains(&x) && (0..height).contains(&y) {
        true => pixels[(y * width + x) as usize],
        false => [0; 4],
    };
    result.set_may_have_transparency(true);
    let rows = result
        .data_as_u8_slice_mut()
        .as_chunks_mut::<4>()
        .0
        .chunks_exact_mut(job.target.width() as usize);
    for (row, y) in rows.zip(0u16..) {
        let [u, v, w] = job.inverse.map(|it| [it[0], it[1] * (f32::from(y) + 0.5) + it[2]]);
        for (pixel, x) in row.iter_mut().zip(0u16..) {
            let x = f32::from(x) + 0.5;
            let depth = w[0] * x + w[1];
            // From the middle of the pixel before the first, so that cutting rounds down.
            let (across, down) = ((u[0] * x + u[1]) / depth + 0.5, (v[0] * x + v[1]) / depth + 0.5);
            if !(depth > 0.0 && across > 0.0 && down > 0.0) {
                continue;
            }
            let (across, down) = ((across * 256.0) as i32, (down * 256.0) as i32);
            let (right, bottom) = (across >> 8, down >> 8);
            let near = [
                read(right - 1, bottom - 1),
                read(right, bottom - 1),
                read(right - 1, bottom),
                read(right, bottom),
            ];
            *pixel = if near == [near[0]; 4] {
                near[0]
            } else {
                let mix = |from: i32, to: i32, share: i32| from * 256 + (to - from) * (share & 255);
                std::array::from_fn(|at| {
                    let level = |first: usize| {
                        mix(near[first][at].into(), near[first + 1][at].into(), across)
                    };
                    ((mix(level(0), level(2), down) + (1 << 15)) >> 16) as u8
                })
            };
        }
    }
    result
}
