//! Transitions, keyframes and script's animations, on a clock that the tests move.

use rvst_style::animation::*;
use rvst_style::values::TransformFunction;

use crate::page::Page;

impl Page {
    /// Runs a frame, and returns its events.
    fn frame(&mut self, time: f64) -> Vec<String> {
        let notices = self.styles.tick(&self.document, time);
        self.update();
        self.styles.start_animations(time);
        notices.events.iter().map(|event| format!("{} {}", event.kind, event.name)).collect()
    }

    fn animate(&mut self, name: &str, ends: [&str; 2], fill: &str) -> u32 {
        let frame = |at: usize| KeyframeText {
            offset: at as f64,
            easing: "linear".into(),
            composite: "auto".into(),
            values: vec![(name.into(), ends[at].into())],
        };
        let timing = TimingText {
            delay: 0.0,
            end_delay: 0.0,
            duration: Some(100.0),
            iterations: Some(1.0),
            iteration_start: 0.0,
            direction: "normal".into(),
            fill: fill.into(),
            easing: "linear".into(),
        };
        let effect = EffectInit {
            node: Some(self.id("t")),
            pseudo: None,
            timing,
            composite: "replace".into(),
            keyframes: vec![frame(0), frame(1)],
        };
        let id = self.styles.create_animation(&self.document, effect);
        self.control(id, PlaybackCommand::Play);
        id
    }

    fn control(&mut self, id: u32, command: PlaybackCommand) -> PlaybackState {
        self.styles.control_animation(&self.document, id, command, 0.0).unwrap().unwrap()
    }
}

#[test]
fn a_transition_runs_and_then_the_page_rests() {
    let mut page = Page::new(
        "p { width: 0; transition: width 100ms linear } .on { width: 100px }",
        "<p id=t>",
    );
    page.set("t", "class", "on");
    page.frame(1000.0);
    assert_eq!(page.value("t", "width"), "0px");
    assert_eq!(page.frame(1025.0), ["transitionrun width", "transitionstart width"]);
    assert_eq!(page.value("t", "width"), "25px");
    assert_eq!(page.frame(1100.0), ["transitionend width"]);
    assert_eq!(page.value("t", "width"), "100px");
    assert!(!page.styles.is_animating());
    assert_eq!(page.styles.stats().animations, 0);
}

#[test]
fn a_reversed_transition_takes_only_as_long_as_it_ran() {
    let mut page =
        Page::new("p { width: 0; transition: 100ms linear } .on { width: 100px }", "<p id=t>");
    page.set("t", "class", "on");
    page.frame(0.0);
    page.set("t", "class", "");
    page.frame(40.0);
    assert!(page.frame(50.0).contains(&"transitioncancel width".into()));
    assert_eq!(page.value("t", "width"), "30px");
    assert_eq!(page.frame(80.1), ["transitionend width"]);
}

#[test]
fn children_follow_an_inherited_transition_without_starting_their_own() {
    let mut page = Page::new(
        "* { transition: color 100ms linear } .on { color: rgb(200 0 0) }",
        "<p id=t><i id=child>",
    );
    page.set("t", "class", "on");
    page.frame(0.0);
    page.frame(50.0);
    assert_eq!(page.value("child", "color"), "rgb(100, 0, 0)");
    assert_eq!(page.styles.stats().animations, 1);
}

#[test]
fn an_element_enters_from_its_starting_style_and_stays_displayed_while_it_leaves() {
    let css = "p { transition: opacity 100ms linear, display 100ms allow-discrete; @starting-style { opacity: 0 } }
        .off { display: none; opacity: 0 }";
    let mut page = Page::new(css, "<p id=t>");
    page.frame(0.0);
    page.frame(50.0);
    assert_eq!(page.value("t", "opacity"), "0.5");
    page.frame(100.0);
    page.set("t", "class", "off");
    page.frame(200.0);
    page.frame(275.0);
    assert_eq!([page.value("t", "display"), page.value("t", "opacity")], ["block", "0.25"]);
    page.frame(300.0);
    assert_eq!(page.value("t", "display"), "none");
}

#[test]
fn keyframes_iterate_alternate_fill_and_yield_to_important() {
    let css =
        "p { width: 10px; top: 1px !important; animation: grow 100ms linear 2 alternate both }
        @keyframes grow { to { width: 110px; top: 50px } }";
    let mut page = Page::new(css, "<p id=t>");
    assert_eq!(page.frame(0.0), ["animationstart grow"]);
    page.frame(30.0);
    assert_eq!([page.value("t", "width"), page.value("t", "top")], ["40px", "1px"]);
    assert_eq!(page.frame(130.0), ["animationiteration grow"]);
    assert_eq!(page.value("t", "width"), "80px");
    assert_eq!(page.frame(500.0), ["animationend grow"]);
    assert!(!page.styles.is_animating());
}

