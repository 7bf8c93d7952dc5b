//! Draws a display list to a texture on the GPU.
