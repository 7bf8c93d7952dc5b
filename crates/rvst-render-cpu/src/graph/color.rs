//! Between stored pixels and the numbers that a step reckons with.

use std::sync::LazyLock;

use rvst_display_list::{from_linear, to_linear};

use crate::blur::Pixel;

/// Channels from zero to one.
pub(super) type Rgba = [f32; 4];

/// Enough that every level of sRGB comes back as it went.
const LINEAR_LEVELS: usize = 8192;

struct Curves {
    decode: [f32; 256],
    encode: Vec<f32>,
}

static CURVES: LazyLock<Curves> = LazyLock::new(|| Curves {
    decode: std::array::from_fn(|level| to_linear(level as f32 / 255.0)),
    encode: (0..=LINEAR_LEVELS).map(|at| from_linear(at as f32 / LINEAR_LEVELS as f32)).collect(),
});

/// Linear light, or else sRGB.
#[derive(Clone, Copy)]
pub(super) struct Space(Option<&'static Curves>);

pub(super) fn unpremultiply(pixel @ [r, g, b, alpha]: Pixel) -> Pixel {
    if alpha == 255 || alpha == 0 {
        return pixel;
    }
    let by = u16::from(alpha);
    let [r, g, b] = [r, g, b].map(|it| ((u16::from(it) * 255 + by / 2) / by).min(255) as u8);
    [r, g, b, alpha]
}

pub(super) fn premultiply([r, g, b, alpha]: Pixel) -> Pixel {
    let [r, g, b] = [r, g, b].map(|it| ((u16::from(it) * u16::from(alpha) + 127) / 255) as u8);
    [r, g, b, alpha]
}

impl Space {
    pub fn new(linear: bool) -> Self {
        Self(linear.then(|| &*CURVES))
    }

    pub fn straight(self, pixel: Pixel) -> Rgba {
        let [r, g, b, alpha] = pixel.map(f32::from);
        let [r, g, b] = match (self.0, unpremultiply(pixel)) {
            (Some(curves), [r, g, b, _]) => [r, g, b].map(|it| curves.decode[usize::from(it)]),
            (None, _) => [r, g, b].map(|it| it / alpha.max(1.0)),
        };
        [r, g, b, alpha / 255.0]
    }

    /// Premultiplied.
    pub fn load(self, pixel: Pixel) -> Rgba {
        let [r, g, b, a] = self.straight(pixel);
        [r * a, g * a, b * a, a]
    }

    pub fn store_straight(self, color: Rgba) -> Pixel {
        let [r, g, b, a] = color.map(|channel| channel.clamp(0.0, 1.0));
        let [r, g, b] = match self.0 {
            Some(it) => [r, g, b].map(|at| it.encode[(at * LINEAR_LEVELS as f32 + 0.5) as usize]),
            None => [r, g, b],
        };
        [r * a, g * a, b * a, a].map(|channel| (channel * 255.0 + 0.5) as u8)
    }

    /// From premultiplied.
    pub fn store(self, [r, g, b, a]: Rgba) -> Pixel {
        let a = a.clamp(1e-6, 1.0);
        self.store_straight([r / a, g / a, b / a, a])
    }
}
