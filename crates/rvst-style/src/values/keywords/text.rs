//! Keywords of fonts, text and lists.

keywords! {
    Direction { Ltr = "ltr", Rtl = "rtl" }
    WritingMode {
        HorizontalTb = "horizontal-tb", VerticalRl = "vertical-rl", VerticalLr = "vertical-lr",
        SidewaysRl = "sideways-rl", SidewaysLr = "sideways-lr",
    }
    TextOrientation { Mixed = "mixed", Upright = "upright", Sideways = "sideways" }
    TextCombine { None = "none", All = "all" }
    EmphasisShape {
        Dot = "dot", Circle = "circle", DoubleCircle = "double-circle", Triangle = "triangle",
        Sesame = "sesame",
    }
    TextJustify {
        Auto = "auto", None = "none", InterWord = "inter-word", InterCharacter = "inter-character",
    }
    RubyPosition { Over = "over", Under = "under" }
    TextBoxTrim { None = "none", Start = "trim-start", End = "trim-end", Both = "trim-both" }
    TextEdge { Text = "text", Cap = "cap", Ex = "ex", Alphabetic = "alphabetic" }
    UnicodeBidi {
        Normal = "normal", Embed = "embed", Isolate = "isolate", BidiOverride = "bidi-override",
        IsolateOverride = "isolate-override", Plaintext = "plaintext",
    }
    GenericFamily {
        Serif = "serif", SansSerif = "sans-serif", Monospace = "monospace", Cursive = "cursive",
        Fantasy = "fantasy", SystemUi = "system-ui", UiSerif = "ui-serif",
        UiSansSerif = "ui-sans-serif", UiMonospace = "ui-monospace", UiRounded = "ui-rounded",
        Math = "math", Emoji = "emoji",
    }
    FontKerning { Auto = "auto", Normal = "normal", None = "none" }
    Alternate {
        Stylistic = "stylistic", Styleset = "styleset", CharacterVariant = "character-variant",
        Swash = "swash", Ornaments = "ornaments", Annotation = "annotation",
    }
    FontVariantEmoji { Normal = "normal", Text = "text", Emoji = "emoji", Unicode = "unicode" }
    CaretShape { Auto = "auto", Bar = "bar", Block = "block", Underscore = "underscore" }
    CaretAnimation { Auto = "auto", Manual = "manual" }
    FontVariantCaps {
        Normal = "normal", SmallCaps = "small-caps", AllSmallCaps = "all-small-caps",
        PetiteCaps = "petite-caps", AllPetiteCaps = "all-petite-caps", Unicase = "unicase",
        TitlingCaps = "titling-caps",
    }
    FontVariantPosition { Normal = "normal", Sub = "sub", Super = "super" }
    FontMetric {
        ExHeight = "ex-height", CapHeight = "cap-height", ChWidth = "ch-width", IcWidth = "ic-width",
        IcHeight = "ic-height",
    }
    UnderlinePosition { Auto = "auto", Under = "under" }
    TextAlign {
        Start = "start", End = "end", Left = "left", Right = "right", Center = "center",
        Justify = "justify", WebkitLeft = "-webkit-left", WebkitRight = "-webkit-right",
        WebkitCenter = "-webkit-center",
    }
    TextAlignLast {
        Auto = "auto", Start = "start", End = "end", Left = "left", Right = "right",
        Center = "center", Justify = "justify",
    }
    TextTransform {
        None = "none", Capitalize = "capitalize", Uppercase = "uppercase", Lowercase = "lowercase",
    }
    WhiteSpaceCollapse {
        Collapse = "collapse", Preserve = "preserve", PreserveBreaks = "preserve-breaks",
        BreakSpaces = "break-spaces",
    }
    TextWrapMode { Wrap = "wrap", NoWrap = "nowrap" }
    TextWrapStyle { Auto = "auto", Balance = "balance", Pretty = "pretty", Stable = "stable" }
    WordBreak {
        Normal = "normal", BreakAll = "break-all", KeepAll = "keep-all", BreakWord = "break-word",
    }
    OverflowWrap { Normal = "normal", BreakWord = "break-word", Anywhere = "anywhere" }
    LineBreak {
        Auto = "auto", Loose = "loose", Normal = "normal", Strict = "strict", Anywhere = "anywhere",
    }
    Hyphens { Manual = "manual", None = "none", Auto = "auto" }
    TextSecurity { None = "none", Disc = "disc", Circle = "circle", Square = "square" }
    VerticalKeyword {
        Baseline = "baseline", Sub = "sub", Super = "super", TextTop = "text-top",
        TextBottom = "text-bottom", Middle = "middle", Top = "top", Bottom = "bottom",
    }
    DecorationStyle {
        Solid = "solid", Double = "double", Dotted = "dotted", Dashed = "dashed", Wavy = "wavy",
    }
    ListStylePosition { Outside = "outside", Inside = "inside" }
    CounterStyle {
        Disc = "disc", Circle = "circle", Square = "square", Decimal = "decimal",
        DisclosureOpen = "disclosure-open", DisclosureClosed = "disclosure-closed",
    }
}

