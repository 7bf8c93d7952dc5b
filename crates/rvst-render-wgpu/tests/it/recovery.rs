//! After a panic in a pass, the engine makes the frame that it would have made without one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rvst_core::{NodeId, Point, Resource, ResourceError, Resources};
use rvst_render_cpu::{Pixmap, screenshot};
use rvst_style::{SheetEdit, SheetOwner};
use rvst_tree::Builder;

use crate::differing;
use crate::random_page::RandomPage;

/// A local sheet, which is read in the middle of the style pass, and may panic the first time.
struct Sheet(AtomicBool);

impl Resources for Sheet {
    fn is_local(&self, _: &str) -> bool {
        true
    }

    fn read(&self, _: &str) -> Result<Resource, ResourceError> {
        assert!(!self.0.swap(false, Ordering::Relaxed), "a fault");
        Ok(Resource {
            bytes: b"p { color: navy }".to_vec().into(),
            content_type: "text/css".into(),
        })
    }
}

/// The frame after some edits, on a page that script has scrolled and given a sheet.
fn last_frame(seed: u64, panics: bool) -> Pixmap {
    let mut page = RandomPage::new(seed);
    page.engine.styles.set_resources(Arc::new(Sheet(panics.into())));
    let rules = vec!["html { height: 900px; overflow-anchor: none } b { background: lime }".into()];
    let (styles, document) = (&mut page.engine.styles, &page.engine.document);
    styles.edit_sheet(document, SheetOwner::Constructed(1), SheetEdit::Replace(rules));
    styles.adopt_sheets(document, NodeId::DOCUMENT, vec![1]);
    page.engine.frame();
    let viewport = page.engine.layout.tree().box_of(NodeId::DOCUMENT).unwrap();
    page.engine.layout.scroll_to(viewport, Point::new(0.0, 10.0));

    (0..8).for_each(|_| page.edit());
    let markup = "<link rel=stylesheet href=sheet.css><b style='position: fixed; top: 0'>new</b>";
    let body = page.engine.document.body().unwrap();
    Builder::new(&mut page.engine.document).insert_html(body, None, markup).unwrap();
    assert_eq!(catch_unwind(AssertUnwindSafe(|| page.engine.frame())).is_err(), panics);
    if panics {
        page.engine.recover();
    }
    page.engine.frame();
    (0..4).for_each(|_| page.edit());
    screenshot(&page.engine.frame())
}

#[test]
fn a_panic_in_a_pass_leaves_no_trace() {
    for seed in 0..12 {
        let (recovered, undisturbed) = (last_frame(seed, true), last_frame(seed, false));
        assert_eq!(differing(&recovered, &undisturbed, 0), 0, "seed {seed}");
    }
}
