//! Every shorthand, with its longhands in the order that its form expects.

use super::Shorthand;
use super::grid::*;
use super::layers::*;
use super::simple::*;
use super::special::*;

macro_rules! shorthands {
    ($($name:literal $form:ident $longhands:literal;)+) => {
        pub(crate) static SHORTHANDS: &[Shorthand] =
            &[$(Shorthand { name: $name, longhands: $longhands, form: $form }),+];
    };
}

shorthands! {
    "margin" SIDES "margin-top margin-right margin-bottom margin-left";
    "margin-block" PAIR "margin-block-start margin-block-end";
    "margin-inline" PAIR "margin-inline-start margin-inline-end";
    "padding" SIDES "padding-top padding-right padding-bottom padding-left";
    "padding-block" PAIR "padding-block-start padding-block-end";
    "padding-inline" PAIR "padding-inline-start padding-inline-end";
    "scroll-margin" SIDES "scroll-margin-top scroll-margin-right scroll-margin-bottom \
        scroll-margin-left";
    "scroll-margin-block" PAIR "scroll-margin-block-start scroll-margin-block-end";
    "scroll-margin-inline" PAIR "scroll-margin-inline-start scroll-margin-inline-end";
    "scroll-padding" SIDES "scroll-padding-top scroll-padding-right scroll-padding-bottom \
        scroll-padding-left";
    "scroll-padding-block" PAIR "scroll-padding-block-start scroll-padding-block-end";
    "scroll-padding-inline" PAIR "scroll-padding-inline-start scroll-padding-inline-end";
    "inset" SIDES "top right bottom left";
    "inset-block" PAIR "inset-block-start inset-block-end";
    "inset-inline" PAIR "inset-inline-start inset-inline-end";
    "border-width" SIDES "border-top-width border-right-width border-bottom-width \
        border-left-width";
    "border-block-width" PAIR "border-block-start-width border-block-end-width";
    "border-inline-width" PAIR "border-inline-start-width border-inline-end-width";
    "border-style" SIDES "border-top-style border-right-style border-bottom-style \
        border-left-style";
    "border-block-style" PAIR "border-block-start-style border-block-end-style";
    "border-inline-style" PAIR "border-inline-start-style border-inline-end-style";
    "border-color" SIDES "border-top-color border-right-color border-bottom-color \
        border-left-color";
    "border-block-color" PAIR "border-block-start-color border-block-end-color";
    "border-inline-color" PAIR "border-inline-start-color border-inline-end-color";
    "border-top" BORDERS "border-top-width border-top-style border-top-color";
    "border-right" BORDERS "border-right-width border-right-style border-right-color";
    "border-bottom" BORDERS "border-bottom-width border-bottom-style border-bottom-color";
    "border-left" BORDERS "border-left-width border-left-style border-left-color";
    "border-block-start" BORDERS "border-block-start-width border-block-start-style \
        border-block-start-color";
    "border-block-end" BORDERS "border-block-end-width border-block-end-style \
        border-block-end-color";
    "border-inline-start" BORDERS "border-inline-start-width border-inline-start-style \
        border-inline-start-color";
    "border-inline-end" BORDERS "border-inline-end-width border-inline-end-style \
        border-inline-end-color";
    "border-block" BORDERS "border-block-start border-block-end";
    "border-inline" BORDERS "border-inline-start border-inline-end";
    "border-image" BORDER_IMAGE "border-image-source border-image-slice border-image-width \
        border-image-outset border-image-repeat";
    "border" BORDER "border-top border-right border-bottom border-left border-image";
    "columns" COLUMNS "column-width column-count";
    "column-rule" ANY_ORDER "column-rule-width column-rule-style column-rule-color";
    "border-radius" CORNERS "border-top-left-radius border-top-right-radius \
        border-bottom-right-radius border-bottom-left-radius";
    "outline" OUTLINE "outline-style outline-color outline-width";
    "overflow" PAIR "overflow-x overflow-y";
    "overscroll-behavior" PAIR "overscroll-behavior-x overscroll-behavior-y";
    "contain-intrinsic-size" PAIR "contain-intrinsic-width contain-intrinsic-height";
    "container" CONTAINER "container-name container-type";
    "gap" PAIR "row-gap column-gap";
    "place-content" PAIR "align-content justify-content";
    "place-items" PAIR "align-items justify-items";
    "place-self" PAIR "align-self justify-self";
    "flex" FLEX "flex-grow flex-shrink flex-basis";
    "flex-flow" ANY_ORDER "flex-direction flex-wrap";
    "grid-row" LINES "grid-row-start grid-row-end";
    "grid-column" LINES "grid-column-start grid-column-end";
    "grid-area" LINES "grid-row-start grid-column-start grid-row-end grid-column-end";
    "grid-template" TEMPLATE "grid-template-rows grid-template-columns grid-template-areas";
    "grid" GRID "grid-template grid-auto-rows grid-auto-columns grid-auto-flow";
    "font" FONT "font-style font-variant-caps font-weight font-stretch font-size line-height \
        font-family font-variant-numeric font-variant-ligatures font-kerning font-optical-sizing \
        font-feature-settings font-variation-settings font-variant-east-asian \
        font-variant-position font-size-adjust font-variant-alternates font-variant-emoji \
        font-language-override";
    "font-variant" VARIANTS "font-variant-ligatures font-variant-caps font-variant-numeric \
        font-variant-east-asian font-variant-position font-variant-alternates font-variant-emoji";
    "font-synthesis" SYNTHESIS "font-synthesis-weight font-synthesis-style \
        font-synthesis-small-caps";
    "white-space" WHITE_SPACE "white-space-collapse text-wrap-mode";
    "text-wrap" TEXT_WRAP "text-wrap-mode text-wrap-style";
    "text-decoration" DECORATION "text-decoration-line text-decoration-thickness \
        text-decoration-style text-decoration-color";
    "text-emphasis" ANY_ORDER "text-emphasis-style text-emphasis-color";
    "-webkit-text-stroke" ANY_ORDER "-webkit-text-stroke-width -webkit-text-stroke-color";
    "list-style" LIST_STYLE "list-style-position list-style-image list-style-type";
    "background-position" POSITIONS "background-position-x background-position-y";
    "background" BACKGROUND "background-position background-size background-origin \
        background-clip background-image background-repeat background-attachment \
        background-color";
    "mask-position" POSITIONS "mask-position-x mask-position-y";
    "mask" MASK "mask-position mask-size mask-origin mask-clip mask-image mask-repeat \
        mask-composite mask-mode";
    "transition" TRANSITION "transition-duration transition-timing-function transition-delay \
        transition-behavior transition-property";
    "animation-range" RANGES "animation-range-start animation-range-end";
    "animation" ANIMATION "animation-duration animation-timing-function animation-delay \
        animation-iteration-count animation-direction animation-fill-mode animation-play-state \
        animation-name animation-timeline animation-range";
    "scroll-timeline" NAMED_TIMELINE "scroll-timeline-name scroll-timeline-axis";
    "view-timeline" NAMED_TIMELINE "view-timeline-name view-timeline-axis view-timeline-inset";
    "position-try" POSITION_TRY "position-try-order position-try-fallbacks";
    "offset" OFFSET "offset-position offset-path offset-distance offset-rotate offset-anchor";
    "text-box" TEXT_BOX "text-box-trim text-box-edge";
    "marker" SAME "marker-start marker-mid marker-end";
    "all" KEYWORDS_ONLY "*";
}
