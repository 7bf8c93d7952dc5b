//! Headless sessions for Rust tests, and the executable of packaged apps.
