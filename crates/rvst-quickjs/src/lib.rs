//! The embedded script host.