keyword_sets! {
    DecorationLine or "none" {
        UNDERLINE = 0 "underline", OVERLINE = 1 "overline", LINE_THROUGH = 2 "line-through",
    }
    EmphasisPosition or "auto" {
        OVER = 0 "over", UNDER = 1 "under", RIGHT = 2 "right", LEFT = 3 "left",
    }
    NumericVariants or "normal" {
        LINING_NUMS = 0 "lining-nums", OLDSTYLE_NUMS = 1 "oldstyle-nums",
        PROPORTIONAL_NUMS = 2 "proportional-nums", TABULAR_NUMS = 3 "tabular-nums",
        DIAGONAL_FRACTIONS = 4 "diagonal-fractions", STACKED_FRACTIONS = 5 "stacked-fractions",
        ORDINAL = 6 "ordinal", SLASHED_ZERO = 7 "slashed-zero",
    }
    [LINING_NUMS OLDSTYLE_NUMS]
    [PROPORTIONAL_NUMS TABULAR_NUMS]
    [DIAGONAL_FRACTIONS STACKED_FRACTIONS]
    EastAsianVariants or "normal" {
        JIS78 = 0 "jis78", JIS83 = 1 "jis83", JIS90 = 2 "jis90", JIS04 = 3 "jis04",
        SIMPLIFIED = 4 "simplified", TRADITIONAL = 5 "traditional", FULL_WIDTH = 6 "full-width",
        PROPORTIONAL_WIDTH = 7 "proportional-width", RUBY = 8 "ruby",
    }
    [JIS78 JIS83 JIS90 JIS04 SIMPLIFIED TRADITIONAL]
    [FULL_WIDTH PROPORTIONAL_WIDTH]
    Ligatures or "normal" {
        NONE = 0 "none", COMMON_LIGATURES = 1 "common-ligatures",
        NO_COMMON_LIGATURES = 2 "no-common-ligatures",
        DISCRETIONARY_LIGATURES = 3 "discretionary-ligatures",
        NO_DISCRETIONARY_LIGATURES = 4 "no-discretionary-ligatures",
        HISTORICAL_LIGATURES = 5 "historical-ligatures",
        NO_HISTORICAL_LIGATURES = 6 "no-historical-ligatures", CONTEXTUAL = 7 "contextual",
        NO_CONTEXTUAL = 8 "no-contextual",
    }
    [NONE COMMON_LIGATURES NO_COMMON_LIGATURES]
    [NONE DISCRETIONARY_LIGATURES NO_DISCRETIONARY_LIGATURES]
    [NONE HISTORICAL_LIGATURES NO_HISTORICAL_LIGATURES]
    [NONE CONTEXTUAL NO_CONTEXTUAL]
}
