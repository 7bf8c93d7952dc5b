//! What a window shows on the CPU, where text and small shapes are blitted, is what Vello draws.

use rvst_render_cpu::{CpuRenderer, Surface, screenshot};
use rvst_tree::Builder;

use crate::differing;
use crate::random_page::RandomPage;

/// Mixing two masks is off by up to four levels, and a patch rounds by as much again.
const LEVELS: u8 = 8;

/// How many pixels are not what Vello alone makes of the same list.
pub fn wrong_pixels(surface: &Surface) -> usize {
    let whole = CpuRenderer::default().draw(surface.shown(), surface.shown().area);
    differing(&surface.to_pixmap(), &whole, LEVELS)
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
        let mut window = Surface::default();
        window.show(&page.engine.frame());
        assert_eq!(wrong_pixels(&window), 0, "{style} {after}");
    }
}

#[test]
fn a_glyph_is_rasterized_once_however_often_it_shows() {
    let rasterized = |lines: usize, frames: usize| {
        let mut page = page_with(&"<div>Jackdaws love my big sphinx</div>".repeat(lines));
        let (list, mut window) = (page.engine.frame(), Surface::default());
        for _ in 0..frames {
            window.show(&Default::default());
            window.show(&list);
        }
        window.renderer().glyphs_rasterized()
    };
    assert!(rasterized(1, 1) >= 20);
    assert_eq!(rasterized(4, 3), rasterized(1, 1));
}

#[test]
fn text_inside_rounded_corners_comes_from_masks() {
    let mut page =
        page_with("<p style='overflow: hidden; border-radius: 9px; padding: 9px'>Jackdaws</p>");
    let mut window = Surface::default();
    window.show(&page.engine.frame());
    assert!(window.renderer().glyphs_rasterized() >= 7);
}

/// Shows a page whole, and returns how many shapes were blitted.
fn blitted(markup: &str) -> u64 {
    // The page's own scrollbar and borders would count as small shapes too.
    let bare = "<style>html { overflow: hidden } div { margin: 0; padding: 0; border: 0 }</style>";
    let mut page = page_with(&format!("{bare}{markup}"));
    let mut window = Surface::default();
    window.show(&page.engine.frame());
    assert_eq!(wrong_pixels(&window), 0, "{markup}");
    window.renderer().shapes_blitted()
}

const CHIP: &str = "width: 28px; height: 28px; background: #5b4bea; border-radius: 6px";

#[test]
fn small_shapes_are_blitted_as_vello_draws_them() {
    assert_eq!(blitted(""), 0);
    let styles = [
        "",
        "rotate: 33deg; opacity: 0.3",
        "rotate: 90deg; border-radius: 0",
        "transform: skew(20deg) scale(-1.3, 0.7) translate(0.3px, 0.6px)",
        "background: none; border: 1px solid #0008; border-radius: 50%",
        "width: 400px; height: 3px; rotate: 0.1deg",
        "margin: -13px; rotate: 10deg",
        "position: fixed; right: -5px; bottom: -9px; rotate: 10deg",
        "background: color(display-p3 0 1 0 / 0.5)",
    ];
    for style in styles {
        let chip = format!("<div style='margin: 20px; {CHIP}; {style}'></div>");
        assert!(blitted(&chip) > 0, "{style}");
    }
    let star = "d='M20 2 31 36 2 15H38L9 36'";
    let drawings = [
        format!("<path {star} />"),
        format!("<path {star} fill-rule=evenodd />"),
        format!("<path {star} fill=none stroke=teal stroke-width=3 stroke-linecap=round />"),
        "<path d='M2 2H20V20M5 30Q20 0 38 30' />".into(),
        "<circle cx=20 cy=20 r=15 fill=none stroke=red stroke-dasharray='4 3' />".into(),
        "<circle cx=3 cy=38 r=15 />".into(),
    ];
    for drawing in drawings {
        assert!(blitted(&format!("<svg width=40 height=40>{drawing}</svg>")) > 0, "{drawing}");
    }
}

#[test]
fn circles_of_any_size_and_place_are_blitted_as_vello_draws_them() {
    for paint in ["", "fill=none stroke=black", "fill=#08f8 stroke=#f008 stroke-width=2.5"] {
        let circle = |at: u8| {
            let (column, row, at) = (f32::from(at % 8), f32::from(at / 8), f32::from(at));
            let (x, y) = (column * 40.13 + 10.0, row * 40.37 + 10.0);
            format!("<circle cx={x} cy={y} r={} {paint} />", 0.5 + at * 0.43)
        };
        let circles: String = (0..40).map(circle).collect();
        assert!(blitted(&format!("<svg width=300 height=180>{circles}</svg>")) >= 40, "{paint}");
    }
}

#[test]
fn a_shape_keeps_its_place_among_clips_and_what_covers_it() {
    let chip = format!("<div style='{CHIP}; rotate: 20deg'></div>");
    let over = |style: &str| {
        format!("{chip}<div style='position: relative; top: -9px; height: 20px; {style}'></div>")
    };
    let inside = |style: &str| format!("<div style='overflow: hidden; {style}'>{chip}</div>");
    assert_eq!(blitted(&over("width: 20px; border-radius: 5px; background: #f008")), 2);
    assert_eq!(blitted(&over("background: linear-gradient(red, #00f4)")), 0);
    assert_eq!(blitted(&over("backdrop-filter: blur(3px)")), 0);
    assert_eq!(blitted(&inside("width: 19px; height: 13px")), 1);
    assert_eq!(blitted(&inside("width: 19px; margin: 9px; translate: 0.5px")), 0);
    assert_eq!(blitted(&inside("width: 30px; border-radius: 15px")), 0);
    assert_eq!(blitted(&format!("<div style='{CHIP}; width: 200px; height: 90px'></div>")), 0);
}

#[test]
fn a_screenshot_is_what_a_window_shows() {
    let mut page = page_with(&format!("<p>Jackdaws</p><div style='{CHIP}; rotate: 20deg'></div>"));
    let (list, mut window) = (page.engine.frame(), Surface::default());
    window.show(&list);
    assert_eq!(differing(&screenshot(&list), &window.to_pixmap(), 0), 0);
}
