//! The steps of a view transition that the engine takes.

use crate::service::service;

service! {
    /// Captures the page around a change. A step answers false if two elements have one name.
    ViewTransitions {
        /// Takes the pictures from before, and holds the frame on screen until the next step.
        numbers capture_old() -> bool;
        /// Makes the pseudo-elements, whose animations then start.
        numbers capture_new() -> bool;
        /// Shows the page as it is again.
        json end() -> ();
    }
}
