//! A change costs what it touches. These count work, never time.

use rvst_core::ElementState;
use rvst_style::{Damage, StyleStats};

use crate::page::Page;

fn table(css: &str) -> Page {
    let rows: String =
        (0..1000).map(|row| format!("<tr id=r{row}><td>{row}<td><a class=link>x</a>")).collect();
    Page::new(css, &format!("<table><tbody id=rows>{rows}</table>"))
}

fn cost(page: &mut Page, change: impl FnOnce(&mut Page)) -> StyleStats {
    let before = page.styles.stats();
    change(page);
    page.update();
    let after = page.styles.stats();
    StyleStats {
        visited: after.visited - before.visited,
        matched: after.matched - before.matched,
        cascaded: after.cascaded - before.cascaded,
        ..after
    }
}

#[test]
fn rows_that_are_alike_share_their_styles() {
    let page = table("tr:nth-child(even) { background: gray } td { padding: 1em }");
    assert!(page.styles.stats().cascaded < 20, "{:?}", page.styles.stats());
}

#[test]
fn children_share_their_styles_under_rows_that_differ_in_nothing_inherited() {
    let rows: String =
        (0..100).map(|row| format!("<p style='width: {row}px'><b>a</b><i>b</i></p>")).collect();
    let page = Page::new("p { color: teal; font-size: 12px }", &rows);
    assert!(page.styles.stats().cascaded < 110, "{:?}", page.styles.stats());
}

#[test]
fn a_class_that_no_rule_names_costs_nothing() {
    assert_eq!(
        cost(&mut table("td { color: red }"), |page| page.set("rows", "class", "unknown")).visited,
        0
    );
}

#[test]
fn hovering_a_row_matches_only_what_depends_on_it() {
    let mut page = table("tr:hover .link { color: red } a:hover { color: blue }");
    let hover = |page: &mut Page| {
        ["body", "rows", "r5"].into_iter().for_each(|id| page.set_state(id, ElementState::HOVER))
    };
    assert_eq!(cost(&mut page, hover).visited, 1);
}

#[test]
fn a_property_that_is_not_inherited_stops_at_its_element() {
    let mut page = table(".on { background: red }");
    page.set("body", "class", "on");
    let restyled = page.update();
    assert_eq!(
        restyled.iter().map(|each| (each.node, each.damage)).collect::<Vec<_>>(),
        [(page.id("body"), Damage::Repaint)]
    );
}

#[test]
fn appending_a_row_leaves_the_others_alone() {
    let mut page = table("tr:last-child, tr + tr, tbody:has(.none) { color: red }");
    assert_eq!(cost(&mut page, |page| page.append("rows", "<tr><td>")).visited, 4);
}

#[test]
fn a_theme_switch_matches_one_element() {
    let mut page = table("body { --ink: red } .dark { --ink: blue } td { color: var(--ink) }");
    let work = cost(&mut page, |page| page.set("body", "class", "dark"));
    assert!(work.matched == 1 && work.cascaded < 10, "{work:?}");
}

#[test]
fn the_caches_are_bounded() {
    let mut page = Page::new("", "<p id=t><i></i>");
    for round in 0..5000 {
        page.set("t", "style", &format!("font-size: {round}px"));
        page.update();
    }
    assert!(page.styles.stats().cached <= 2100, "{:?}", page.styles.stats());
}

#[test]
fn the_marks_of_a_chart_share_one_cascade_and_keep_their_own_geometry() {
    let marks: String = (0..200)
        .map(|at| format!("<circle id=c{at} cx={at} cy=-1.5 r=3 /><rect id=r{at} width={at} />"))
        .collect();
    let odd = "<circle id=share cx=10% r=-1 /><circle id=bare /><circle id=wide cx=2 class=wide />\
        <circle id=reverted cx=2 cy=3 class=reverted />";
    let css = ".wide { cx: 9px } .reverted { cx: revert; cy: revert-layer }";
    let mut page = Page::new(css, &format!("<svg id=chart>{marks}{odd}</svg>"));
    assert!(page.styles.stats().cascaded < 20, "{:?}", page.styles.stats());
    let expected = [
        ("c7", "cx", "7px"),
        ("c7", "cy", "-1.5px"),
        ("r7", "cx", "0px"),
        ("r7", "width", "7px"),
        ("share", "cx", "10%"),
        ("share", "r", "0px"),
        ("bare", "r", "0px"),
        ("wide", "cx", "9px"),
        ("reverted", "cx", "0px"),
        ("reverted", "cy", "3px"),
    ];
    for (id, name, value) in expected {
        assert_eq!(page.value(id, name), value, "{name} of {id}");
    }
    assert_eq!(cost(&mut page, |page| page.set("c7", "cx", "70")).cascaded, 0);
    assert_eq!(page.value("c7", "cx"), "70px");
    page.set("c8", "data-unread", "1");
    assert!(page.update().is_empty());
}
