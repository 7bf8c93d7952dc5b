//! Shadows and blurred layers are worked out once, and look as they do when worked out each time.

use peniko::kurbo::Affine;
use rvst_display_list::{DisplayList, ItemKind};
use rvst_render_cpu::{CpuRenderer, Surface};
use rvst_tree::Builder;

use crate::differing;
use crate::window::{page_with, wrong_pixels};

#[test]
fn a_kept_shadow_is_the_one_that_the_formula_gives() {
    let shadows = ["0 1px 2px", "3.3px 6.6px 15px -3px", "0 0 40px 9px", "inset 2px 5px 9px 1px"];
    for shadow in shadows {
        for (width, height, radius) in [(250, 170, 0), (250, 170, 30), (251, 9, 4), (21, 21, 99)] {
            let style = format!(
                "margin: 30px; width: {width}px; height: {height}px; border-radius: {radius}px; box-shadow: {shadow} #036"
            );
            let kept = page_with(&format!("<div style='{style}'></div>")).engine.frame();
            // A shadow that is scaled, however little, is never kept.
            let mut fresh = DisplayList::clone(&kept);
            let items = fresh.items.iter_mut().filter(|it| matches!(it.kind, ItemKind::Shadow(_)));
            assert_eq!(items.map(|item| item.transform *= Affine::scale(1.0 + 1e-9)).count(), 1);
            let [kept, fresh] =
                [&*kept, &fresh].map(|list| CpuRenderer::default().draw(list, list.area));
            assert_eq!(differing(&kept, &fresh, 2), 0, "{style}");
        }
    }
}

/// How many blurs the first frame takes, and how many the frame after giving `#moved` this style.
fn blurs(markup: &str, style: &str) -> [u64; 2] {
    let (mut page, mut window) = (page_with(markup), Surface::default());
    window.show(&page.engine.frame());
    let first = window.renderer().blurs_computed();
    let mut builder = Builder::new(&mut page.engine.document);
    let moved = builder.by_id("moved").unwrap();
    builder.set_attribute(moved, "style", Some(style)).unwrap();
    window.show(&page.engine.frame());
    assert_eq!(wrong_pixels(&window), 0, "{markup} with {style}");
    [first, window.renderer().blurs_computed() - first]
}

#[test]
fn boxes_of_any_width_share_one_shadow_wherever_they_move() {
    let card =
        |width| format!("<p style='width: {width}px; height: 40px; box-shadow: 0 2px 4px'></p>");
    let markup = format!("<div id=moved>{}</div>", [100, 150, 200].map(card).concat());
    assert_eq!(blurs(&markup, "margin: 13px"), [1, 0]);
}

#[test]
fn a_layer_is_blurred_again_only_when_its_pixels_change() {
    for filter in ["blur(3px)", "drop-shadow(2px 2px 2px red)"] {
        let markup =
            format!("<div id=moved><p style='margin: 60px; filter: {filter}'>Jackdaws</p></div>");
        assert_eq!(blurs(&markup, "position: relative; top: 7px"), [1, 0], "{filter}");
        assert_eq!(blurs(&markup, "opacity: 0.5"), [1, 0], "{filter}");
        assert_eq!(blurs(&markup, "color: blue"), [1, 1], "{filter}");
    }
}

#[test]
fn a_blur_leaves_a_flat_colour_as_it_is() {
    let flat = "<b style='position: fixed; inset: 0; background: #fe1'></b>";
    let plain = page_with(flat).engine.frame();
    let plain = CpuRenderer::default().draw(&plain, plain.area);
    for radius in [0.3, 1.0, 1.9, 2.0, 5.0, 11.9, 12.0, 17.9, 90.0] {
        let glass = format!(
            "{flat}<i style='position: fixed; inset: 0; backdrop-filter: blur({radius}px)'></i>"
        );
        let list = page_with(&glass).engine.frame();
        assert_eq!(
            differing(&CpuRenderer::default().draw(&list, list.area), &plain, 0),
            0,
            "{radius}"
        );
    }
}
