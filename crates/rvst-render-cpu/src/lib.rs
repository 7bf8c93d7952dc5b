//! Draws a display list to pixels on the CPU.
