//! Gaussian blur of premultiplied pixels.

use rvst_display_list::Filter;

/// A wider blur is computed on a picture that is shrunk until the blur is about this wide.
const SHRUNK_SIGMA: f32 = 6.0;

/// What a blur finds beyond the picture's edges.
#[derive(Clone, Copy, PartialEq)]
pub enum Edges {
    /// Nothing.
    Clear,
    /// The picture again, turned over.
    Mirrored,
}

pub(crate) type Pixel = [u8; 4];

/// How many pixels each way become one while they are blurred.
pub fn grid_of(sigma: f32) -> usize {
    ((sigma.min(Filter::MAX_SIGMA) / SHRUNK_SIGMA) as usize).max(1)
}

/// The blur of the shrunk picture, which is zero where none would show.
fn shrunk_sigma(sigma: f32) -> f32 {
    if sigma >= 0.1 { sigma.min(Filter::MAX_SIGMA) / grid_of(sigma) as f32 } else { 0.0 }
}

/// How far each of three box blurs reaches before and after a pixel, unless the blur is too narrow
/// for that. By Filter Effects 1, feGaussianBlur, they come within 3 % of the real one.
fn boxes(sigma: f32) -> Option<[(isize, isize); 3]> {
    let size = (sigma * 3.0 * std::f32::consts::TAU.sqrt() / 4.0 + 0.5) as isize;
    let (long, short) = (size / 2, (size - 1) / 2);
    (sigma >= 2.0).then_some([(long, short), (short, long), (long, long)])
}

fn bell(sigma: f32) -> Vec<f32> {
    let radius = (sigma * 3.0).ceil() as isize;
    let height = |away: isize| (-0.5 * (away as f32 / sigma.max(0.01)).powi(2)).exp();
    let total: f32 = (-radius..=radius).map(height).sum();
    (-radius..=radius).map(|away| height(away) / total).collect()
}

/// The weights that a blur gives to a line of the shrunk picture's pixels.
pub fn kernel(sigma: f32) -> Vec<f32> {
    let sigma = shrunk_sigma(sigma);
    let Some(boxes) = boxes(sigma) else { return bell(sigma) };
    boxes.into_iter().fold(vec![1.0], |weights, (before, after)| {
        let size = (before + after + 1) as usize;
        let window = |end: usize| &weights[end.saturating_sub(size)..end.min(weights.len())];
        let ends = 1..weights.len() + size;
        ends.map(|end| window(end).iter().sum::<f32>() / size as f32).collect()
    })
}

/// `corner` is where the picture lies on the surface. Shrinking keeps to a grid of the surface's, so
/// a part that is redrawn comes out as it does in the whole.
pub(crate) fn blur<const N: usize>(
    pixels: &mut [[u8; N]],
    width: usize,
    corner: (i32, i32),
    sigmas: [f32; 2],
    edges: Edges,
) {
    let shrunk = sigmas.map(shrunk_sigma);
    if shrunk == [0.0; 2] || pixels.is_empty() {
        return;
    }
    let factors = sigmas.map(grid_of);
    if factors == [1; 2] {
        return blur_exactly(pixels, width, shrunk, edges);
    }
    let across = Axis::new(width, corner.0, factors[0]);
    let down = Axis::new(pixels.len() / width, corner.1, factors[1]);
    let mut small = shrink(pixels, &across, &down);
    blur_exactly(&mut small, across.cells(), shrunk, edges);
    enlarge(&small, pixels, &across, &down);
}

/// How the pixels along one side fall into the cells of the shrunk picture.
struct Axis {
    length: usize,
    /// How much of the first cell lies before the picture.
    lead: usize,
    factor: usize,
}

impl Axis {
    fn new(length: usize, start: i32, factor: usize) -> Self {
        Self { length, lead: start.rem_euclid(factor as i32) as usize, factor }
    }

    fn cells(&self) -> usize {
        (self.length + self.lead).div_ceil(self.factor)
    }

    fn pixels_of(&self, cell: usize) -> std::ops::Range<usize> {
        let edge = |cell: usize| (cell * self.factor).saturating_sub(self.lead).min(self.length);
        edge(cell)..edge(cell + 1)
    }

    /// The two cells that a pixel lies between, and the second's weight out of 256.
    fn between(&self, pixel: usize) -> (usize, usize, u16) {
        let place = (((pixel + self.lead) * 256 + 128) / self.factor).saturating_sub(128);
        let cell = place / 256;
        (cell, (cell + 1).min(self.cells() - 1), (place % 256) as u16)
    }
}

fn shrink<const N: usize>(pixels: &[[u8; N]], across: &Axis, down: &Axis) -> Vec<[u8; N]> {
    let mut sums = vec![0; across.length * N];
    let mut small = Vec::with_capacity(across.cells() * down.cells());
    for rows in (0..down.cells()).map(|cell| down.pixels_of(cell)) {
        sums.fill(0);
        for row in pixels.chunks_exact(across.length).take(rows.end).skip(rows.start) {
            sums.iter_mut().zip(row.as_flattened()).for_each(|(sum, &it)| *sum += i32::from(it));
        }
        let (sums, _) = sums.as_chunks::<N>();
        small.extend((0..across.cells()).map(|cell| {
            let sums = &sums[across.pixels_of(cell)];
            let count = (sums.len() * rows.len()) as i32;
            let total = |channel| sums.iter().map(|sum: &[i32; N]| sum[channel]).sum::<i32>();
            std::array::from_fn(|channel| ((total(channel) + count / 2) / count) as u8)
        }));
    }
    small
}

