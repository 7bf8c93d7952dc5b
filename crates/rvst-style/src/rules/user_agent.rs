//! The default sheets, which are indexed once for all of a thread's documents and SVG pictures.

use std::cell::RefCell;
use std::rc::Rc;

use rvst_core::{Medium, Viewport};

use super::Index;
use super::sheet_cache::SheetCache;
use crate::sheet::{Sheet, Source};

const DEFAULT_SHEET: &str =
    concat!(include_str!("../sheets/default.css"), include_str!("../sheets/controls.css"));
const TERMINAL_SHEET: &str = include_str!("../sheets/terminal.css");

thread_local! {
    /// The last index, and whether it is a terminal's.
    static LAST: RefCell<Option<(Rc<Index>, bool)>> = const { RefCell::new(None) };
}

pub(super) fn index(viewport: &Viewport) -> Rc<Index> {
    let is_terminal = Medium::is_terminal();
    let build = || {
        let parse = |text| Sheet::parse(Source::new(text, &"about:default.css".into()));
        let own = is_terminal.then_some(TERMINAL_SHEET);
        let sheets: Vec<_> = [DEFAULT_SHEET].into_iter().chain(own).map(parse).collect();
        (Rc::new(Index::build(&sheets, viewport, &mut SheetCache::default())), is_terminal)
    };
    LAST.with_borrow_mut(|last| {
        last.take_if(|last| last.1 != is_terminal || !last.0.suits(viewport));
        last.get_or_insert_with(build).0.clone()
    })
}
