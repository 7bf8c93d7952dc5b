//! Blur, colour matrix and drop shadow, on premultiplied pixels.

use peniko::Color;
use rvst_display_list::{Filter, PixelRect};
use vello_cpu::Pixmap;

pub(crate) use crate::blur::Edges;
use crate::blur::{Pixel, blur};
use crate::graph::{self, Draw};

/// `area` is where the picture lies on the surface.
pub(crate) fn apply(
    pixmap: &mut Pixmap,
    area: PixelRect,
    chain: &[Filter],
    edges: Edges,
    draw: Draw,
) {
    let (width, corner) = (usize::from(pixmap.width()), (area.left, area.top));
    pixmap.set_may_have_transparency(true);
    let pixels: &mut [Pixel] = bytemuck::cast_slice_mut(pixmap.data_as_u8_slice_mut());
    for filter in chain {
        match filter {
            Filter::Blur(sigma) => blur(pixels, width, corner, [*sigma; 2], edges),
            Filter::Graph(own) => graph::run(pixels, area, &own.steps, edges, draw),
            Filter::Matrix(matrix) => recolor(pixels, matrix),
            Filter::DropShadow { x, y, sigma, color } => {
                let offset = |by: f32| Filter::whole_offset(by) as isize;
                drop_shadow(pixels, width, corner, (offset(*x), offset(*y)), *sigma, *color);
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
    corner: (i32, i32),
    offset: (isize, isize),
    sigma: f32,
    color: Color,
) {
    let tint = color.premultiply().to_rgba8().to_u8_array();
    let tints: [Pixel; 256] = std::array::from_fn(|alpha| tint.map(|it| scale(it, alpha as u8)));
    let mut shadow: Vec<Pixel> = vec![[0; 4]; pixels.len()];
    let ahead = |by: isize| by.max(0).unsigned_abs();
    let sources = pixels.chunks_exact(width).skip(ahead(-offset.1));
    for (row, source) in shadow.chunks_exact_mut(width).skip(ahead(offset.1)).zip(sources) {
        let pairs = row.iter_mut().skip(ahead(offset.0)).zip(source.iter().skip(ahead(-offset.0)));
        pairs.for_each(|(cast, pixel)| *cast = tints[usize::from(pixel[3])]);
    }
    blur(&mut shadow, width, corner, [sigma; 2], Edges::Clear);
    for (pixel, under) in pixels.iter_mut().zip(shadow) {
        *pixel = match 255 - pixel[3] {
            0 => continue,
            255 => under,
            open => std::array::from_fn(|at| pixel[at].saturating_add(scale(under[at], open))),
        };
    }
}
