//! Keywords of painting and SVG.

keywords! {
    BorderStyle {
        None = "none", Hidden = "hidden", Solid = "solid", Dashed = "dashed", Dotted = "dotted",
        Double = "double", Groove = "groove", Ridge = "ridge", Inset = "inset", Outset = "outset",
        Single = "single", Rounded = "rounded", Heavy = "heavy", Classic = "classic",
    }
    OutlineStyle {
        None = "none", Auto = "auto", Solid = "solid", Dashed = "dashed", Dotted = "dotted",
        Double = "double", Groove = "groove", Ridge = "ridge", Inset = "inset", Outset = "outset",
    }
    BoxArea {
        BorderBox = "border-box", PaddingBox = "padding-box", ContentBox = "content-box",
        MarginBox = "margin-box", FillBox = "fill-box", StrokeBox = "stroke-box",
        ViewBox = "view-box", Text = "text", NoClip = "no-clip",
    }
    Repeat { Repeat = "repeat", NoRepeat = "no-repeat", Space = "space", Round = "round" }
    BorderRepeat { Stretch = "stretch", Repeat = "repeat", Round = "round", Space = "space" }
    Attachment { Scroll = "scroll", Fixed = "fixed", Local = "local" }
    BlendMode {
        Normal = "normal", Multiply = "multiply", Screen = "screen", Overlay = "overlay",
        Darken = "darken", Lighten = "lighten", ColorDodge = "color-dodge",
        ColorBurn = "color-burn", HardLight = "hard-light", SoftLight = "soft-light",
        Difference = "difference", Exclusion = "exclusion", Hue = "hue", Saturation = "saturation",
        Color = "color", Luminosity = "luminosity", PlusLighter = "plus-lighter",
    }
    Isolation { Auto = "auto", Isolate = "isolate" }
    MaskMode { MatchSource = "match-source", Alpha = "alpha", Luminance = "luminance" }
    MaskComposite {
        Add = "add", Subtract = "subtract", Intersect = "intersect", Exclude = "exclude",
    }
    MaskType { Luminance = "luminance", Alpha = "alpha" }
    RadialExtent {
        ClosestSide = "closest-side", ClosestCorner = "closest-corner",
        FarthestSide = "farthest-side", FarthestCorner = "farthest-corner",
    }
    ImageRendering {
        Auto = "auto", Smooth = "smooth", CrispEdges = "crisp-edges", Pixelated = "pixelated",
        WebkitOptimizeContrast = "-webkit-optimize-contrast",
    }
    BackfaceVisibility { Visible = "visible", Hidden = "hidden" }
    TransformStyle { Flat = "flat", Preserve3d = "preserve-3d" }
    FillRule { NonZero = "nonzero", EvenOdd = "evenodd" }
    LineCap { Butt = "butt", Round = "round", Square = "square" }
    LineJoin { Miter = "miter", Round = "round", Bevel = "bevel" }
    TextAnchor { Start = "start", Middle = "middle", End = "end" }
    VectorEffect { None = "none", NonScalingStroke = "non-scaling-stroke" }
    ShapeRendering {
        Auto = "auto", OptimizeSpeed = "optimizespeed", CrispEdges = "crispedges",
        GeometricPrecision = "geometricprecision",
    }
    ColorInterpolation { Auto = "auto", Srgb = "srgb", LinearRgb = "linearrgb" }
    PaintPart { Fill = "fill", Stroke = "stroke", Markers = "markers" }
    Baseline {
        Auto = "auto", Baseline = "baseline", Alphabetic = "alphabetic",
        Ideographic = "ideographic", Middle = "middle", Central = "central",
        Mathematical = "mathematical", Hanging = "hanging", TextBeforeEdge = "text-before-edge",
        TextAfterEdge = "text-after-edge", TextTop = "text-top", TextBottom = "text-bottom",
    }
}
