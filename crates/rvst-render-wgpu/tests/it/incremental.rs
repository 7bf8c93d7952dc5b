//! After any edits, a frame that was brought up to date equals one made from scratch.

use std::sync::Arc;

use rvst_render_cpu::{Surface, screenshot};
use rvst_tree::Builder;

use crate::differing;
use crate::random_page::RandomPage;
use crate::window::wrong_pixels;

const EDITS: usize = 30;

#[test]
fn edited_frames_equal_fresh_ones() {
    let seeds = std::env::var("RVST_SEEDS").map_or(24, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let (mut page, mut surface) = (RandomPage::new(seed), Surface::default());
        for edits in 1..=EDITS {
            page.edit();
            surface.show(&page.engine.frame());
            if edits % 5 == 0 {
                let mut fresh = RandomPage::new(seed);
                (0..edits).for_each(|_| fresh.edit());
                let [edited, fresh] =
                    [&mut page, &mut fresh].map(|it| screenshot(&it.engine.frame()));
                assert_eq!(differing(&edited, &fresh, 0), 0, "seed {seed}, after {edits} edits");
                assert_eq!(wrong_pixels(&surface), 0, "seed {seed}, after {edits} edits");
            }
        }
    }
}

#[test]
fn a_frame_with_no_change_is_the_same_frame() {
    let mut page = RandomPage::new(0);
    assert!(Arc::ptr_eq(&page.engine.frame(), &page.engine.frame()));
}

#[test]
fn a_change_of_colour_redraws_only_its_box_and_lays_nothing_out() {
    let (mut page, mut surface) = (RandomPage::new(0), Surface::default());
    let body = page.engine.document.body().unwrap();
    let style = |color| {
        format!(
            "position: fixed; top: 10px; left: 20px; width: 30px; height: 40px; background: {color}"
        )
    };
    let mut builder = Builder::new(&mut page.engine.document);
    builder
        .insert_html(body, None, &format!("<span id=box style='{}'></span>", style("red")))
        .unwrap();
    let node = builder.by_id("box").unwrap();
    surface.show(&page.engine.frame());
    let (laid_out, restyled) =
        (page.engine.layout.stats().boxes_laid_out, page.engine.activity.restyled);

    Builder::new(&mut page.engine.document)
        .set_attribute(node, "style", Some(&style("blue")))
        .unwrap();
    let redrawn = surface.show(&page.engine.frame());
    assert_eq!(
        redrawn
            .iter()
            .map(|rect| (rect.left, rect.top, rect.width(), rect.height()))
            .collect::<Vec<_>>(),
        [(20, 10, 30, 40)]
    );
    assert_eq!(
        (page.engine.layout.stats().boxes_laid_out, page.engine.activity.restyled),
        (laid_out, restyled + 1)
    );
}

#[test]
fn the_display_list_holds_only_what_is_in_view() {
    let items = |rows: usize| {
        let mut page = RandomPage::new(0);
        let body = page.engine.document.body().unwrap();
        Builder::new(&mut page.engine.document)
            .insert_html(body, None, &"<p>row</p>".repeat(rows))
            .unwrap();
        page.engine.frame().items.len()
    };
    assert_eq!(items(50), items(5000));
}
