//! Compares boxes with those that `scripts/record-layout.ts` took from Chromium.
//!
//! `LAYOUT_FIXTURES` names another folder of recorded pages.

use std::fs;
use std::path::PathBuf;

use rvst_core::{NodeId, Rect};

use crate::page::Page;

/// Text is measured with other rounding, and Chromium is not exact either.
const TOLERANCE: f32 = 0.5;

/// A comment, and then the rules that some pages are multiplied by.
const VARIANTS: &str = include_str!("../fixtures/variants.css");

/// The variants in which RVST is known to differ, by the start of their names.
const DIFFERENT: &[&str] = &[
    // Chromium's offsets of an inline box in right-to-left text are not those of its rectangles.
    "offsets, with body { direction: rtl",
    "offsets, with body { writing-mode: vertical-lr",
    // Chromium leaves out what a box that does not scroll lets out at its top.
    "scrollable overflow, with body { writing-mode: vertical-lr",
    // Taffy does not size columns again for an item whose ratio follows the size of its row.
    "pictures and ratios in tracks, with body { writing-mode",
];

type Measure = (String, [f32; 4]);

/// Engines split the text of one line differently, so pieces that touch count as one.
fn joined(pieces: impl Iterator<Item = Rect>) -> Vec<Rect> {
    let mut rects: Vec<Rect> = Vec::new();
    for rect in pieces {
        match rects
            .last_mut()
            .filter(|last| last.y == rect.y && (last.right() - rect.x).abs() < 0.1)
        {
            Some(last) => *last = last.union(rect),
            None => rects.push(rect),
        }
    }
    rects
}

fn measure(page: &Page) -> Vec<Measure> {
    let (document, tree) = (&page.document, page.tree());
    let numbers = |rect: Rect| [rect.x, rect.y, rect.width, rect.height];
    let name = |node: NodeId| document.element(node).map_or("", |element| &*element.name);
    let mut measures = Vec::new();
    for node in document.subtree(document.body().unwrap()).skip(1) {
        let mut ancestors =
            std::iter::successors(document.parent(node), |&each| document.parent(each));
        if ancestors.any(|each| matches!(name(each), "style" | "svg"))
            || matches!(name(node), "style" | "br" | "wbr")
        {
            continue;
        }
        let Some(element) = document.element(node) else {
            let solid =
                tree.text_rects(node, 0..u32::MAX).into_iter().filter(|rect| rect.width > 0.0);
            measures
                .extend(joined(solid).into_iter().map(|rect| ("text".to_owned(), numbers(rect))));
            continue;
        };
        measures.push((
            element.name.to_string(),
            numbers(tree.bounding_rect(node).unwrap_or_default()),
        ));
        if element.attribute_named("data-measure").is_some() {
            let Some(id) = tree.box_of(node) else { continue };
            let (client, scroll) = (tree.client_rect(id), tree.scroll_size(id));
            measures.push((
                "scroll".to_owned(),
                [client.width, client.height, scroll.width, scroll.height].map(f32::round),
            ));
            measures.push((
                "offset".to_owned(),
                numbers(tree.offset_rect(document, id)).map(f32::round),
            ));
        }
    }
    measures
}

fn parse(line: &str) -> Measure {
    let mut words = line.split(' ');
    let name = words.next().unwrap().to_owned();
    (name, std::array::from_fn(|_| words.next().unwrap().parse().unwrap()))
}

fn differences(actual: &[Measure], expected: &[Measure]) -> Vec<String> {
    let agree = |a: &Measure, b: &Measure| {
        a.0 == b.0 && a.1.iter().zip(b.1).all(|(a, b)| (a - b).abs() <= TOLERANCE)
    };
    let pairs = (0..actual.len().max(expected.len()))
        .map(|index| (index, actual.get(index), expected.get(index)));
    let wrong = pairs.filter(|(_, a, b)| !a.zip(*b).is_some_and(|(a, b)| agree(a, b)));
    let show = |measure: Option<&Measure>| {
        measure.map_or("nothing".to_owned(), |(name, numbers)| format!("{name} {numbers:?}"))
    };
    wrong.take(4).map(|(index, a, b)| format!("  {index}: {}, not {}", show(a), show(b))).collect()
}

#[test]
fn boxes_are_where_chromium_puts_them() {
    let own = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let folder = std::env::var_os("LAYOUT_FIXTURES").map_or_else(own, PathBuf::from);
    let mut files: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "html"));
    files.sort();
    let (mut count, mut failures) = (0, Vec::new());
    for file in files {
        let source = format!("\n{}", fs::read_to_string(&file).unwrap());
        let boxes = format!("\n{}", fs::read_to_string(file.with_extension("boxes")).unwrap());
        let (cases, records): (Vec<_>, Vec<_>) =
            (source.split("\n<!-- ").skip(1).collect(), boxes.split("\n# ").skip(1).collect());
        let copies = records.len() / cases.len();
        let is_current =
            [1, VARIANTS.lines().count()].contains(&copies) && records.len() % cases.len() == 0;
        assert!(is_current, "{} must be recorded again", file.display());
        for (case, record) in cases.iter().cycle().zip(records) {
            let (name, markup) =
                (record.lines().next().unwrap(), case.split_once(" -->").unwrap().1);
            let rule = VARIANTS.lines().find(|rule| name.ends_with(rule));
            let markup =
                &rule.map_or(markup.to_owned(), |rule| format!("{markup}\n<style>{rule}</style>"));
            let expected: Vec<Measure> = record.lines().skip(1).map(parse).collect();
            let wrong = differences(&measure(&Page::new(markup)), &expected);
            if wrong.is_empty() == DIFFERENT.iter().any(|start| name.starts_with(start)) {
                failures.push(format!(
                    "{}: {name}\n{}",
                    file.file_stem().unwrap().display(),
                    wrong.join("\n")
                ));
            }
            count += 1;
        }
    }
    assert!(count > 0);
    assert!(
        failures.is_empty(),
        "{} of {count} cases differ:\n{}",
        failures.len(),
        failures.join("\n")
    );
}
