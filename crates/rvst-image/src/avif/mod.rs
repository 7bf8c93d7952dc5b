//! AVIF: AV1 frames in a HEIF container.
//!
//! <https://aomediacodec.github.io/av1-avif/>

mod boxes;

use image::metadata::Orientation;
use re_rav1d::pixel::YUVRange;
use re_rav1d::{Decoder, Picture, Settings};
use zenavif_parse::{AV1Metadata, AvifParser, ColorInformation, DecodeConfig, Unstoppable};

use crate::animation::Frames;
use crate::color::ColorSpace;
use crate::pixels::{Samples, unpremultiply};
use crate::yuv::{self, Coding};
use crate::{MAX_PIXELS, Result, damaged, zeroed};

const UNSPECIFIED: u8 = 2;

fn config() -> DecodeConfig {
    DecodeConfig::unlimited().with_max_animation_frames(1 << 20).lenient(true)
}

fn parse(bytes: &[u8]) -> Result<AvifParser<'_>> {
    AvifParser::from_bytes_with_config(bytes, &config(), &Unstoppable).map_err(damaged)
}

/// The count of columns and the size of a picture that is made of tiles. The parser only guesses
/// them, and wrongly where the tiles overhang, as a phone's do.
fn grid(file: &AvifParser<'_>) -> Result<Option<(u32, (u32, u32))>> {
    if file.grid_tile_count() == 0 {
        return Ok(None);
    }
    let number = |bytes: &[u8]| boxes::number(bytes, 0, bytes.len()).unwrap_or(0) as u32;
    match &file.primary_data().map_err(damaged)?[..] {
        [_, _, _, last_column, sides @ ..] if matches!(sides.len(), 4 | 8) => {
            let (width, height) = sides.split_at(sides.len() / 2);
            Ok(Some((u32::from(*last_column) + 1, (number(width), number(height)))))
        }
        _ => Err(damaged("its grid has no size")),
    }
}

/// As in Chromium, a crop counts only if it keeps the top left corner.
fn cropped(file: &AvifParser<'_>, (width, height): (u32, u32)) -> Option<(u32, u32)> {
    let crop = file.clean_aperture()?;
    let side = |whole: u32, length: Option<u32>, offset: f64| {
        length.filter(|&it| it <= whole && f64::from(whole - it) / 2.0 + offset == 0.0)
    };
    let across = f64::from(crop.horiz_off_n) / f64::from(crop.horiz_off_d);
    let down = f64::from(crop.vert_off_n) / f64::from(crop.vert_off_d);
    side(width, crop.width_n.checked_div(crop.width_d), across).zip(side(
        height,
        crop.height_n.checked_div(crop.height_d),
        down,
    ))
}

/// The stored size, the way to turn it, and whether it moves.
pub(crate) fn header(bytes: &[u8]) -> Result<((u32, u32), Orientation, bool)> {
    let file = parse(bytes)?;
    let size = match grid(&file)? {
        Some((_, size)) if file.animation_info().is_none() => size,
        _ => {
            let first = file.frame(0).map(|frame| frame.data).or_else(|_| file.primary_data());
            let metadata = first.and_then(|data| AV1Metadata::parse_av1_bitstream(&data));
            let metadata = metadata.map_err(damaged)?;
            (metadata.max_frame_width.get(), metadata.max_frame_height.get())
        }
    };
    // EXIF's number for each anticlockwise quarter turn, with each mirroring after it.
    let turns = match file.mirror().map(|mirror| mirror.axis) {
        None => [1, 8, 3, 6],
        Some(0) => [4, 5, 2, 7],
        Some(_) => [2, 7, 4, 5],
    };
    let exif = turns[file.rotation().map_or(0, |it| usize::from(it.angle / 90 % 4))];
    let orientation = Orientation::from_exif(exif).unwrap_or(Orientation::NoTransforms);
    Ok((cropped(&file, size).unwrap_or(size), orientation, file.animation_info().is_some()))
}

struct Av1(Decoder);

impl Av1 {
    fn new() -> Result<Self> {
        let mut settings = Settings::new();
        settings.set_n_threads(1);
        settings.set_max_frame_delay(1);
        settings.set_all_layers(false);
        settings.set_frame_size_limit(MAX_PIXELS as u32);
        Decoder::with_settings(&settings).map(Self).map_err(damaged)
    }

    fn decode(&mut self, data: &[u8]) -> Result<Picture> {
        if data.is_empty() {
            return Err(damaged("a frame is empty"));
        }
        match self.0.send_data(data.to_vec(), None, None, None) {
            Err(error) if !error.is_again() => Err(damaged("its AV1 data is invalid")),
            _ => self.0.get_picture().map_err(|_| damaged("its AV1 data is invalid")),
        }
    }
}

fn is_full_range(picture: &Picture) -> bool {
    picture.color_range() == YUVRange::Full
}

/// What the container says of colour comes before what the frame does.
fn coding(file: &AvifParser<'_>, picture: &Picture) -> Coding {
    match file.color_info() {
        Some(&ColorInformation::Nclx { matrix_coefficients, full_range, .. })
            if matrix_coefficients != UNSPECIFIED.into() =>
        {
            Coding { matrix: matrix_coefficients as u8, is_full_range: full_range }
        }
        _ => Coding {
            matrix: picture.matrix_coefficients() as u8,
            is_full_range: is_full_range(picture),
        },
    }
}