fn enlarge<const N: usize>(small: &[[u8; N]], pixels: &mut [[u8; N]], across: &Axis, down: &Axis) {
    let mix = |a: u8, b: u8, weight: u16| {
        ((u16::from(a) * (256 - weight) + u16::from(b) * weight + 128) >> 8) as u8
    };
    let places: Vec<_> = (0..across.length).map(|x| across.between(x)).collect();
    let mut wide: Vec<[u8; N]> = Vec::with_capacity(across.length * down.cells());
    for row in small.chunks_exact(across.cells()) {
        wide.extend(places.iter().map(|&(left, right, weight)| {
            std::array::from_fn(|channel| mix(row[left][channel], row[right][channel], weight))
        }));
    }
    let row_of = |cell: usize| wide[cell * across.length..][..across.length].as_flattened();
    for (y, row) in pixels.chunks_exact_mut(across.length).enumerate() {
        let (above, below, weight) = down.between(y);
        let sources = row_of(above).iter().zip(row_of(below));
        for (value, (&a, &b)) in row.as_flattened_mut().iter_mut().zip(sources) {
            *value = mix(a, b, weight);
        }
    }
}

/// Blurs down the columns, which vectorizes across a row, and transposes to do the other axis.
/// Each sigma is less than twice [`SHRUNK_SIGMA`].
fn blur_exactly<const N: usize>(
    pixels: &mut [[u8; N]],
    width: usize,
    sigmas: [f32; 2],
    edges: Edges,
) {
    let mut other = vec![[0; N]; pixels.len()];
    for (width, sigma) in [(width, sigmas[1]), (pixels.len() / width, sigmas[0])] {
        let columns = Columns { clear: vec![0; width * N], edges };
        let (here, there) = (pixels.as_flattened_mut(), other.as_flattened_mut());
        match boxes(sigma) {
            Some([first, second, third]) => {
                columns.average(here, there, first);
                columns.average(there, here, second);
                columns.average(here, there, third);
            }
            None => columns.gaussian(here, there, sigma),
        }
        transpose(&other, pixels, width);
    }
}

fn transpose<T: Copy>(from: &[T], to: &mut [T], width: usize) {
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
    /// A row of clear pixels.
    clear: Vec<u8>,
    edges: Edges,
}

impl Columns {
    fn row<'a>(&'a self, picture: &'a [u8], y: isize) -> &'a [u8] {
        let stride = self.clear.len();
        let height = (picture.len() / stride) as isize;
        let y = match self.edges {
            _ if (0..height).contains(&y) => y,
            Edges::Clear => return &self.clear,
            Edges::Mirrored => y.rem_euclid(2 * height).min((-1 - y).rem_euclid(2 * height)),
        };
        &picture[y as usize * stride..][..stride]
    }

    /// The sum of so few rows fits sixteen bits, of which any processor handles eight at once.
    fn average(&self, from: &[u8], to: &mut [u8], (above, below): (isize, isize)) {
        let count = (above + below + 1) as u16;
        let share = 0x1_0000_u32.div_ceil(count.into()) as u16;
        let mut sums = vec![count / 2; self.clear.len()];
        for row in (-above..below).map(|y| self.row(from, y)) {
            sums.iter_mut().zip(row).for_each(|(sum, &value)| *sum += u16::from(value));
        }
        for (y, row) in (0..).zip(to.chunks_exact_mut(self.clear.len())) {
            let ends = self.row(from, y + below).iter().zip(self.row(from, y - above));
            for ((value, sum), (&coming, &going)) in row.iter_mut().zip(&mut sums).zip(ends) {
                let all = *sum + u16::from(coming);
                *value = ((u32::from(all) * u32::from(share)) >> 16) as u8;
                *sum = all - u16::from(going);
            }
        }
    }

    fn gaussian(&self, from: &[u8], to: &mut [u8], sigma: f32) {
        let bell = bell(sigma);
        let aways = -(bell.len() as isize / 2)..;
        let weights: Vec<_> =
            aways.zip(bell.iter().map(|share| (share * 65535.0) as u16)).collect();
        // In 256ths of a level, starting at the half that rounds them.
        let mut sums = vec![0_u16; self.clear.len()];
        for (y, row) in (0..).zip(to.chunks_exact_mut(self.clear.len())) {
            sums.fill(128);
            for &(away, weight) in &weights {
                for (sum, &value) in sums.iter_mut().zip(self.row(from, y + away)) {
                    *sum += ((u32::from(u16::from(value) << 8) * u32::from(weight)) >> 16) as u16;
                }
            }
            row.iter_mut().zip(&sums).for_each(|(value, sum)| *value = (sum >> 8) as u8);
        }
    }
}
