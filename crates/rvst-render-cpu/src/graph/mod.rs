//! Runs the steps of a filter graph, each on the whole of one rectangle of pixels.

mod blend;
mod color;
mod lighting;
mod neighbours;
pub mod noise;

use rvst_display_list::{Item, PixelRect, Primitive, Step};

use self::color::{Rgba, Space};
pub use self::neighbours::strides;
use crate::blur::{Edges, Pixel, blur};

/// Draws the part of some items that lies in a rectangle.
pub(crate) type Draw<'a> = &'a mut dyn FnMut(&[Item], PixelRect) -> Vec<Pixel>;

/// The pixels of a rectangle, which are clear outside it.
#[derive(Clone, Copy)]
struct Plane<'a> {
    pixels: &'a [Pixel],
    area: PixelRect,
}

impl Plane<'_> {
    #[inline]
    fn at(self, x: i32, y: i32) -> Pixel {
        let PixelRect { left, top, right, bottom } = self.area;
        if x < left || x >= right || y < top || y >= bottom {
            return [0; 4];
        }
        self.pixels[((y - top) * (right - left) + (x - left)) as usize]
    }

    /// A picture of the same rectangle, of which only `region` is worked out.
    fn generate(self, region: PixelRect, mut pixel: impl FnMut(i32, i32) -> Pixel) -> Vec<Pixel> {
        let mut result = vec![[0; 4]; self.pixels.len()];
        let part = region.intersect(self.area);
        let rows = (self.area.top..).zip(result.chunks_exact_mut(self.area.width() as usize));
        for (y, row) in rows.filter(|(y, _)| (part.top..part.bottom).contains(y)) {
            for x in part.left..part.right {
                row[(x - self.area.left) as usize] = pixel(x, y);
            }
        }
        result
    }

    /// Makes each pixel from those of two planes at the same place.
    fn combine(self, other: Self, pixel: impl Fn(Pixel, Pixel) -> Pixel) -> Vec<Pixel> {
        // Runs of one colour are the rule in an interface.
        let mut last = (([0; 4], [0; 4]), pixel([0; 4], [0; 4]));
        let each = |(&a, &b): (&Pixel, &Pixel)| {
            if last.0 != (a, b) {
                last = ((a, b), pixel(a, b));
            }
            last.1
        };
        self.pixels.iter().zip(other.pixels).map(each).collect()
    }
}

/// For each result, the index of the last step that reads it, so that it can be freed then.
pub fn last_readers(steps: &[Step]) -> Vec<Option<usize>> {
    let mut readers = vec![None; steps.len() + 1];
    readers[steps.len()] = Some(steps.len());
    for (index, step) in steps.iter().enumerate().rev() {
        if readers[index + 1].is_some() {
            step.inputs.iter().for_each(|&input| _ = readers[input].get_or_insert(index));
        }
    }
    readers
}

/// Replaces the pixels of `area` with the last step's.
pub(crate) fn run(pixels: &mut [Pixel], area: PixelRect, steps: &[Step], edges: Edges, draw: Draw) {
    let readers = last_readers(steps);
    let mut results = vec![Vec::new(); steps.len() + 1];
    results[0] = pixels.to_vec();
    for (index, step) in steps.iter().enumerate().filter(|(at, _)| readers[at + 1].is_some()) {
        let inputs = step.inputs.map(|input| Plane { pixels: &results[input], area });
        let mut result = apply(step, inputs, edges, draw);
        crop(&mut result, area, step.region);
        results[index + 1] = result;
        for input in step.inputs.into_iter().filter(|&input| readers[input] == Some(index)) {
            results[input] = Vec::new();
        }
    }
    pixels.copy_from_slice(&results[steps.len()]);
}

fn crop(pixels: &mut [Pixel], area: PixelRect, region: PixelRect) {
    let kept = region.intersect(area);
    for (y, row) in (area.top..).zip(pixels.chunks_exact_mut(area.width() as usize)) {
        if kept.is_empty() || y < kept.top || y >= kept.bottom {
            row.fill([0; 4]);
        } else {
            row[..(kept.left - area.left) as usize].fill([0; 4]);
            row[(kept.right - area.left) as usize..].fill([0; 4]);
        }
    }
}

fn apply(step: &Step, [a, b]: [Plane<'_>; 2], edges: Edges, draw: Draw) -> Vec<Pixel> {
    let (space, region, area) = (Space::new(step.linear), step.region, a.area);
    let mix = |mix: &dyn Fn(Rgba, Rgba) -> Rgba| {
        a.combine(b, |a, b| space.store(mix(space.load(a), space.load(b))))
    };
    match &step.primitive {
        Primitive::Blur(sigmas) => {
            let mut pixels = a.pixels.to_vec();
            blur(&mut pixels, area.width() as usize, (area.left, area.top), *sigmas, edges);
            pixels
        }
        Primitive::Matrix(matrix) => a.combine(a, |pixel, _| {
            let [r, g, b, a] = space.straight(pixel);
            let row = |row: [f32; 5]| row[0] * r + row[1] * g + row[2] * b + row[3] * a + row[4];
            space.store_straight(matrix.map(row))
        }),
        Primitive::Table(table) => a.combine(a, |pixel, _| {
            let levels = color::unpremultiply(pixel);
            color::premultiply(std::array::from_fn(|at| table[usize::from(levels[at])][at]))
        }),
        Primitive::Offset([0, 0]) => a.pixels.to_vec(),
        Primitive::Offset([dx, dy]) => a.generate(region, |x, y| a.at(x - dx, y - dy)),
        Primitive::Flood(color) => {
            vec![color.premultiply().to_rgba8().to_u8_array(); a.pixels.len()]
        }
        Primitive::Blend(mode) => mix(&|a, b| blend::blend(*mode, a, b)),
        Primitive::Composite(k) => mix(&|a, b| {
            std::array::from_fn(|at| a[at] * (k[0] + k[1] * b[3]) + b[at] * (k[2] + k[3] * a[3]))
        }),
        Primitive::Arithmetic(k) => mix(&|a, b| {
            std::array::from_fn(|at| k[0] * a[at] * b[at] + k[1] * a[at] + k[2] * b[at] + k[3])
        }),
        Primitive::Morphology { radii, dilates } => neighbours::morphology(a, *radii, *dilates),
        Primitive::Convolve(kernel) => neighbours::convolve(a, kernel, region, space),
        Primitive::Displace { scale, channels } => a.generate(region, |x, y| {
            let map = space.straight(b.at(x, y));
            let [dx, dy] = [0, 1].map(|at| (scale[at] * (map[channels[at]] - 0.5) + 0.5).floor());
            a.at(x.saturating_add(dx as i32), y.saturating_add(dy as i32))
        }),
        Primitive::Turbulence(turbulence) => {
            let lattice = noise::Lattice::new(turbulence.seed);
            a.generate(region, |x, y| space.store_straight(lattice.sum(turbulence, x, y)))
        }
        Primitive::Lighting(settings) => a.generate(region, |x, y| {
            space.store_straight(lighting::shade(settings, a, region, x, y))
        }),
        Primitive::Tile(tile) if tile.is_empty() => vec![[0; 4]; a.pixels.len()],
        Primitive::Tile(tile) => a.generate(region, |x, y| {
            a.at(wrap(x, tile.left, tile.right), wrap(y, tile.top, tile.bottom))
        }),
        Primitive::Draw(items) => draw(items, area),
    }
}

fn wrap(at: i32, from: i32, to: i32) -> i32 {
    from + (at - from).rem_euclid(to - from)
}
