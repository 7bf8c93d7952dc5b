//! An app's own commands, beside its windows and its worker.

use std::sync::{Barrier, Mutex};

use rvst_shell::{App, HeadlessSession, Target, ascii};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Debug, thiserror::Error)]
#[error("there is no note {0}")]
struct NoSuchNote(usize);

#[derive(Deserialize)]
struct Edit {
    index: usize,
    text: String,
}

#[derive(Serialize)]
struct Replaced {
    old: String,
}

fn session() -> HeadlessSession {
    let (notes, meeting) = (Mutex::new(vec!["milk".to_owned()]), Barrier::new(2));
    App::new(super::built("tests/apps/realms"))
        .command("greet", |name: String| Ok::<_, NoSuchNote>(format!("Hello, {name}")))
        .command("edit", move |Edit { index, text }| {
            let mut notes = notes.lock().unwrap();
            let note = notes.get_mut(index).ok_or(NoSuchNote(index))?;
            Ok::<_, NoSuchNote>(Replaced { old: std::mem::replace(note, text) })
        })
        .command("meet", move |()| Ok::<_, NoSuchNote>(meeting.wait().is_leader()))
        .command("fail", |()| -> Result<(), NoSuchNote> { panic!("out of luck") })
        .headless(600, 400)
        .unwrap()
}

fn invoke(session: &mut HeadlessSession, args: &str) -> Value {
    session.eval(&format!("__rvst.invoke({args}).catch((e) => [e.code, e.message])")).unwrap()
}

#[test]
fn two_windows_a_worker_and_a_command_work_together() {
    let mut session = session();
    session.click(Target::role("button", "Greet")).unwrap();
    session.advance(Default::default()).unwrap();
    assert!(ascii::tree(&session.snapshot()).contains("Hello, Sum 5050"));

    session.click(Target::role("button", "Settings")).unwrap();
    let windows = session.windows().unwrap();
    let titles: Vec<_> = windows.iter().map(|window| window.title.as_str()).collect();
    assert_eq!(titles, ["Hello, Sum 5050", "Settings"]);
    session.use_window(windows[1].id).unwrap();
    assert_eq!(invoke(&mut session, "'greet', 'settings'"), "Hello, settings");
    session.click(Target::role("button", "Say hello")).unwrap();
    session.use_window(windows[0].id).unwrap();
    assert_eq!(session.eval("document.title").unwrap(), "Hello from settings");
    assert_eq!(session.take_errors(), [""; 0]);
}

#[test]
fn errors_and_panics_reject_and_the_app_goes_on() {
    let mut session = session();
    let mut call = |args| invoke(&mut session, args);
    assert_eq!(call("'fail'"), json!(["EPANIC", "fail panicked: out of luck"]));
    assert_eq!(call("'edit', { index: 3, text: '' }"), json!(["ECOMMAND", "there is no note 3"]));
    let wrong = json!(["EINVAL", "wrong arguments for edit: missing field `text`"]);
    assert_eq!(call("'edit', { index: 0 }"), wrong);
    assert_eq!(call("'absent'"), json!(["ENOSYS", "the app has no command named absent"]));
    assert_eq!(call("'edit', { index: 0, text: 'tea' }"), json!({ "old": "milk" }));
}

#[test]
fn a_command_that_blocks_holds_up_neither_script_nor_another() {
    let both = "Promise.all([1, 2].map(() => __rvst.invoke('meet'))).then((all) => all.sort())";
    assert_eq!(session().eval(both).unwrap(), json!([false, true]));
}
