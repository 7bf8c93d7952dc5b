//! Converts a picture's colours to sRGB, which is what the window shows.

use std::sync::Arc;

use moxcms::{
    Chromaticity, CicpColorPrimaries, ColorPrimaries, ColorProfile, DataColorSpace, Layout,
    ToneReprCurve, Transform8BitExecutor, TransformOptions, curve_from_gamma,
};

/// The numbers of ITU-T H.273.
const UNSPECIFIED: u8 = 2;
const GAMMA_22: u8 = 4;
const GAMMA_28: u8 = 5;
const LINEAR: u8 = 8;
const PERCEPTUAL_QUANTIZER: u8 = 16;
const SRGB_PRIMARIES: u8 = 1;

/// How many pixels are converted at once.
const RUN: usize = 4096;

/// The way from a file's colours to sRGB.
pub(crate) enum ColorSpace {
    Rgb(Arc<Transform8BitExecutor>),
    /// What each level comes to.
    Grey(Box<[[u8; 3]; 256]>),
}

impl ColorSpace {
    pub fn of_icc(bytes: &[u8]) -> Option<Self> {
        Self::of(&ColorProfile::new_from_slice(bytes).ok()?)
    }

    /// Browsers take the curves of television for sRGB's, and HLG is made to look right under that.
    pub fn of_code_points(primaries: u8, transfer: u8) -> Option<Self> {
        let curve = match transfer {
            GAMMA_22 => Some(curve_from_gamma(2.2)),
            GAMMA_28 => Some(curve_from_gamma(2.8)),
            LINEAR => Some(curve_from_gamma(1.0)),
            PERCEPTUAL_QUANTIZER => Some(tone_mapped_quantizer()),
            _ => None,
        };
        let primaries = Some(primaries).filter(|it| !matches!(*it, SRGB_PRIMARIES | UNSPECIFIED));
        let gamut = primaries.and_then(|code| {
            let code = CicpColorPrimaries::try_from(code).ok()?;
            Some((Chromaticity::D65, code.try_into().ok()?))
        });
        Self::unlike_srgb(gamut, curve)
    }

    /// <https://www.w3.org/TR/png-3/#color-chunk-precendence>
    pub fn of_png(info: &png::Info<'_>) -> Option<Self> {
        if let Some(points) = info.coding_independent_code_points {
            return Self::of_code_points(points.color_primaries, points.transfer_function);
        }
        if let Some(profile) = &info.icc_profile {
            return Self::of_icc(profile);
        }
        let gamma = 1.0 / info.gama_chunk.filter(|_| info.srgb.is_none())?.into_value();
        let point = |(x, y): (png::ScaledFloat, png::ScaledFloat)| {
            Chromaticity::new(x.into_value(), y.into_value())
        };
        let gamut = info.chrm_chunk.map(|it| {
            let [red, green, blue] = [it.red, it.green, it.blue].map(point);
            (point(it.white), ColorPrimaries { red, green, blue })
        });
        // Many programs write this gamma alone to mean sRGB.
        let is_own = gamma.is_finite() && (gamut.is_some() || (gamma / 2.2 - 1.0).abs() > 0.05);
        Self::unlike_srgb(gamut, is_own.then(|| curve_from_gamma(gamma)))
    }

    fn unlike_srgb(
        gamut: Option<(Chromaticity, ColorPrimaries)>,
        curve: Option<ToneReprCurve>,
    ) -> Option<Self> {
        let mut profile = (gamut.is_some() || curve.is_some()).then(ColorProfile::new_srgb)?;
        profile.cicp = None;
        if let Some((white, primaries)) = gamut {
            profile.update_rgb_colorimetry(white.to_xyyb(), primaries);
        }
        if curve.is_some() {
            (profile.red_trc, profile.green_trc) = (curve.clone(), curve.clone());
            profile.blue_trc = curve;
        }
        Self::of(&profile)
    }

    fn of(profile: &ColorProfile) -> Option<Self> {
        let transform = |from, to| {
            let options = TransformOptions::default();
            profile.create_transform_8bit(from, &ColorProfile::new_srgb(), to, options).ok()
        };
        match profile.color_space {
            DataColorSpace::Rgb => transform(Layout::Rgba, Layout::Rgba).map(Self::Rgb),
            DataColorSpace::Gray => {
                let levels: [u8; 256] = std::array::from_fn(|level| level as u8);
                let mut table = Box::new([[0; 3]; 256]);
                let to_rgb = transform(Layout::Gray, Layout::Rgb)?;
                to_rgb.transform(&levels, table.as_flattened_mut()).ok()?;
                Some(Self::Grey(table))
            }
            // The decoder has made RGB of CMYK already.
            _ => None,
        }
    }

    /// Converts pixels of straight alpha in place.
    pub fn to_srgb(&self, rgba: &mut [u8]) {
        match self {
            Self::Rgb(transform) => {
                for run in rgba.chunks_mut(RUN * 4) {
                    let converted = &mut [0; RUN * 4][..run.len()];
                    if transform.transform(run, converted).is_ok() {
                        run.copy_from_slice(converted);
                    }
                }
            }
            Self::Grey(table) => {
                for [color @ .., _] in rgba.as_chunks_mut::<4>().0 {
                    if color[0] == color[1] && color[1] == color[2] {
                        *color = table[usize::from(color[0])];
                    }
                }
            }
        }
    }
}

/// SMPTE ST 2084, with paper white kept bright and the highlights above it rolled off.
fn tone_mapped_quantizer() -> ToneReprCurve {
    const WHITE_NITS: f32 = 203.0;
    const KNEE: f32 = 0.5;
    let light = |level: u16| {
        let signal = (f32::from(level) / 255.0).powf(32.0 / 2523.0);
        let share = (signal - 107.0 / 128.0).max(0.0) / ((2413.0 - 2392.0 * signal) / 128.0);
        let light = share.powf(8192.0 / 1305.0) * 10_000.0 / WHITE_NITS;
        let over = (light - KNEE).max(0.0);
        ((light.min(KNEE) + over / (1.0 + over / (1.0 - KNEE))) * 65535.0) as u16
    };
    ToneReprCurve::Lut((0..256).map(light).collect())
}
