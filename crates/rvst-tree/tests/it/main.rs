//! The mirrored tree: what ops do to it, and which ones it refuses.

use rvst_core::NodeId;
use rvst_core::ops::Op;
use rvst_tree::{Builder, Change, Document, TreeError};

fn page(markup: &str) -> Document {
    let mut document = Document::default();
    Builder::new(&mut document).load(markup).expect("the markup loads");
    document.take_journal();
    document
}

fn find(document: &mut Document, id: &str) -> NodeId {
    Builder::new(document).by_id(id).expect("the element exists")
}

fn id(raw: u32) -> NodeId {
    NodeId::new(raw).expect("ids are not zero")
}

#[test]
fn a_move_keeps_the_subtree_and_is_journalled() {
    let mut document = page("<p id=a><b id=b></b></p><p id=c></p>");
    let [a, b, c] = ["a", "b", "c"].map(|name| find(&mut document, name));
    assert_eq!(document.apply(Op::Move { id: a, parent: c, before: None }), Ok(()));
    assert_eq!(document.subtree(c).collect::<Vec<_>>(), [c, a, b]);
    let journal = document.take_journal();
    assert!(matches!(journal.changes[..], [Change::Removed { .. }, Change::Inserted { .. }]));
}

#[test]
fn ops_that_would_break_the_tree_are_refused() {
    let mut document = page("<p id=a><b id=b></b></p>");
    let [a, b] = ["a", "b"].map(|name| find(&mut document, name));
    let into_itself = Op::Move { id: a, parent: b, before: None };
    let reused = Op::CreateText { id: a, parent: Some(b), before: None, text: "" };
    assert_eq!(document.apply(into_itself), Err(TreeError::BadNode(a)));
    assert_eq!(document.apply(reused), Err(TreeError::IdInUse(a.get())));
    assert_eq!(document.apply(Op::SetText { id: a, text: "" }), Err(TreeError::BadNode(a)));
    assert!(document.apply_buffer(&[4, 1], "").is_err());
    assert!(document.take_journal().is_empty());
}

#[test]
fn removing_a_host_drops_its_shadow_tree() {
    let mut document = page("<p id=host></p>");
    let (host, count) = (find(&mut document, "host"), document.node_count());
    let text = Op::CreateText { id: id(91), parent: Some(id(90)), before: None, text: "x" };
    assert_eq!(document.apply(Op::AttachShadow { id: id(90), host, user_agent: 0 }), Ok(()));
    assert_eq!(document.apply(text), Ok(()));
    assert_eq!(document.flat_children(host).collect::<Vec<_>>(), [id(91)]);
    assert_eq!(document.apply(Op::Remove { id: host }), Ok(()));
    assert_eq!(document.node_count(), count - 1);
    assert_eq!(document.take_journal().dropped.len(), 3);
}

#[test]
fn copies_of_a_template_change_apart() {
    let mut document = page("<p id=parent></p>");
    let parent = find(&mut document, "parent");
    let ops = [
        Op::CreateText { id: id(90), parent: None, before: None, text: "same" },
        Op::SaveTemplate { template: 1, root: id(90) },
        Op::Instantiate { template: 1, parent, before: None, ids: &[90] },
        Op::Instantiate { template: 1, parent, before: None, ids: &[91] },
        Op::SetText { id: id(90), text: "other" },
    ];
    assert_eq!(ops.into_iter().try_for_each(|op| document.apply(op)), Ok(()));
    let texts: Vec<_> = document.children(parent).filter_map(|each| document.text(each)).collect();
    assert_eq!(texts.iter().map(|text| &***text).collect::<Vec<_>>(), ["other", "same"]);
}

#[test]
fn copies_that_get_the_same_class_share_it_until_one_changes() {
    let mut document = page("<p id=parent></p>");
    let (parent, tag, class) = (find(&mut document, "parent"), 0, 1);
    let mut ops = vec![
        Op::DefineName { name: tag, text: "b" },
        Op::DefineName { name: class, text: "class" },
        Op::CreateElement { id: id(90), parent: None, before: None, namespace: 0, name: tag },
        Op::SaveTemplate { template: 1, root: id(90) },
    ];
    for (ids, value) in [(&[90], "row"), (&[91], "row"), (&[92], "row"), (&[93], "last")] {
        ops.push(Op::Instantiate { template: 1, parent, before: None, ids });
        ops.push(Op::SetAttribute { id: id(ids[0]), name: class, value });
    }
    ops.push(Op::SetAttribute { id: id(91), name: class, value: "row chosen" });
    assert_eq!(ops.into_iter().try_for_each(|op| document.apply(op)), Ok(()));
    let rows: Vec<_> =
        document.children(parent).filter_map(|each| document.element(each)).collect();
    let classes: Vec<_> = rows.iter().filter_map(|row| row.attribute_named("class")).collect();
    assert_eq!(classes, ["row", "row chosen", "row", "last"]);
    assert!(std::rc::Rc::ptr_eq(rows[0], rows[2]));
}

#[test]
fn an_id_finds_its_first_holder_as_holders_come_and_go() {
    let mut document = page("<p id=a><b id=b></b></p><p id=c><i id=d></i></p>");
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|name| find(&mut document, name));
    let holder = |document: &Document, root, name: &str| document.element_by_id(root, &name.into());
    assert_eq!([a, c].map(|root| holder(&document, root, "b")), [Some(b), None]);

    Builder::new(&mut document).set_attribute(d, "id", Some("b")).expect("it is an element");
    assert_eq!(holder(&document, NodeId::DOCUMENT, "d"), None);
    assert_eq!([NodeId::DOCUMENT, c].map(|root| holder(&document, root, "b")), [Some(b), Some(d)]);

    assert_eq!(document.apply(Op::Remove { id: a }), Ok(()));
    assert_eq!(["a", "b"].map(|name| holder(&document, NodeId::DOCUMENT, name)), [None, Some(d)]);
}

#[test]
fn a_slot_that_leaves_its_shadow_tree_shows_nothing() {
    let mut document = page("<p id=host><b id=shown></b></p>");
    let [host, shown] = ["host", "shown"].map(|name| find(&mut document, name));
    let (root, slot, nodes) = (id(90), id(91), [shown.get()]);
    let ops = [
        Op::DefineName { name: 0, text: "slot" },
        Op::AttachShadow { id: root, host, user_agent: 0 },
        Op::CreateElement { id: slot, parent: Some(root), before: None, namespace: 0, name: 0 },
        Op::AssignSlot { slot, nodes: &nodes },
        Op::Move { id: slot, parent: root, before: None },
    ];
    assert_eq!(ops.into_iter().try_for_each(|op| document.apply(op)), Ok(()));
    assert_eq!(document.flat_parent(shown), Some(slot));
    assert_eq!(document.apply(Op::Move { id: slot, parent: shown, before: None }), Ok(()));
    assert_eq!((document.flat_parent(shown), document.flat_children(slot).count()), (None, 0));
}
