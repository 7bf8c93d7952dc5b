//! Screenshots, and comparing them.

use std::path::{Path, PathBuf};

use rvst_core::Viewport;
use rvst_engine::Engine;
use rvst_image::{File, encode};
use rvst_paint::Page;
use rvst_protocol::services::inspect::Shot;
use rvst_render_cpu::Pixmap;
use serde_json::{Value, json};

use super::{CommandError, Reply, optional, required};

fn live(engine: &mut Engine) -> Pixmap {
    rvst_render_cpu::screenshot(&engine.frame())
}

/// Draws a part of the page, which keeps the layout that it has in its viewport.
pub fn capture_shot(engine: &mut Engine, shot: Shot) -> Result<Vec<u8>, CommandError> {
    let Shot { area, scale, transparent, jpeg_quality } = shot;
    let pixels = |css: f32| (css * scale).round() as u16;
    let (left, top) = (pixels(area.x), pixels(area.y));
    let (width, height) = (pixels(area.width).max(1), pixels(area.height).max(1));
    let (right, bottom) = (left.saturating_add(width), top.saturating_add(height));
    if scale <= 0.0 || u32::from(right.max(bottom)) > Viewport::MAX_PIXELS {
        return Err(CommandError::ShotTooLarge);
    }
    let own = engine.viewport;
    engine.viewport.scale = scale;
    let viewport = Viewport {
        width: f32::from(right) / scale,
        height: f32::from(bottom) / scale,
        ..engine.viewport
    };
    let list = engine.paint_with(|page, highlight, assets| {
        Page { viewport, ..page }.paint(transparent, highlight, assets)
    });
    engine.viewport = own;
    let (whole, mut part) = (rvst_render_cpu::screenshot(&list), Pixmap::new(width, height));
    let rows = whole.data_as_u8_slice().chunks_exact(usize::from(whole.width()) * 4);
    let cuts = part.data_as_u8_slice_mut().chunks_exact_mut(usize::from(width) * 4);
    for (cut, row) in cuts.zip(rows.skip(top.into())) {
        cut.copy_from_slice(&row[usize::from(left) * 4..]);
    }
    part.set_may_have_transparency(true);
    encode(part, jpeg_quality).map_err(CommandError::Encode)
}

fn save(pixmap: Pixmap, path: &Path) -> Result<(), CommandError> {
    let (file, folder) = (
        encode(pixmap, None).map_err(CommandError::Encode)?,
        path.parent().unwrap_or(Path::new("")),
    );
    let written = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(path, file));
    written.map_err(|error| CommandError::Write(path.into(), error))
}

fn open(path: &Path) -> Result<Pixmap, CommandError> {
    let bytes = std::fs::read(path).map_err(|error| CommandError::Read(path.into(), error))?;
    let pixels = File::open(bytes.into()).and_then(|file| file.map(|it| it.decode(0)).transpose());
    let pixels = pixels.map_err(|error| CommandError::Decode(path.into(), error))?;
    pixels.and_then(|it| it.into_pixmap()).ok_or_else(|| CommandError::NoPixels(path.into()))
}

pub(super) fn screenshot(engine: &mut Engine, command: &Value) -> Reply {
    let path = optional(command, "path")?.unwrap_or_else(|| PathBuf::from("screenshot.png"));
    let pixmap = live(engine);
    let reply = json!({ "path": path, "width": pixmap.width(), "height": pixmap.height() });
    save(pixmap, &path).map(|()| reply)
}

/// `tolerance` is how many levels a channel may differ by; `diff` names a picture of what differs.
pub(super) fn compare(engine: &mut Engine, command: &Value) -> Reply {
    let baseline = open(&required::<PathBuf>(command, "baseline")?)?;
    let mut current = optional::<PathBuf>(command, "current")?
        .map_or_else(|| Ok(live(engine)), |path| open(&path))?;
    let tolerance: f64 = optional(command, "tolerance")?.unwrap_or(0.0);
    let size = |pixmap: &Pixmap| format!("{}x{}", pixmap.width(), pixmap.height());
    if size(&baseline) != size(&current) {
        let reason =
            format!("the picture is {}, and the baseline {}", size(&current), size(&baseline));
        return Ok(json!({ "match": false, "diff_percent": 100.0, "reason": reason }));
    }
    let mut differing = 0;
    for (pixel, wanted) in current
        .data_as_u8_slice_mut()
        .chunks_exact_mut(4)
        .zip(baseline.data_as_u8_slice().chunks_exact(4))
    {
        let differs = pixel.iter().zip(wanted).any(|(a, b)| f64::from(a.abs_diff(*b)) > tolerance);
        let faded = 192 + wanted[1] / 4;
        pixel.copy_from_slice(&if differs { [255, 0, 0, 255] } else { [faded, faded, faded, 255] });
        differing += u32::from(differs);
    }
    let percent = f64::from(differing) * 100.0 / baseline.data().len() as f64;
    if let Some(path) = optional::<PathBuf>(command, "diff")?.filter(|_| differing > 0) {
        save(current, &path)?;
    }
    Ok(json!({ "match": differing == 0, "diff_percent": percent, "diff_pixels": differing }))
}
