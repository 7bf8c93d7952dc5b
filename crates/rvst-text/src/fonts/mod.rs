//! Finds font files: those of `@font-face`, the app's own, the system's and the bundled ones.

mod bundled;
mod installed;
mod source;
mod web;

use std::rc::Rc;

pub(crate) use installed::Installed;
pub(crate) use source::Source;
pub use source::{FontError, FontFile};
pub(crate) use web::WebFaces;
pub use web::{FaceDescriptors, FaceId, FaceStatus};

/// A file that matched a request, and what is said about it.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub source: Rc<Source>,
    pub descriptors: Rc<FaceDescriptors>,
}
