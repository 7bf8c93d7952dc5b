//! Keywords that shape boxes.

keywords! {
    Display {
        None = "none", Contents = "contents", Block = "block", FlowRoot = "flow-root",
        Inline = "inline", InlineBlock = "inline-block", Flex = "flex", InlineFlex = "inline-flex",
        Grid = "grid", InlineGrid = "inline-grid", ListItem = "list-item", Table = "table",
        InlineTable = "inline-table", TableRowGroup = "table-row-group",
        TableHeaderGroup = "table-header-group", TableFooterGroup = "table-footer-group",
        TableRow = "table-row", TableCell = "table-cell", TableColumnGroup = "table-column-group",
        TableColumn = "table-column", TableCaption = "table-caption", WebkitBox = "-webkit-box",
        WebkitInlineBox = "-webkit-inline-box",
        Ruby = "ruby", RubyText = "ruby-text", FlowRootListItem = "flow-root list-item",
        InlineListItem = "inline list-item", InlineBlockListItem = "inline flow-root list-item",
    }
    Position {
        Static = "static", Relative = "relative", Absolute = "absolute", Fixed = "fixed",
        Sticky = "sticky",
    }
    Float {
        None = "none", Left = "left", Right = "right", InlineStart = "inline-start",
        InlineEnd = "inline-end",
    }
    Clear {
        None = "none", Left = "left", Right = "right", Both = "both", InlineStart = "inline-start",
        InlineEnd = "inline-end",
    }
    ColumnSpan { None = "none", All = "all" }
    ColumnWrap { Auto = "auto", NoWrap = "nowrap", Wrap = "wrap" }
    ColumnFill { Balance = "balance", Auto = "auto" }
    Break {
        Auto = "auto", Avoid = "avoid", AvoidColumn = "avoid-column", AvoidPage = "avoid-page",
        Column = "column", Page = "page", Left = "left", Right = "right", Recto = "recto",
        Verso = "verso",
    }
    BreakInside {
        Auto = "auto", Avoid = "avoid", AvoidColumn = "avoid-column", AvoidPage = "avoid-page",
    }
    BoxSizing { ContentBox = "content-box", BorderBox = "border-box" }
    Overflow {
        Visible = "visible", Hidden = "hidden", Clip = "clip", Scroll = "scroll", Auto = "auto",
    }
    Visibility { Visible = "visible", Hidden = "hidden", Collapse = "collapse" }
    ContentVisibility { Visible = "visible", Auto = "auto", Hidden = "hidden" }
    ContainerType { Normal = "normal", Size = "size", InlineSize = "inline-size" }
    BoxOrient { Horizontal = "horizontal", Vertical = "vertical" }
    FlexDirection {
        Row = "row", RowReverse = "row-reverse", Column = "column",
        ColumnReverse = "column-reverse",
    }
    FlexWrap { NoWrap = "nowrap", Wrap = "wrap", WrapReverse = "wrap-reverse" }
    AlignKeyword {
        Auto = "auto", Normal = "normal", Stretch = "stretch", Baseline = "baseline",
        LastBaseline = "last baseline", Center = "center", Start = "start", End = "end",
        SelfStart = "self-start", SelfEnd = "self-end", FlexStart = "flex-start",
        FlexEnd = "flex-end", Left = "left", Right = "right", SpaceBetween = "space-between",
        SpaceAround = "space-around", SpaceEvenly = "space-evenly",
        AnchorCenter = "anchor-center",
    }
    AnchorSide {
        Inside = "inside", Outside = "outside", Top = "top", Right = "right", Bottom = "bottom",
        Left = "left", Start = "start", End = "end", SelfStart = "self-start", SelfEnd = "self-end",
        Center = "center",
    }
    AnchorSize {
        Width = "width", Height = "height", Block = "block", Inline = "inline",
        SelfBlock = "self-block", SelfInline = "self-inline",
    }
    TryTactic {
        Block = "flip-block", Inline = "flip-inline", Start = "flip-start", X = "flip-x",
        Y = "flip-y",
    }
    TryOrder {
        Normal = "normal", Width = "most-width", Height = "most-height",
        BlockSize = "most-block-size", InlineSize = "most-inline-size",
    }
    InterpolateSize { NumericOnly = "numeric-only", AllowKeywords = "allow-keywords" }
    ScrollAxis { Block = "block", Inline = "inline", X = "x", Y = "y" }
    Scroller { Nearest = "nearest", Root = "root", Own = "self" }
    TimelineRange {
        Cover = "cover", Contain = "contain", Entry = "entry", Exit = "exit",
        EntryCrossing = "entry-crossing", ExitCrossing = "exit-crossing",
    }
    TableLayout { Auto = "auto", Fixed = "fixed" }
    BorderCollapse { Separate = "separate", Collapse = "collapse" }
    CaptionSide { Top = "top", Bottom = "bottom" }
    EmptyCells { Show = "show", Hide = "hide" }
    ObjectFit {
        Fill = "fill", Contain = "contain", Cover = "cover", None = "none",
        ScaleDown = "scale-down",
    }
    FieldSizing { Fixed = "fixed", Content = "content" }
    BoxDecorationBreak { Slice = "slice", Clone = "clone" }
}

keyword_sets! {
    PositionVisibility or "always" {
        ANCHORS_VISIBLE = 0 "anchors-visible", NO_OVERFLOW = 1 "no-overflow",
    }
    Contain or "none" {
        SIZE = 0 "size", INLINE_SIZE = 1 "inline-size", LAYOUT = 2 "layout", STYLE = 3 "style",
        PAINT = 4 "paint",
    }
    [SIZE INLINE_SIZE]
}