fn color_space(file: &AvifParser<'_>, picture: &Picture) -> Option<ColorSpace> {
    let (primaries, transfer) = match file.color_info() {
        Some(ColorInformation::IccProfile(profile)) => return ColorSpace::of_icc(profile),
        Some(&ColorInformation::Nclx { color_primaries, transfer_characteristics, .. }) => {
            (color_primaries as u8, transfer_characteristics as u8)
        }
        None => (picture.color_primaries() as u8, picture.transfer_characteristic() as u8),
    };
    ColorSpace::of_code_points(primaries, transfer)
}

fn blank(size: (u32, u32), has_alpha: bool) -> Result<Samples> {
    let channels = 3 + usize::from(has_alpha);
    Ok(Samples { size, channels, data: zeroed(size.0 as usize * size.1 as usize * channels)? })
}

/// Decodes the primary item, and hands on each of its tiles with its corner.
fn each_tile(file: &AvifParser<'_>, mut take: impl FnMut(&Picture, (u32, u32))) -> Result<()> {
    let columns = grid(file)?.map(|(columns, _)| columns);
    for index in 0..file.grid_tile_count().max(1) {
        let data = if columns.is_some() { file.tile_data(index) } else { file.primary_data() };
        let tile = Av1::new()?.decode(&data.map_err(damaged)?)?;
        let (place, columns) = (index as u32, columns.unwrap_or(1));
        take(&tile, (place % columns * tile.width(), place / columns * tile.height()));
    }
    Ok(())
}

/// The parser finds the tiles of the primary item alone.
fn with_alpha_as_primary(bytes: &[u8], alpha: &[u8]) -> Result<Vec<u8>> {
    let is_alpha = |copy: &Vec<u8>| {
        parse(copy).is_ok_and(|file| file.primary_data().is_ok_and(|data| *data == *alpha))
    };
    let found = boxes::with_auxiliary_as_primary(bytes).and_then(|mut all| all.find(is_alpha));
    found.ok_or_else(|| damaged("its transparency is missing"))
}

pub(crate) fn still(bytes: &[u8], size: (u32, u32)) -> Result<(Samples, Option<ColorSpace>)> {
    let file = parse(bytes)?;
    let alpha = file.alpha_data().transpose().map_err(damaged)?;
    let (mut samples, mut space) = (blank(size, alpha.is_some())?, None);
    each_tile(&file, |tile, corner| {
        yuv::write_color(tile, coding(&file, tile), &mut samples, corner);
        if corner == (0, 0) {
            space = color_space(&file, tile);
        }
    })?;
    let Some(alpha) = alpha else { return Ok((samples, space)) };
    let mut write =
        |tile: &Picture, corner| yuv::write_alpha(tile, is_full_range(tile), &mut samples, corner);
    if file.grid_tile_count() == 0 {
        write(&Av1::new()?.decode(&alpha)?, (0, 0));
    } else {
        each_tile(&parse(&with_alpha_as_primary(bytes, &alpha)?)?, write)?;
    }
    if file.premultiplied_alpha() {
        unpremultiply(&mut samples.data);
    }
    Ok((samples, space))
}

pub(crate) struct Sequence {
    file: AvifParser<'static>,
    size: (u32, u32),
    plays: Option<u32>,
    color: Av1,
    alpha: Option<Av1>,
    next: usize,
    latest: Option<Picture>,
}

impl Sequence {
    pub fn new(bytes: &[u8], size: (u32, u32)) -> Result<Self> {
        let file = AvifParser::from_owned_with_config(bytes.to_vec(), &config(), &Unstoppable);
        let file = file.map_err(damaged)?;
        let alpha = file.animation_info().filter(|it| it.has_alpha).map(|_| Av1::new());
        Ok(Self {
            file,
            size,
            plays: boxes::plays(bytes),
            color: Av1::new()?,
            alpha: alpha.transpose()?,
            next: 0,
            latest: None,
        })
    }
}

impl Frames for Sequence {
    fn plays(&self) -> Option<u32> {
        self.plays
    }

    fn next(&mut self) -> Result<Option<(Samples, f64)>> {
        if self.file.animation_info().is_none_or(|it| self.next >= it.frame_count) {
            return Ok(None);
        }
        let frame = self.file.frame(self.next).map_err(damaged)?;
        let (picture, alpha) =
            (self.color.decode(&frame.data)?, frame.alpha_data.zip(self.alpha.as_mut()));
        let mut samples = blank(self.size, alpha.is_some())?;
        yuv::write_color(&picture, coding(&self.file, &picture), &mut samples, (0, 0));
        if let Some((data, decoder)) = alpha {
            let alpha = decoder.decode(&data)?;
            yuv::write_alpha(&alpha, is_full_range(&alpha), &mut samples, (0, 0));
            if self.file.premultiplied_alpha() {
                unpremultiply(&mut samples.data);
            }
        }
        (self.next, self.latest) = (self.next + 1, Some(picture));
        Ok(Some((samples, frame.duration_ms.into())))
    }

    fn color_space(&self, _: &crate::File) -> Option<ColorSpace> {
        color_space(&self.file, self.latest.as_ref()?)
    }
}
