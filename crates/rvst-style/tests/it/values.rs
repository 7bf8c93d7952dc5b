//! Values are read, computed and written as Chromium does.

use crate::page::Page;

#[test]
fn computed_values_agree_with_chromium() {
    let mut page = Page::new("", "<div hidden><div id=t></div></div>");
    let mut wrong = Vec::new();
    for line in
        include_str!("../data/computed-values.txt").lines().filter(|line| !line.starts_with('#'))
    {
        let [declarations, name, expected] = line.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("bad line: {line}")
        };
        page.set("t", "style", declarations);
        let found = page.value("t", name);
        if found != expected {
            wrong.push(format!("{line}, not {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_initial_value_can_be_read_back() {
    let initial = rvst_style::ComputedStyle::initial();
    let mut page = Page::new("", "<span id=t></span>");
    for name in rvst_style::cssom::computed_names() {
        let text = initial.resolved_value(name, None, None).unwrap();
        assert!(rvst_style::cssom::is_valid_declaration(name, &text), "{name}: {text}");
        page.set("t", "style", &format!("{name}: {text}"));
        assert_eq!(page.value("t", name), text, "{name}");
    }
}

#[test]
fn the_default_sheet_is_honoured_in_full() {
    assert_eq!(Page::new("", "").styles.default_sheet_diagnostics(), []);
}

#[test]
fn a_table_pads_and_borders_its_cells() {
    let mut page = Page::new("", "<table id=table border=1 cellpadding=6><tr><td id=t>");
    assert_eq!([page.value("t", "padding"), page.value("t", "border-width")], ["6px", "1px"]);
    page.set("table", "cellpadding", "0");
    assert_eq!(page.value("t", "padding"), "0px");
}

#[test]
fn attributes_stand_for_declarations() {
    let mut page = Page::new(
        "@layer a { #ruled { fill: green } }",
        "<img id=img width=40 height=20 lang=tr><svg><rect id=rect width=5 fill=red stroke='red;opacity:0' />\
         <rect id=ruled fill=red /></svg>",
    );
    assert_eq!(page.value("img", "width"), "40px");
    assert_eq!(page.value("img", "aspect-ratio"), "auto 40 / 20");
    assert_eq!(page.value("img", "-webkit-locale"), "\"tr\"");
    assert_eq!(page.value("rect", "width"), "5px");
    assert_eq!(page.value("rect", "fill"), crate::page::RED);
    assert_eq!(page.value("rect", "opacity"), "1");
    assert_eq!(page.value("rect", "transform-origin"), "0px 0px");
    assert_eq!(page.value("ruled", "fill"), crate::page::GREEN);
}
