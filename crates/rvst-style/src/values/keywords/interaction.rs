//! Keywords of input, scrolling and motion.

keywords! {
    Cursor {
        Auto = "auto", Default = "default", None = "none", ContextMenu = "context-menu",
        Help = "help", Pointer = "pointer", Progress = "progress", Wait = "wait", Cell = "cell",
        Crosshair = "crosshair", Text = "text", VerticalText = "vertical-text", Alias = "alias",
        Copy = "copy", Move = "move", NoDrop = "no-drop", NotAllowed = "not-allowed", Grab = "grab",
        Grabbing = "grabbing", EResize = "e-resize", NResize = "n-resize", NeResize = "ne-resize",
        NwResize = "nw-resize", SResize = "s-resize", SeResize = "se-resize",
        SwResize = "sw-resize", WResize = "w-resize", EwResize = "ew-resize",
        NsResize = "ns-resize", NeswResize = "nesw-resize", NwseResize = "nwse-resize",
        ColResize = "col-resize", RowResize = "row-resize", AllScroll = "all-scroll",
        ZoomIn = "zoom-in", ZoomOut = "zoom-out",
    }
    PointerEvents {
        Auto = "auto", None = "none", All = "all", Visible = "visible",
        VisiblePainted = "visiblepainted", VisibleFill = "visiblefill",
        VisibleStroke = "visiblestroke", Painted = "painted", Fill = "fill", Stroke = "stroke",
        BoundingBox = "bounding-box",
    }
    UserSelect { Auto = "auto", None = "none", Text = "text", All = "all" }
    Interactivity { Auto = "auto", Inert = "inert" }
    Appearance {
        None = "none", Auto = "auto", Button = "button", Textfield = "textfield",
        Searchfield = "searchfield", Textarea = "textarea", Checkbox = "checkbox", Radio = "radio",
        Menulist = "menulist", MenulistButton = "menulist-button", Listbox = "listbox",
        Meter = "meter", ProgressBar = "progress-bar",
    }
    Resize {
        None = "none", Both = "both", Horizontal = "horizontal", Vertical = "vertical",
        Block = "block", Inline = "inline",
    }
    AutoOrNone { Auto = "auto", None = "none" }
    ScrollBehavior { Auto = "auto", Smooth = "smooth" }
    Overscroll { Auto = "auto", Contain = "contain", None = "none" }
    ScrollbarWidth { Auto = "auto", Thin = "thin", None = "none" }
    ScrollbarGutter { Auto = "auto", Stable = "stable", StableBothEdges = "stable both-edges" }
    SnapAlign { None = "none", Start = "start", End = "end", Center = "center" }
    SnapStop { Normal = "normal", Always = "always" }
    AppRegion { None = "none", Drag = "drag", NoDrag = "no-drag" }
    StepPosition {
        JumpStart = "jump-start", JumpEnd = "jump-end", JumpNone = "jump-none",
        JumpBoth = "jump-both",
    }
    PlaybackDirection {
        Normal = "normal", Reverse = "reverse", Alternate = "alternate",
        AlternateReverse = "alternate-reverse",
    }
    FillMode { None = "none", Forwards = "forwards", Backwards = "backwards", Both = "both" }
    PlayState { Running = "running", Paused = "paused" }
    Composite { Replace = "replace", Add = "add", Accumulate = "accumulate" }
    TransitionBehavior { Normal = "normal", AllowDiscrete = "allow-discrete" }
}

keyword_sets! {
    TouchAction or "auto" {
        NONE = 0 "none", PAN_X = 1 "pan-x", PAN_LEFT = 2 "pan-left", PAN_RIGHT = 3 "pan-right",
        PAN_Y = 4 "pan-y", PAN_UP = 5 "pan-up", PAN_DOWN = 6 "pan-down",
        PINCH_ZOOM = 7 "pinch-zoom", MANIPULATION = 8 "manipulation",
    }
    [NONE MANIPULATION PAN_X PAN_LEFT PAN_RIGHT]
    [NONE MANIPULATION PAN_Y PAN_UP PAN_DOWN]
    [NONE MANIPULATION PINCH_ZOOM]
    SnapType or "none" {
        X = 0 "x", Y = 1 "y", BLOCK = 2 "block", INLINE = 3 "inline", BOTH = 4 "both",
        MANDATORY = 5 "mandatory", PROXIMITY = 6 "proximity",
    }
    [X Y BLOCK INLINE BOTH]
    [MANDATORY PROXIMITY]
}
