//! Style sheets, selector matching, the cascade, computed values and animation.
