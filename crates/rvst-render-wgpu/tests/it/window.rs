//! What a window shows on the CPU, where text comes from masks, is the picture that Vello draws.

use rvst_paint::list::{DisplayList, damage};
use rvst_render_cpu::{CpuRenderer, Pixmap, WindowRenderer};
use rvst_tree::Builder;

use crate::differing;
use crate::random_page::RandomPage;

/// Mixing two masks is off by up to four levels, and a patch rounds by as much again.
const LEVELS: u8 = 8;

#[derive(Default)]
pub struct Window {
    pub renderer: WindowRenderer,
    shown: DisplayList,
    pixels: Vec<u32>,
}

impl Window {
    pub fn show(&mut self, list: &DisplayList) {
        self.pixels.resize(list.area.area() as usize, 0);
        self.renderer.draw(list, &damage(&self.shown, list), &mut self.pixels);
        self.shown = list.clone();
    }

    pub fn wrong_pixels(&self) -> usize {
        let whole = CpuRenderer::default().draw(&self.shown, self.shown.area);
        let mut own = Pixmap::new(whole.width(), whole.height());
        for (bytes, pixel) in own.data_as_u8_slice_mut().chunks_mut(4).zip(&self.pixels) {
            bytes.copy_from_slice(&pixel.rotate_left(8).to_be_bytes());
        }
        differing(&own, &whole, LEVELS)
    }
}

pub fn page_with(markup: &str) -> RandomPage {
    let mut page = RandomPage::new(0);
    let body = page.engine.document.body().unwrap();
    let markup = format!(
        "<div style='position: fixed; inset: 0; z-index: 99; background: #fed'>{markup}</div>"
    );
    Builder::new(&mut page.engine.document).insert_html(body, None, &markup).unwrap();
    page
}

#[test]
fn a_window_shows_each_edited_frame() {
    for seed in 0..12 {
        let (mut page, mut window) = (RandomPage::new(seed), Window::default());
        for edits in 1..=20 {
            page.edit();
            window.show(&page.engine.frame());
            if edits % 4 == 0 {
                assert_eq!(window.wrong_pixels(), 0, "seed {seed}, after {edits} edits");
            }
        }
    }
}

#[test]
fn text_keeps_its_place_among_clips_layers_and_what_covers_it() {
    let cover = |style: &str| {
        format!(
            "<i style='position: absolute; margin-left: -60px; padding: 12px 20px; {style}'></i>"
        )
    };
    let cases = [
        ("color: rgb(200 0 0 / 0.4); font-size: 40px; letter-spacing: -9px", String::new()),
        ("overflow: hidden; width: 50px; height: 9px; white-space: nowrap", String::new()),
        ("overflow: hidden; height: 9px; translate: 0.4px 0; margin-left: -8px", String::new()),
        ("overflow: hidden; border-radius: 20px", String::new()),
        ("overflow: hidden; border-radius: 20px; padding: 30px", String::new()),
        ("clip-path: polygon(0 0, 100% 0, 100% 100%, 60% 10%, 0 100%)", String::new()),
        (
            "clip-path: polygon(90% 0, 100% 0, 100% 100%, 0 100%, 0 99%, 90% 99%); padding: 20px",
            String::new(),
        ),
        ("opacity: 0.5", String::new()),
        ("translate: 0.3px 0.5px", String::new()),
        ("font-style: italic; font-weight: 700; text-shadow: 1px 1px blue", String::new()),
        ("", cover("background: rgb(0 0 255 / 0.7)")),
        ("", cover("background: white; mix-blend-mode: difference")),
        ("", cover("backdrop-filter: blur(3px)")),
    ];
    for (style, after) in cases {
        let mut page =
            page_with(&format!("<p style='{style}'>Jackdaws love my big sphinx{after}</p>"));
        let mut window = Window::default();
        window.show(&page.engine.frame());
        assert_eq!(window.wrong_pixels(), 0, "{style} {after}");
    }
}

#[test]
fn a_glyph_is_rasterized_once_however_often_it_shows() {
    let rasterized = |lines: usize, frames: usize| {
        let mut page = page_with(&"<div>Jackdaws love my big sphinx</div>".repeat(lines));
        let (list, mut window) = (page.engine.frame(), Window::default());
        for _ in 0..frames {
            window.shown = DisplayList::default();
            window.show(&list);
        }
        window.renderer.glyphs_rasterized()
    };
    assert!(rasterized(1, 1) >= 20);
    assert_eq!(rasterized(4, 3), rasterized(1, 1));
}

#[test]
fn text_inside_rounded_corners_comes_from_masks() {
    let mut page =
        page_with("<p style='overflow: hidden; border-radius: 9px; padding: 9px'>Jackdaws</p>");
    let mut window = Window::default();
    window.show(&page.engine.frame());
    assert!(window.renderer.glyphs_rasterized() >= 7);
}
