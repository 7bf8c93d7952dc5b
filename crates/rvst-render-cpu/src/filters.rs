//! Blur, colour matrix and drop shadow, on premultiplied pixels.

use peniko::Color;
use rvst_paint::list::Filter;
use vello_cpu::Pixmap;

/// What a blur finds beyond the picture's edges.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edges {
    Clear,
    Mirrored,
}

type Pixel = [u8; 4];

pub(crate) fn apply(pixmap: &mut Pixmap, chain: &[Filter], edges: Edges) {
    let width = usize::from(pixmap.width());
    pixmap.set_may_have_transparency(true);
    let pixels: &mut [Pixel] = bytemuck::cast_slice_mut(pixmap.data_as_u8_slice_mut());
    for filter in chain {
        match filter {
            Filter::Blur(sigma) => blur(pixels, width, *sigma, edges),
            Filter::Matrix(matrix) => recolor(pixels, matrix),
            Filter::DropShadow { x, y, sigma, color } => {
                let offset =
                    |by: f32| by.clamp(-Filter::MAX_OFFSET, Filter::MAX_OFFSET).round() as isize;
                drop_shadow(pixels, width, (offset(*x), offset(*y)), *sigma, *color);
            }
        }
    }
}

fn recolor(pixels: &mut [Pixel], matrix: &[[f32; 5]; 4]) {
    // Runs of one colour are the rule in an interface.
    let mut last = None;
    for pixel in pixels {
        let (_, result) = *match &mut last {
            Some(known @ (_, _)) if known.0 == *pixel => known,
            last => last.insert((*pixel, recolor_pixel(*pixel, matrix))),
        };
        *pixel = result;
    }
}

fn recolor_pixel(pixel: Pixel, matrix: &[[f32; 5]; 4]) -> Pixel {
    let [r, g, b, alpha] = pixel.map(f32::from);
    let [r, g, b] = [r, g, b].map(|channel| channel / alpha.max(1.0));
    let [r, g, b, a] = matrix.map(|row| {
        (row[0] * r + row[1] * g + row[2] * b + row[3] * alpha / 255.0 + row[4]).clamp(0.0, 1.0)
    });
    [r * a, g * a, b * a, a].map(|channel| (channel * 255.0 + 0.5) as u8)
}

fn scale(channel: u8, by: u8) -> u8 {
    ((u16::from(channel) * u16::from(by) + 127) / 255) as u8
}

fn drop_shadow(
    pixels: &mut [Pixel],
    width: usize,
    offset: (isize, isize),
    sigma: f32,
    color: Color,
) {
    let tint = color.premultiply().to_rgba8().to_u8_array();
    let alpha_at = |index: usize| {
        let x = (index % width).checked_add_signed(-offset.0).filter(|&x| x < width)?;
        let y = (index / width).checked_add_signed(-offset.1)?;
        Some(pixels.get(y * width + x)?[3])
    };
    let cast = |index| tint.map(|channel| scale(channel, alpha_at(index).unwrap_or(0)));
    let mut shadow: Vec<Pixel> = (0..pixels.len()).map(cast).collect();
    blur(&mut shadow, width, sigma, Edges::Clear);
    for (pixel, under) in pixels.iter_mut().zip(shadow) {
        let uncovered = 255 - pixel[3];
        *pixel = std::array::from_fn(|at| pixel[at].saturating_add(scale(under[at], uncovered)));
    }
}

/// Blurs down the columns, which vectorizes across a row, and transposes to do the other axis.
fn blur(pixels: &mut [Pixel], width: usize, sigma: f32, edges: Edges) {
    if sigma.is_nan() || sigma < 0.1 || pixels.is_empty() {
        return;
    }
    let sigma = sigma.min(Filter::MAX_SIGMA);
    let mut other = vec![[0; 4]; pixels.len()];
    for width in [width, pixels.len() / width] {
        let mut columns = Columns { stride: width * 4, edges, sums: vec![0; width * 4] };
        let (here, there) = (pixels.as_flattened_mut(), other.as_flattened_mut());
        if sigma < 2.0 {
            columns.gaussian(here, there, sigma);
        } else {
            // Filter Effects 1, feGaussianBlur: three box blurs come within 3 % of the real one.
            let size = (sigma * 3.0 * std::f32::consts::TAU.sqrt() / 4.0 + 0.5) as isize;
            let (half, rest) = (size / 2, (size - 1) / 2);
            columns.average(here, there, half, rest);
            columns.average(there, here, rest, half);
            columns.average(here, there, half, half);
        }
        transpose(&other, pixels, width);
    }
}

fn transpose(from: &[Pixel], to: &mut [Pixel], width: usize) {
    let height = from.len() / width;
    for (band, rows) in from.chunks(width * 16).enumerate() {
        for (x, column) in to.chunks_exact_mut(height).enumerate() {
            for (target, row) in column[band * 16..].iter_mut().zip(rows.chunks_exact(width)) {
                *target = row[x];
            }
        }
    }
}

struct Columns {
    stride: usize,
    edges: Edges,
    sums: Vec<i32>,
}

impl Columns {
    fn add_row(&mut self, from: &[u8], y: isize, weight: i32) {
        let height = (from.len() / self.stride) as isize;
        let y = match self.edges {
            _ if (0..height).contains(&y) => y,
            Edges::Clear => return,
            Edges::Mirrored => y.rem_euclid(2 * height).min((-1 - y).rem_euclid(2 * height)),
        };
        for (sum, &value) in self.sums.iter_mut().zip(&from[y as usize * self.stride..]) {
            *sum += i32::from(value) * weight;
        }
    }

    fn write_row(&self, row: &mut [u8], total: i32) {
        let share = 1.0 / total as f32;
        for (value, &sum) in row.iter_mut().zip(&self.sums) {
            *value = (sum as f32 * share + 0.5) as u8;
        }
    }

    fn average(&mut self, from: &[u8], to: &mut [u8], above: isize, below: isize) {
        self.sums.fill(0);
        (-above..below).for_each(|y| self.add_row(from, y, 1));
        for (y, row) in (0..).zip(to.chunks_exact_mut(self.stride)) {
            self.add_row(from, y + below, 1);
            self.write_row(row, (above + below + 1) as i32);
            self.add_row(from, y - above, -1);
        }
    }

    fn gaussian(&mut self, from: &[u8], to: &mut [u8], sigma: f32) {
        let radius = (sigma * 3.0).ceil() as isize;
        let weight = |away: isize| ((-0.5 * (away as f32 / sigma).powi(2)).exp() * 4096.0) as i32;
        for (y, row) in (0..).zip(to.chunks_exact_mut(self.stride)) {
            self.sums.fill(0);
            (-radius..=radius).for_each(|away| self.add_row(from, y + away, weight(away)));
            self.write_row(row, (-radius..=radius).map(weight).sum());
        }
    }
}