#[test]
fn hiding_an_ancestor_cancels_an_animation() {
    let mut page = Page::new(
        "p { animation: a 1s infinite } @keyframes a { to { top: 0 } }",
        "<div id=outer><p></div>",
    );
    page.frame(0.0);
    page.frame(10.0);
    page.set("outer", "hidden", "");
    page.update();
    assert_eq!(page.frame(20.0), ["animationcancel a"]);
    assert!(!page.styles.is_animating());
}

#[test]
fn an_animated_custom_property_reaches_the_values_that_use_it() {
    let css = "@property --n { syntax: '<length>'; inherits: false; initial-value: 0px }
        p { width: calc(var(--n) * 2); animation: a 100ms linear -50ms paused } @keyframes a { to { --n: 10px } }";
    assert_eq!(Page::new(css, "<p id=t>").value("t", "width"), "10px");
}

#[test]
fn values_are_interpolated_by_their_type() {
    for (name, ends, middle) in [
        ("width", ["10px", "50%"], "calc(25% + 5px)"),
        ("width", ["10px", "auto"], "auto"),
        ("z-index", ["1", "4"], "3"),
        ("color", ["transparent", "red"], "rgba(255, 0, 0, 0.5)"),
        ("visibility", ["visible", "hidden"], "visible"),
        ("box-shadow", ["none", "2px 2px red"], "rgba(255, 0, 0, 0.5) 1px 1px 0px 0px"),
        ("filter", ["none", "blur(4px) brightness(2)"], "blur(2px) brightness(1.5)"),
        ("transform", ["none", "rotate(720deg) scale(3)"], "rotate(360deg) scale(2, 2)"),
        ("scale", ["none", "2"], "1.5"),
        ("clip-path", ["inset(0)", "inset(10px 20px)"], "inset(5px 10px)"),
        ("grid-template-rows", ["0fr", "1fr"], "0.5fr"),
        ("padding", ["0", "2em"], "16px"),
    ] {
        let mut page = Page::new("", "<p id=t>");
        let id = page.animate(name, ends, "none");
        page.control(id, PlaybackCommand::CurrentTime(50.0));
        assert_eq!(page.value("t", name), middle, "{name}");
    }
}

#[test]
fn unlike_transforms_are_interpolated_as_matrices() {
    let mut page = Page::new("", "<p id=t>");
    let id = page.animate("transform", ["translateX(100%)", "rotate(90deg) scale(3)"], "none");
    page.control(id, PlaybackCommand::CurrentTime(50.0));
    page.update();
    let style = page.styles.style(page.id("t")).unwrap();
    assert!(matches!(style.transform.transform.last(), Some(TransformFunction::Matrix(_))));
    let root = 2f64.sqrt();
    for (found, expected) in
        style.transform_2d(0.0, 0.0).as_coeffs().iter().zip([root, root, -root, root, 0.0, 0.0])
    {
        assert!((found - expected).abs() < 1e-4, "{found} is not {expected}");
    }
    let rvst_style::values::TransformFunction::Translate(shift) = &style.transform.transform[0]
    else {
        panic!("no translation")
    };
    assert_eq!(shift.x.resolve(80.0), 40.0);
}

#[test]
fn script_pauses_reverses_and_finishes() {
    let mut page = Page::new("", "<p id=t>");
    let id = page.animate("top", ["0px", "100px"], "both");
    page.frame(0.0);
    page.frame(60.0);
    assert_eq!(page.control(id, PlaybackCommand::Pause).play_state, PlaybackStatus::Paused);
    page.frame(500.0);
    assert!(!page.styles.is_animating());
    page.control(id, PlaybackCommand::Reverse);
    page.frame(500.0);
    page.frame(510.0);
    assert_eq!(page.value("t", "top"), "50px");
    assert_eq!(page.control(id, PlaybackCommand::Finish).current_time, Some(0.0));
}

#[test]
fn finished_animations_do_not_pile_up() {
    let mut page = Page::new("", "<p id=t>");
    for round in 0..50 {
        page.animate("top", ["0px", "100px"], "forwards");
        page.animate("left", ["0px", "100px"], "none");
        page.frame(f64::from(round) * 200.0);
        page.frame(f64::from(round) * 200.0 + 100.0);
    }
    assert_eq!((page.styles.stats().animations, &*page.value("t", "top")), (1, "100px"));
    page.remove("t");
    page.update();
    assert_eq!(page.styles.stats().animations, 0);
}
