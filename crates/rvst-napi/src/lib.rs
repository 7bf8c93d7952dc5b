//! The Node addon: converts and forwards.
