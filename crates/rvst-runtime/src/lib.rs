//! A running app apart from its script engine: its files, its window and its harness.
