//! SVG is kept from frame to frame, and a change redoes only what it touches.

use fastrand::Rng;
use rvst_core::NodeId;
use rvst_core::ops::Op;
use rvst_engine::Engine;
use rvst_render_cpu::{Surface, screenshot};
use rvst_tree::Builder;

use crate::window::wrong_pixels;
use crate::{differing, engine_of};

const PARTS: [&str; 14] = [
    "<g></g>",
    "<g id=a><rect x=90 y=20 width=30 height=20 /><circle cx=60 cy=70 r=9 /></g>",
    "<svg x=40 y=90 width=90 height=70 viewBox='0 0 45 35'><rect width=50% height=50% fill=gold /></svg>",
    "<path id=b d='M20 150Q90 60 200 150' fill=none stroke=navy marker-end=url(#m) />",
    "<text x='20 40' y=50>two <tspan dy=4>words</tspan></text>",
    "<text><textPath href=#b>on a path</textPath></text>",
    "<use href=#a x=50 y=30 />",
    "<use href=#hidden x=150 />",
    "<linearGradient id=p><stop stop-color=red /><stop offset=1 stop-color=blue /></linearGradient>",
    "<clipPath id=c><circle cx=90 cy=60 r=50 /><rect x=60 width=120 height=50 /></clipPath>",
    "<mask id=k><rect width=140 height=200 fill=silver /></mask>",
    "<filter id=f><feOffset dx=3 /><feGaussianBlur stdDeviation=1 /></filter>",
    "<marker id=m><rect width=3 height=3 /></marker>",
    "<foreignObject x=130 y=100 width=70 height=60><p>some words that wrap</p></foreignObject>",
];

const ATTRIBUTES: [(&str, &str); 18] = [
    ("fill", "url(#p) green"),
    ("fill", "orange"),
    ("stroke", "purple"),
    ("clip-path", "url(#c)"),
    ("mask", "url(#k)"),
    ("filter", "url(#f)"),
    ("transform", "translate(9 5) rotate(4)"),
    ("display", "none"),
    ("opacity", "0.5"),
    ("x", "33"),
    ("width", "120"),
    ("r", "20"),
    ("dx", "8"),
    ("viewBox", "0 0 400 300"),
    ("id", "a"),
    ("id", "p"),
    ("class", "on"),
    ("font-size", "20"),
];

fn marks(count: usize) -> String {
    let mark = |at| format!("<circle id=n{at} cx={} cy={} r=2 />", at * 7 % 300, at * 13 % 200);
    (0..count).map(mark).collect()
}

fn edit(engine: &mut Engine, rng: &mut Rng) {
    let document = &mut engine.document;
    let body = document.body().unwrap();
    let name = |node| document.element(node).map_or("", |element| &*element.name);
    let is_mark = |node| {
        name(node) == "circle"
            && document.parent(node).is_some_and(|it| document.children(it).count() > 60)
    };
    let nodes: Vec<NodeId> =
        document.subtree(body).filter(|&it| !is_mark(it) || it.get() % 20 == 0).collect();
    let holders = nodes.iter().filter(|&&it| matches!(name(it), "svg" | "g" | "clipPath" | "mask"));
    let (holder, node) =
        (rng.choice(holders.copied().collect::<Vec<_>>()), *rng.choice(&nodes).unwrap());
    let is_inner = document.parent(node) != Some(body) && node != body;
    match (rng.usize(..8), holder) {
        (0 | 1, Some(holder)) => {
            Builder::new(document).insert_html(holder, None, rng.choice(PARTS).unwrap())
        }
        (2, _) if is_inner => document.apply(Op::Remove { id: node }),
        (3, Some(parent)) if is_inner && !document.subtree(node).any(|it| it == parent) => {
            document.apply(Op::Move { id: node, parent, before: None })
        }
        _ if document.element(node).is_none() => {
            document.apply(Op::SetText { id: node, text: "other" })
        }
        _ => {
            let (name, value) = rng.choice(ATTRIBUTES).unwrap();
            let is_set = document.element(node).unwrap().attribute_named(name).is_some();
            Builder::new(document).set_attribute(node, name, (!is_set).then_some(value))
        }
    }
    .unwrap();
}

#[test]
fn edited_drawings_equal_fresh_ones() {
    let markup = format!(
        "<style>.on * {{ fill: crimson }}</style>
         <svg display=none><symbol id=hidden><rect width=20 height=20 /></symbol></svg><svg width=320 height=220>{}<g>{}</g></svg>",
        PARTS.concat(),
        marks(70)
    );
    let seeds = std::env::var("RVST_SEEDS").map_or(8, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let (mut engine, mut rng, mut surface) =
            (engine_of(&markup), Rng::with_seed(seed), Surface::default());
        for round in 0..12 {
            for _ in 0..4 {
                (0..rng.usize(1..4)).for_each(|_| edit(&mut engine, &mut rng));
                surface.show(&engine.frame());
            }
            assert_eq!(wrong_pixels(&surface), 0, "seed {seed}, round {round}");
            let edited = screenshot(&engine.frame());
            engine.recover();
            assert_eq!(
                differing(&edited, &screenshot(&engine.frame()), 0),
                0,
                "seed {seed}, round {round}"
            );
        }
    }
}

#[test]
fn moving_one_mark_costs_the_same_among_many_and_an_unrelated_change_nothing() {
    let work = |count, id| {
        let mut engine = engine_of(&format!(
            "<p id=other>x</p><svg width=320 height=200><clipPath id=c><rect width=300 height=200 /></clipPath>
             <g clip-path=url(#c)>{}</g></svg>",
            marks(count)
        ));
        let counts = |engine: &mut Engine| {
            engine.frame();
            engine.paint_with(|_, _, assets| {
                (assets.images.drawings.built, assets.images.drawings.painted)
            })
        };
        let before = counts(&mut engine);
        let mut builder = Builder::new(&mut engine.document);
        builder.set_attribute(builder.by_id(id).unwrap(), "cx", Some("50")).unwrap();
        let after = counts(&mut engine);
        (after.0 - before.0, after.1 - before.1)
    };
    assert_eq!(work(3000, "n5"), work(100, "n5"));
    assert_eq!(work(3000, "other"), (0, 0));
}
