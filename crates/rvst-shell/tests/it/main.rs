//! Drives built apps through `HeadlessSession`. `npm test` builds them first.

mod commands;

use std::time::Duration;

use rvst_shell::ascii::{self, TreeView};
use rvst_shell::snapshot::{SceneNode, SceneSnapshot};
use rvst_shell::{Error, HeadlessSession, Target};

fn built(folder: &str) -> String {
    format!("{}/../../{folder}/dist/app.js", env!("CARGO_MANIFEST_DIR"))
}

fn notes() -> HeadlessSession {
    HeadlessSession::new(built("tests/apps/notes"), 600, 400)
}

fn named<'a>(scene: &'a SceneSnapshot, name: &str) -> &'a SceneNode {
    scene
        .nodes
        .iter()
        .find(|node| node.name.as_deref() == Some(name))
        .unwrap_or_else(|| panic!("no node is named {name}"))
}

#[test]
fn sessions_on_different_threads_keep_their_own_state() {
    let count = |clicks: usize| {
        let mut session = HeadlessSession::new(built("templates/default"), 800, 600);
        (0..clicks).for_each(|_| session.click(Target::role("button", "Add one")).unwrap());
        ascii::tree(&session.snapshot())
    };
    let threads = [1, 2, 3].map(|clicks| (clicks, std::thread::spawn(move || count(clicks))));
    for (clicks, thread) in threads {
        assert!(thread.join().unwrap().contains(&format!("\"{clicks}\"")));
    }
}

#[test]
fn typing_and_keys_reach_the_focused_field() {
    let mut session = notes();
    session.focus(Target::role("textbox", "New note")).unwrap();
    session.type_text("Buy milk").unwrap();
    assert_eq!(named(&session.snapshot(), "New note").value.as_deref(), Some("Buy milk"));
    session.key("Enter").unwrap();
    let scene = session.snapshot();
    assert!(
        scene.nodes.iter().any(|node| node.role.as_deref() == Some("listitem")
            && node.text.as_deref() == Some("Buy milk"))
    );
    assert_eq!(scene.focused_id, Some(named(&scene, "New note").id));
    assert_eq!(session.take_errors(), [""; 0]);
}

#[test]
fn a_scene_says_why_a_node_is_out_of_sight_until_it_is_scrolled_to() {
    let mut session = notes();
    let scene = session.snapshot();
    let (list, last) = (named(&scene, "Notes").id, named(&scene, "Remove Note 30").id);
    assert_eq!(scene.why_not_visible(last), [format!("ClippedByAncestor({list})")]);
    assert!(scene.assert_clickable(last).is_err());

    session.scroll(list, 5000.0).unwrap();
    let scene = session.snapshot();
    assert_eq!((scene.assert_visible(last), scene.assert_clickable(last)), (Ok(()), Ok(())));
    let layout = scene.node(last).unwrap().layout.unwrap();
    assert_eq!(scene.hit_test_stack(layout.x + 2.0, layout.y + 2.0)[0], last);
    session.click(last).unwrap();
    assert!(session.snapshot().node(last).is_none());
}

#[test]
fn the_clock_moves_only_when_told_to() {
    let mut session = notes();
    session.click(Target::text("Save")).unwrap();
    assert!(ascii::tree(&session.snapshot()).contains("Saving"));
    session.advance(Duration::from_secs(60)).unwrap();
    assert!(ascii::tree(&session.snapshot()).contains("Saved"));
    assert_eq!(session.eval("new Date().toISOString().slice(0, 16)").unwrap(), "2026-01-01T00:01");
}

#[test]
fn views_follow_a_resize() {
    let mut session = notes();
    session.resize(320, 240).unwrap();
    let scene = session.snapshot();
    assert_eq!((scene.viewport_w, scene.viewport_h), (320.0, 240.0));
    assert!(ascii::tree_with_view(&scene, TreeView::Css).contains("overflow-y: auto"));
    let drawing = ascii::structure(&scene, 60, 20);
    assert_eq!(drawing.lines().map(|line| line.chars().count()).collect::<Vec<_>>(), [60; 20]);
    assert!(
        scene
            .accessibility_tree()
            .iter()
            .any(|node| node.role == "heading" && node.states["level"] == 1)
    );

    let folder = tempfile::tempdir().unwrap();
    session.screenshot(folder.path().join("notes.png")).unwrap();
    assert_eq!(
        std::fs::read(folder.path().join("notes.png")).unwrap()[16..24],
        [0, 0, 1, 64, 0, 0, 0, 240]
    );
}

#[test]
fn failures_are_errors_that_say_what_happened() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("app.js"),
        "export default () => { throw new Error('no luck'); };",
    )
    .unwrap();
    let failed = HeadlessSession::try_new(folder.path().join("app.js"), 100, 100);
    assert!(
        matches!(failed, Err(Error::Start(cause)) if cause.contains("no luck") && cause.contains("app.js:1"))
    );
    assert!(
        matches!(notes().click(Target::text("absent")), Err(Error::Command(cause)) if cause.contains("absent"))
    );
}

#[test]
fn every_locale_is_embedded() {
    let js = "['en-NZ', 'fa'].map((tag) => new Date(1709640000000).toLocaleDateString(tag, { timeZone: 'UTC' }))";
    assert_eq!(notes().eval(js).unwrap(), serde_json::json!(["5/03/2024", "۱۴۰۲/۱۲/۱۵"]));
}
