//! What each fuzz target does with its input. None may panic or hang, whatever that is.

// By path, since the crates around them would bring renderers and a window into each fuzzing build.
#[path = "../../crates/rvst-runtime/src/bundle/archive.rs"]
pub mod archive;
#[path = "../../crates/rvst-terminal/src/input/mod.rs"]
pub mod terminal_input;

#[path = "../../crates/rvst-bytecode/tests/it/compare.rs"]
mod compare;
#[path = "../../crates/rvst-bytecode/tests/it/programs.rs"]
mod programs;

use std::cell::RefCell;

use rvst_core::{NodeId, Viewport};
use rvst_layout::{Layout, StyleFonts};
use rvst_style::StyleEngine;
use rvst_text::TextSystem;
use rvst_tree::{Builder, Document};

/// Ends one flush of ops.
const FLUSH: u8 = 0xff;
const BODY: &str = "<div id=a class=a>One <b class=b>two</b><p class=b>three<p>four</div>\
    <ul><li>five</ul><table><tr><td class=a>six<td></table><svg><rect class=b /></svg>";

thread_local! {
    static TEXT: RefCell<TextSystem> = RefCell::new(TextSystem::without_system_fonts());
}

#[derive(Default)]
struct Page {
    document: Document,
    styles: StyleEngine,
    layout: Layout,
}

impl Page {
    fn new(sheet: &str) -> Self {
        let mut page = Self::default();
        let markup = format!("<!doctype html><style>{sheet}</style>{BODY}");
        Builder::new(&mut page.document).load(&markup).expect("a small page loads");
        page.update();
        page
    }

    fn update(&mut self) {
        let Self { document, styles, layout } = self;
        let (journal, viewport) = (document.take_journal(), Viewport::default());
        TEXT.with_borrow_mut(|text| {
            let restyled = styles.update(document, &journal, &viewport, &mut StyleFonts(text));
            layout.note(document, styles, &journal, &restyled);
            layout.update(document, styles, &viewport, text);
        });
    }
}

/// Op buffers, one byte to a word, applied to a small page with a frame after each.
pub fn ops(input: &[u8]) {
    let mut page = Page::new(".a { display: flex } .b { float: left } :has(> p) { top: 0 }");
    for flush in input.split(|&byte| byte == FLUSH) {
        let words: Vec<u32> = flush.iter().copied().map(u32::from).collect();
        // A refusal is a right answer, and the page must stay usable after it.
        let _ = page.document.apply_buffer(&words, "aslot é😀classtyle display:grid b td");
        page.update();
        let count = page.document.node_count();
        assert!(page.document.subtree(NodeId::DOCUMENT).take(count + 1).count() <= count);
    }
}

/// A sheet: its rules, values and `var()` substitution, through to layout.
pub fn css(input: &[u8]) {
    Page::new(&String::from_utf8_lossy(input));
}

/// The payload of a packaged app. What opens must hold the same files when it is written again.
pub fn package(input: &[u8]) {
    // An archive borrows for good, so each input is leaked; the inputs are small.
    let open = |bytes: Vec<u8>| archive::Archive::open(bytes.leak());
    let files = |archive: archive::Archive| {
        let file = |name: &str| Some((name.to_owned(), archive.get(name)?.to_vec()));
        archive.names().map(file).collect::<Option<_>>().expect("each name has a file")
    };
    if let Ok(first) = open(input.to_vec()).map(files) {
        assert_eq!(open(archive::write(&first)).map(files), Ok(first));
    }
}

/// What a terminal sends. It must mean the same however it is cut into reads.
pub fn terminal(input: &[u8]) {
    let decode = |size: usize| {
        let mut decoder = terminal_input::Decoder::default();
        let mut events: Vec<_> = input.chunks(size).flat_map(|read| decoder.feed(read)).collect();
        events.extend(decoder.flush());
        events
    };
    assert_eq!(decode(1), decode(usize::MAX));
}

/// A program, with a byte for each choice in writing it. It must log the same once it is shortened.
pub fn bytecode(input: &[u8]) {
    // A longer one can nest deeper than QuickJS compiles.
    let mut choices = input.iter().take(256);
    let mut choose = |count: usize| choices.next().map_or(0, |&byte| usize::from(byte) % count);
    compare::same_log(&programs::program(&mut choose));
}

/// Gives libFuzzer's signal handler a stack of its own, so that it can save an input that overflows
/// the thread's. Without a sanitizer nothing else does, and the process would end with no word.
pub fn report_stack_overflows() {
    #[cfg(unix)]
    #[allow(unsafe_code, reason = "the standard library has no call for it")]
    {
        let room = vec![0u8; 1 << 20].leak();
        let stack =
            libc::stack_t { ss_sp: room.as_mut_ptr().cast(), ss_flags: 0, ss_size: room.len() };
        // SAFETY: the room is never freed.
        unsafe { libc::sigaltstack(&stack, std::ptr::null_mut()) };
    }
}
