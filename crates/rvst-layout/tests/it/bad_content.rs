//! Extreme numbers, sizes and depths end in a layout, never in a panic or a hang.

use fastrand::Rng;
use rvst_core::Point;
use rvst_layout::BoxId;

use crate::incremental::{DECLARATIONS, edit_at_random};
use crate::page::{Page, on_app_stack};

const PROPERTIES: &str = "width height min-width max-height margin padding border-width inset gap flex-basis font-size \
    line-height letter-spacing word-spacing text-indent tab-size vertical-align border-spacing grid-template-columns";
const LENGTHS: [&str; 8] = [
    "0px",
    "1e38px",
    "-1e38px",
    "1e30%",
    "1e-30px",
    "calc(1px / 0)",
    "calc(NaN * 1px)",
    "calc(-infinity * 1%)",
];
const OTHERS: &str = "flex:1e38 1e38|flex-shrink:1e-38|aspect-ratio:1e38/1e-38|aspect-ratio:1e-30|line-height:1e38|scale:0|\
    grid-column:9999/span 9999|grid-template-columns:repeat(auto-fill,0.0001px)|grid-template-rows:1e38fr 1e-38fr|\
    counter-increment:n 2147483647 list-item 2147483647|-webkit-line-clamp:2147483647|overflow-wrap:anywhere|text-wrap:balance";

#[test]
fn extreme_numbers_give_finite_boxes() {
    let lengths = PROPERTIES
        .split_whitespace()
        .flat_map(|name| LENGTHS.map(|length| format!("{name}:{length}")));
    let lengths: Vec<String> = lengths.collect();
    let all: Vec<&str> = lengths
        .iter()
        .map(String::as_str)
        .chain(OTHERS.split('|'))
        .chain(DECLARATIONS.split('|'))
        .collect();
    let seeds = std::env::var("LAYOUT_SEEDS").unwrap_or_else(|_| "0..25".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let mut rng = Rng::with_seed(seed);
        let mut page = Page::new("<div id=root><p>some words<table><td>a<td>b</table></div>");
        for _ in 0..150 {
            let edit = edit_at_random(&mut page, &mut rng, &all);
            page.update();
            let tree = page.tree();
            let mut rest = vec![BoxId::ROOT];
            while let Some(id) = rest.pop() {
                let rect = tree[id].rect;
                let is_sound = (rect.x + rect.y + rect.width + rect.height).is_finite()
                    && rect.width >= 0.0
                    && rect.height >= 0.0;
                assert!(is_sound, "seed {seed} gives {rect:?} after {edit}");
                rest.extend(&tree[id].children);
            }
            let caret = tree.position_at(
                &page.document,
                BoxId::ROOT,
                Point::new(rng.f32() * 200.0, rng.f32() * 200.0),
            );
            caret.map(|caret| tree.caret_rect(&page.document, caret.position, caret.upstream));
        }
    }
}

#[test]
fn the_deepest_document_fits_on_the_stack() {
    on_app_stack(|| {
        for display in
            ["block", "inline", "inline-block", "flex", "grid", "table", "table-cell", "contents"]
        {
            let mut page = Page::new(&format!(
                "<style>q {{ display: {display}; quotes: none }}</style><q id=top></q>"
            ));
            let mut parent = page.node("top");
            for _ in 0..rvst_tree::MAX_DEPTH - 6 {
                page.edit().insert_html(parent, None, "<q></q>").unwrap();
                parent = page.document.children(parent).next().unwrap();
            }
            page.edit().insert_html(parent, None, "<b id=last>deep</b>").unwrap();
            page.update();
            assert!(page.rect("last").width > 30.0, "{display}");
        }
    });
}

#[test]
fn a_long_paragraph_and_a_long_word_wrap() {
    for (text, lines) in [("many short words ".repeat(6000), 900), ("x".repeat(100_000), 1000)] {
        let mut page = Page::new(&format!("<p id=p style='overflow-wrap:break-word'>{text}</p>"));
        let block = page.box_of("p");
        let found = page.tree()[block].paragraph.as_ref().unwrap().lines();
        assert!(
            found.len() > lines && found.iter().all(|line| line.rect.width <= 800.1),
            "{} lines",
            found.len()
        );
    }
}

#[test]
fn control_characters_take_no_room() {
    let mut page = Page::new("<span id=plain>ab</span><br><span id=odd>ab</span>");
    page.set_text("odd", "\0a\u{200B}\u{FEFF}\u{202C}b");
    assert!((page.rect("odd").width - page.rect("plain").width).abs() < 0.5);
}

#[test]
fn huge_spans_are_cut_to_the_table() {
    let mut page = Page::new(
        "<table id=t><tr><td colspan=99999999 rowspan=99999999>a<td colspan=1000>b<tr><td>c</table>",
    );
    assert!(page.rect("t").width < 60.0 && page.rect("t").height < 60.0);
}
