//! A change costs what it touches. Work is counted, never timed.

use rvst_core::Point;
use rvst_core::ops::Op;
use rvst_layout::Stats;

use crate::page::Page;

fn list(rows: usize) -> Page {
    let row = |index| {
        format!(
            "<div id=r{index} style='display:flex;gap:8px'><b>{index}</b><span id=t{index} style='flex:1'>label</span></div>"
        )
    };
    let rows: String = (0..rows).map(row).collect();
    let shell = "display:flex;flex-direction:column;height:400px";
    Page::new(&format!(
        "<div style='{shell}'><h1>Title</h1><div id=list style='flex:1;overflow:auto'>{rows}</div></div>"
    ))
}

fn table(rows: usize) -> Page {
    let rows: String = (0..rows)
        .map(|index| format!("<tr id=r{index}><td>a wide first cell<td id=t{index}>label"))
        .collect();
    Page::new(&format!(
        "<table style='border-collapse:collapse'><tr><th>one<th>the widest cell of its column{rows}</table>"
    ))
}

fn cost(page: &mut Page, change: impl FnOnce(&mut Page)) -> Stats {
    let before = page.layout.stats();
    change(page);
    page.update();
    let after = page.layout.stats();
    Stats {
        boxes_built: after.boxes_built - before.boxes_built,
        boxes_laid_out: after.boxes_laid_out - before.boxes_laid_out,
        bounds_updated: after.bounds_updated - before.bounds_updated,
    }
}

#[test]
fn changed_text_is_laid_out_with_its_row_and_no_more() {
    let costs =
        [20, 400].map(|rows| cost(&mut list(rows), |page| page.set_text("t5", "another label")));
    assert_eq!(costs[0], costs[1]);
    assert_eq!(costs[0].boxes_built, 0);
    assert!(costs[0].boxes_laid_out <= 2, "{:?}", costs[0]);
}

#[test]
fn a_changed_cell_leaves_other_rows_alone() {
    let costs =
        [20, 400].map(|rows| cost(&mut table(rows), |page| page.set_text("t5", "other label")));
    assert_eq!(costs[0], costs[1]);
    assert!(costs[0].boxes_laid_out == 1, "{:?}", costs[0]);
}

#[test]
fn moving_and_removing_rows_reuses_the_rest() {
    for mut page in [list(200), table(200)] {
        let (moved, before, gone) = (page.node("r150"), page.node("r3"), page.node("r9"));
        let parent = page.document.parent(moved).unwrap();
        let cost = cost(&mut page, |page| {
            page.document.apply(Op::Move { id: moved, parent, before: Some(before) }).unwrap();
            page.document.apply(Op::Remove { id: gone }).unwrap();
        });
        assert_eq!(cost.boxes_built, 0);
        assert!(cost.boxes_laid_out <= 6, "{cost:?}");
        assert!(page.rect("r150").y < page.rect("r3").y);
    }
}

#[test]
fn colour_opacity_transform_and_scrolling_lay_nothing_out() {
    let mut page = list(50);
    page.set_style("t5", "flex:1;transform:scale(1)");
    let shaped = page.text.runs_shaped();
    let cost = cost(&mut page, |page| {
        page.set_style("t5", "flex:1;transform:scale(2);opacity:.5;color:red");
        let list = page.box_of("list");
        page.layout.scroll_to(list, Point::new(0.0, 100.0));
    });
    assert_eq!((cost.boxes_built, cost.boxes_laid_out), (0, 0));
    assert_eq!(page.text.runs_shaped(), shaped);
}

#[test]
fn resizing_shapes_nothing_again() {
    let mut page = list(50);
    let shaped = page.text.runs_shaped();
    let cost = cost(&mut page, |page| page.viewport.width = 500.0);
    assert_eq!((cost.boxes_built, page.text.runs_shaped()), (0, shaped));
}

#[test]
fn each_box_of_a_new_list_is_laid_out_once() {
    let page = list(300);
    assert!(
        page.layout.stats().boxes_laid_out <= page.tree().box_count() as u64 + 8,
        "{:?}",
        page.layout.stats()
    );
}

#[test]
fn nesting_costs_no_more_than_its_depth_squared() {
    crate::page::on_app_stack(|| {
        let styles = [
            ["display:flex;padding:1px", "display:flex;flex-direction:column;flex:1"],
            ["display:grid;padding:1px", "display:flex;align-items:baseline"],
            ["display:table;width:99%", "display:inline-block;height:90%"],
            ["margin:3px", "display:grid;grid-template-columns:auto 1fr;min-height:50%"],
        ];
        for pair in styles {
            let open: String = (0..200)
                .map(|depth| {
                    format!("<div style='{}'><i style='float:left'>a b</i>", pair[depth % 2])
                })
                .collect();
            let laid_out = Page::new(&open).layout.stats().boxes_laid_out;
            assert!(laid_out < 200 * 200, "{pair:?} took {laid_out} layouts");
        }
    });
}

#[test]
fn mounting_and_unmounting_leaves_nothing_behind() {
    let mut page = Page::new("<div id=root></div>");
    let (root, boxes) = (page.node("root"), page.tree().box_count());
    for round in 0..300 {
        let markup = format!(
            "<ol><li>round {round} {}</ol><table><td>{round}</table>",
            "of many ".repeat(400)
        );
        page.edit().insert_html(root, None, &markup).unwrap();
        page.update();
        page.document.apply(Op::RemoveChildren { id: root }).unwrap();
        page.update();
    }
    assert_eq!(page.tree().box_count(), boxes);
    assert!(page.text.cache_sizes().1 < 150, "{:?}", page.text.cache_sizes());
}
