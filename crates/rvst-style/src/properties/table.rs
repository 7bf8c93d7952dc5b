//! Every longhand property, once: `name: type = initial value, damage of a change, grammar`.
//!
//! A field `a_b` is the property `a-b`, and `webkit_a` is `-webkit-a`. A property or a value that
//! nothing acts on belongs in `support.rs` too; `tests/it/support.rs` checks that.

use std::rc::Rc;

use super::{CustomProperties, Damage, InheritedFlags};
use crate::grammar::*;
use crate::syntax::Input;
use crate::values::AutoOr::{Auto, Value as Is};
use crate::values::*;

fn same<T: PartialEq>(first: &Rc<T>, second: &Rc<T>) -> bool {
    Rc::ptr_eq(first, second) || first == second
}

fn one<T>(value: T) -> List<T> {
    Rc::new([value])
}

fn none<T>() -> List<T> {
    Rc::new([])
}

fn sides<T: Clone>(value: T) -> [T; 4] {
    std::array::from_fn(|_| value.clone())
}

fn px(length: f32) -> LengthPercentage {
    LengthPercentage::Length(length)
}

fn percent(fraction: f32) -> LengthPercentage {
    LengthPercentage::Percent(fraction)
}

properties! {
    /// What chooses a font and shapes text with it.
    inherited font: Font {
        font_family: List<FontFamily> = one(FontFamily::Generic(GenericFamily::Serif)), Reshape, Commas<FontFamily>;
        font_size: f32 = 16.0, Reshape, FontSize;
        font_weight: f32 = 400.0, Reshape, FontWeight;
        font_style: FontStyle = FontStyle::Normal, Reshape, FontStyle;
        /// A fraction of the normal width.
        font_stretch: f32 = 1.0, Reshape, FontStretch;
        font_kerning: FontKerning = FontKerning::Auto, Reshape, Word<FontKerning>;
        font_optical_sizing: AutoOrNone = AutoOrNone::Auto, Reshape, Word<AutoOrNone>;
        font_variant_caps: FontVariantCaps = FontVariantCaps::Normal, Reshape, Word<FontVariantCaps>;
        font_variant_numeric: NumericVariants = NumericVariants::empty(), Reshape, Words<NumericVariants>;
        font_variant_ligatures: Ligatures = Ligatures::empty(), Reshape, Words<Ligatures>;
        font_variant_east_asian: EastAsianVariants = EastAsianVariants::empty(), Reshape, Words<EastAsianVariants>;
        font_variant_position: FontVariantPosition = FontVariantPosition::Normal, Reshape, Word<FontVariantPosition>;
        /// A measure of the font, and the share of the font size that it is to have.
        font_size_adjust: Option<(FontMetric, Option<f32>)> = None, Reshape, OrNone<SizeAdjust>;
        font_variant_alternates: Option<Rc<Alternates>> = None, Reshape, OrNormal<Alternates>;
        font_variant_emoji: FontVariantEmoji = FontVariantEmoji::Normal, Reshape, Word<FontVariantEmoji>;
        font_palette: Option<FontPalette> = None, Reshape, OrNormal<FontPalette>;
        font_language_override: Option<Name> = None, Reshape, OrNormal<LanguageTag>;
        font_synthesis_weight: AutoOrNone = AutoOrNone::Auto, Reshape, Word<AutoOrNone>;
        font_synthesis_style: AutoOrNone = AutoOrNone::Auto, Reshape, Word<AutoOrNone>;
        font_synthesis_small_caps: AutoOrNone = AutoOrNone::Auto, Reshape, Word<AutoOrNone>;
        font_feature_settings: List<FontSetting> = none(), Reshape, FontSettings<false>;
        font_variation_settings: List<FontSetting> = none(), Reshape, FontSettings<true>;
        line_height: LineHeight = LineHeight::Normal, Reshape, LineHeight;
        letter_spacing: f32 = 0.0, Reshape, Spacing<true>;
        word_spacing: f32 = 0.0, Reshape, Spacing<false>;
        /// The language, from the `lang` attribute.
        webkit_locale: AutoOr<Name> = Auto, Rebuild, OrAuto<Quoted>;
    }

    /// How text is broken into lines, and what lists and tables pass down.
    inherited text: Text {
        direction: Direction = Direction::Ltr, Rebuild, Word<Direction>;
        writing_mode: WritingMode = WritingMode::HorizontalTb, Rebuild, WritingModeName;
        text_orientation: TextOrientation = TextOrientation::Mixed, Rebuild, Word<TextOrientation>;
        text_combine_upright: TextCombine = TextCombine::None, Rebuild, Word<TextCombine>;
        text_emphasis_style: Option<Emphasis> = None, Reshape, OrNone<Emphasis>;
        text_emphasis_position: EmphasisPosition = EmphasisPosition::OVER, Reshape, EmphasisSide;
        ruby_position: RubyPosition = RubyPosition::Over, Rebuild, Word<RubyPosition>;
        /// `x` is the over edge and `y` the under edge.
        text_box_edge: AutoOr<Pair<TextEdge>> = Auto, Relayout, OrAuto<TextEdges>;
        text_align: TextAlign = TextAlign::Start, Reshape, TextAlignment;
        text_align_last: TextAlignLast = TextAlignLast::Auto, Reshape, Word<TextAlignLast>;
        text_justify: TextJustify = TextJustify::Auto, Reshape, Justification;
        text_indent: LengthPercentage = px(0.0), Reshape, Lp;
        text_transform: TextTransform = TextTransform::None, Rebuild, Word<TextTransform>;
        white_space_collapse: WhiteSpaceCollapse = WhiteSpaceCollapse::Collapse, Rebuild, Word<WhiteSpaceCollapse>;
        text_wrap_mode: TextWrapMode = TextWrapMode::Wrap, Reshape, Word<TextWrapMode>;
        text_wrap_style: TextWrapStyle = TextWrapStyle::Auto, Reshape, Word<TextWrapStyle>;
        word_break: WordBreak = WordBreak::Normal, Reshape, Word<WordBreak>;
        overflow_wrap: OverflowWrap = OverflowWrap::Normal, Reshape, Word<OverflowWrap>;
        line_break: LineBreak = LineBreak::Auto, Reshape, Word<LineBreak>;
        orphans: i32 = 2, Relayout, Count;
        widows: i32 = 2, Relayout, Count;
        hyphens: Hyphens = Hyphens::Manual, Reshape, Word<Hyphens>;
        hyphenate_character: AutoOr<Name> = Auto, Reshape, OrAuto<Quoted>;
        /// A number counts spaces.
        tab_size: LengthOrNumber = LengthOrNumber::Number(8.0), Reshape, LengthOrNumber;
        webkit_text_security: TextSecurity = TextSecurity::None, Rebuild, Word<TextSecurity>;
        list_style_type: ListStyleType = ListStyleType::Style(CounterStyle::Disc), Rebuild, ListStyleType;
        list_style_position: ListStylePosition = ListStylePosition::Outside, Rebuild, Word<ListStylePosition>;
        list_style_image: Image = Image::None, Rebuild, Image;
        quotes: AutoOr<List<QuotePair>> = Auto, Rebuild, OrAuto<Spaces<QuotePair>>;
        border_collapse: BorderCollapse = BorderCollapse::Separate, Rebuild, Word<BorderCollapse>;
        border_spacing: Pair<f32> = Pair::both(0.0), Relayout, Both<Positive<Px>>;
        caption_side: CaptionSide = CaptionSide::Top, Rebuild, Word<CaptionSide>;
        empty_cells: EmptyCells = EmptyCells::Show, Repaint, Word<EmptyCells>;
    }

    /// The colours of text, and what else is inherited and only painted.
    inherited ink: Ink {
        color: AbsoluteColor = AbsoluteColor::from_rgba([0, 0, 0, 255]), Repaint, TextColor;
        webkit_text_fill_color: Color = Color::Current, Repaint, Color;
        webkit_text_stroke_color: Color = Color::Current, Repaint, Color;
        webkit_text_stroke_width: f32 = 0.0, Transform, LineWidth;
        text_emphasis_color: Color = Color::Current, Repaint, Color;
        text_shadow: List<Shadow> = none(), Transform, Shadows<false>;
        text_underline_offset: LengthAuto = Auto, Repaint, OrAuto<Lp>;
        text_underline_position: UnderlinePosition = UnderlinePosition::Auto, Repaint, Word<UnderlinePosition>;
        text_decoration_skip_ink: AutoOrNone = AutoOrNone::Auto, Repaint, Word<AutoOrNone>;
        caret_color: AutoOr<Color> = Auto, Repaint, OrAuto<Color>;
        caret_shape: CaretShape = CaretShape::Auto, Repaint, Word<CaretShape>;
        caret_animation: CaretAnimation = CaretAnimation::Auto, None, Word<CaretAnimation>;
        accent_color: AutoOr<Color> = Auto, Repaint, OrAuto<Color>;
    }

    /// Whether and how the user sees and reaches an element.
    inherited ui: Ui {
        visibility: Visibility = Visibility::Visible, Repaint, Visible;
        pointer_events: PointerEvents = PointerEvents::Auto, Repaint, Word<PointerEvents>;
        cursor: Cursor = Cursor::Auto, Repaint, CursorList;
        user_select: UserSelect = UserSelect::Auto, Repaint, Word<UserSelect>;
        /// `Inert` within an element that has the `inert` attribute.
        interactivity: Interactivity = Interactivity::Auto, Repaint, Word<Interactivity>;
        color_scheme: ColorSchemes = ColorSchemes::default(), Repaint, ColorSchemes;
        scrollbar_color: AutoOr<ScrollbarColors> = Auto, Repaint, OrAuto<ScrollbarColors>;
        image_rendering: ImageRendering = ImageRendering::Auto, Repaint, Word<ImageRendering>;
        app_region: AppRegion = AppRegion::None, Repaint, Word<AppRegion>;
        interpolate_size: InterpolateSize = InterpolateSize::NumericOnly, None, Word<InterpolateSize>;
    }

    /// How SVG shapes and text are filled and stroked.
    inherited svg: Svg {
        fill: SvgPaint = SvgPaint::Color(Color::black()), Repaint, SvgPaint;
        fill_opacity: f32 = 1.0, Repaint, Alpha;
        fill_rule: FillRule = FillRule::NonZero, Repaint, Word<FillRule>;
        clip_rule: FillRule = FillRule::NonZero, Repaint, Word<FillRule>;
        stroke: SvgPaint = SvgPaint::None, Repaint, SvgPaint;
        stroke_opacity: f32 = 1.0, Repaint, Alpha;
        stroke_width: LengthPercentage = px(1.0), Repaint, Positive<SvgLength>;
        stroke_linecap: LineCap = LineCap::Butt, Repaint, Word<LineCap>;
        stroke_linejoin: LineJoin = LineJoin::Miter, Repaint, Word<LineJoin>;
        stroke_miterlimit: f32 = 4.0, Repaint, Positive<Number>;
        stroke_dasharray: List<LengthPercentage> = none(), Repaint, Dashes;
        stroke_dashoffset: LengthPercentage = px(0.0), Repaint, SvgLength;
        paint_order: [PaintPart; 3] = [PaintPart::Fill, PaintPart::Stroke, PaintPart::Markers], Repaint, PaintOrder;
        marker_start: Option<Name> = None, Repaint, OrNone<Url>;
        marker_mid: Option<Name> = None, Repaint, OrNone<Url>;
        marker_end: Option<Name> = None, Repaint, OrNone<Url>;
        shape_rendering: ShapeRendering = ShapeRendering::Auto, Repaint, Word<ShapeRendering>;
        color_interpolation: ColorInterpolation = ColorInterpolation::Srgb, Repaint, Word<ColorInterpolation>;
        color_interpolation_filters: ColorInterpolation = ColorInterpolation::LinearRgb, Repaint, Word<ColorInterpolation>;
        text_anchor: TextAnchor = TextAnchor::Start, Repaint, Word<TextAnchor>;
        dominant_baseline: Baseline = Baseline::Auto, Repaint, Word<Baseline>;
    }

    /// What kind of box an element makes.
    reset boxes: Boxes {
        /// Already blockified where the standard asks for it.
        display: Display = Display::Inline, Rebuild, DisplayType;
        position: Position = Position::Static, Rebuild, Word<Position>;
        /// Never `InlineStart` or `InlineEnd`, and likewise `clear`.
        float: Float = Float::None, Rebuild, Word<Float>;
        clear: Clear = Clear::None, Relayout, Word<Clear>;
        shape_outside: ClipPath = ClipPath::None, Relayout, FloatShape;
        shape_margin: LengthPercentage = px(0.0), Relayout, Positive<Lp>;
        text_box_trim: TextBoxTrim = TextBoxTrim::None, Relayout, Word<TextBoxTrim>;
        initial_letter: Option<InitialLetter> = None, Rebuild, OrNormal<InitialLetter>;
        /// Its own factor; see [`ComputedStyle::zooms`].
        zoom: f32 = 1.0, Relayout, Zoom;
        z_index: AutoOr<i32> = Auto, Repaint, OrAuto<Integer>;
        overflow_x: Overflow = Overflow::Visible, Rebuild, OverflowMode;
        overflow_y: Overflow = Overflow::Visible, Rebuild, OverflowMode;
        overflow_clip_margin: (BoxArea, f32) = (BoxArea::PaddingBox, 0.0), Transform, ClipMargin;
        vertical_align: VerticalAlign = VerticalAlign::Keyword(VerticalKeyword::Baseline), Reshape, VerticalAlign;
        unicode_bidi: UnicodeBidi = UnicodeBidi::Normal, Rebuild, Word<UnicodeBidi>;
        text_overflow: TextOverflow = TextOverflow::Clip, Reshape, TextOverflow;
        /// See [`ComputedStyle::line_clamp`].
        webkit_line_clamp: Option<i32> = None, Rebuild, OrNone<Count>;
        webkit_box_orient: BoxOrient = BoxOrient::Horizontal, Rebuild, Word<BoxOrient>;
        box_decoration_break: BoxDecorationBreak = BoxDecorationBreak::Slice, Reshape, Word<BoxDecorationBreak>;
        table_layout: TableLayout = TableLayout::Auto, Relayout, Word<TableLayout>;
        /// See [`ComputedStyle::containment`].
        contain: Contain = Contain::empty(), Rebuild, Containment;
        content_visibility: ContentVisibility = ContentVisibility::Visible, Rebuild, Word<ContentVisibility>;
        container_type: ContainerType = ContainerType::Normal, Rebuild, Word<ContainerType>;
        container_name: List<Name> = none(), Relayout, Spaces<Ident>;
        appearance: Appearance = Appearance::None, Rebuild, Word<Appearance>;
        field_sizing: FieldSizing = FieldSizing::Fixed, Relayout, Word<FieldSizing>;
        resize: Resize = Resize::None, Repaint, Word<Resize>;
        touch_action: TouchAction = TouchAction::empty(), None, Words<TouchAction>;
    }

    /// The size of the box.
    reset size: BoxSize {
        width: Sizing = Sizing::Auto, Relayout, Size;
        height: Sizing = Sizing::Auto, Relayout, Size;
        min_width: Sizing = Sizing::Auto, Relayout, Size;
        min_height: Sizing = Sizing::Auto, Relayout, Size;
        max_width: Sizing = Sizing::None, Relayout, MaxSize;
        max_height: Sizing = Sizing::None, Relayout, MaxSize;
        box_sizing: BoxSizing = BoxSizing::ContentBox, Relayout, Word<BoxSizing>;
        aspect_ratio: AspectRatio = AspectRatio { auto: true, ratio: None }, Relayout, AspectRatio;
        contain_intrinsic_width: Option<f32> = None, Relayout, IntrinsicSize;
        contain_intrinsic_height: Option<f32> = None, Relayout, IntrinsicSize;
    }

    /// Margins and padding.
    reset spacing: BoxSpacing {
        margin_top: LengthAuto = Is(px(0.0)), Relayout, OrAuto<MarginLength>;
        margin_right: LengthAuto = Is(px(0.0)), Relayout, OrAuto<MarginLength>;
        margin_bottom: LengthAuto = Is(px(0.0)), Relayout, OrAuto<MarginLength>;
        margin_left: LengthAuto = Is(px(0.0)), Relayout, OrAuto<MarginLength>;
        padding_top: LengthPercentage = px(0.0), Relayout, Positive<Lp>;
        padding_right: LengthPercentage = px(0.0), Relayout, Positive<Lp>;
        padding_bottom: LengthPercentage = px(0.0), Relayout, Positive<Lp>;
        padding_left: LengthPercentage = px(0.0), Relayout, Positive<Lp>;
    }

    /// The offsets of a positioned box.
    reset inset: Inset {
        top: LengthAuto = Auto, Relayout, OrAuto<InsetLength>;
        right: LengthAuto = Auto, Relayout, OrAuto<InsetLength>;
        bottom: LengthAuto = Auto, Relayout, OrAuto<InsetLength>;
        left: LengthAuto = Auto, Relayout, OrAuto<InsetLength>;
    }

    /// Anchors, and how a box is placed beside one. See [`super::PositionOption`].
    reset anchoring: Anchoring {
        anchor_name: List<Name> = none(), Rebuild, DashedNames;
        anchor_scope: AnchorScope = AnchorScope::Names(none()), Rebuild, AnchorScope;
        position_anchor: PositionAnchor = PositionAnchor::Normal, Relayout, PositionAnchor;
        position_area: Option<PositionArea> = None, Relayout, OrNone<PositionArea>;
        position_try_fallbacks: Option<List<PositionTry>> = None, Rebuild, OrNone<Commas<PositionTry>>;
        position_try_order: TryOrder = TryOrder::Normal, Relayout, Word<TryOrder>;
        position_visibility: PositionVisibility = PositionVisibility::ANCHORS_VISIBLE, Relayout, Words<PositionVisibility>;
    }

    /// Borders and corners. Read the widths through [`ComputedStyle::border_widths`].
    reset border: Border {
        border_top_width: f32 = 3.0, Relayout, LineWidth;
        border_right_width: f32 = 3.0, Relayout, LineWidth;
        border_bottom_width: f32 = 3.0, Relayout, LineWidth;
        border_left_width: f32 = 3.0, Relayout, LineWidth;
        border_top_style: BorderStyle = BorderStyle::None, Relayout, LineStyle;
        border_right_style: BorderStyle = BorderStyle::None, Relayout, LineStyle;
        border_bottom_style: BorderStyle = BorderStyle::None, Relayout, LineStyle;
        border_left_style: BorderStyle = BorderStyle::None, Relayout, LineStyle;
        border_top_color: Color = Color::Current, Repaint, Color;
        border_right_color: Color = Color::Current, Repaint, Color;
        border_bottom_color: Color = Color::Current, Repaint, Color;
        border_left_color: Color = Color::Current, Repaint, Color;
        border_top_left_radius: Radius = Pair::both(px(0.0)), Repaint, Both<Positive<Lp>>;
        border_top_right_radius: Radius = Pair::both(px(0.0)), Repaint, Both<Positive<Lp>>;
        border_bottom_right_radius: Radius = Pair::both(px(0.0)), Repaint, Both<Positive<Lp>>;
        border_bottom_left_radius: Radius = Pair::both(px(0.0)), Repaint, Both<Positive<Lp>>;
    }

    /// The picture that takes the place of the border's lines. Sides go clockwise from the top.
    reset border_image: BorderImage {
        border_image_source: Image = Image::None, Transform, Image;
        border_image_slice: BorderSlices = BorderSlices { sides: sides(Share::Length(percent(1.0))), fill: false }, Repaint, BorderSlices;
        border_image_width: [AutoOr<Share>; 4] = sides(Is(Share::Number(1.0))), Repaint, Four<OrAuto<Share>>;
        border_image_outset: [LengthOrNumber; 4] = sides(LengthOrNumber::Number(0.0)), Transform, Four<LengthOrNumber>;
        border_image_repeat: Pair<BorderRepeat> = Pair::both(BorderRepeat::Stretch), Repaint, Both<Word<BorderRepeat>>;
    }

    /// Multi-column containers, and where a column may end.
    reset columns: Columns {
        column_width: AutoOr<f32> = Auto, Rebuild, OrAuto<Positive<Px>>;
        column_count: AutoOr<i32> = Auto, Rebuild, OrAuto<Count>;
        column_height: AutoOr<f32> = Auto, Rebuild, OrAuto<Positive<Px>>;
        column_wrap: ColumnWrap = ColumnWrap::Auto, Relayout, Word<ColumnWrap>;
        column_fill: ColumnFill = ColumnFill::Balance, Relayout, Word<ColumnFill>;
        column_span: ColumnSpan = ColumnSpan::None, Rebuild, Word<ColumnSpan>;
        column_rule_width: f32 = 3.0, Relayout, LineWidth;
        column_rule_style: BorderStyle = BorderStyle::None, Relayout, LineStyle;
        column_rule_color: Color = Color::Current, Repaint, Color;
        break_before: Break = Break::Auto, Relayout, Word<Break>;
        break_after: Break = Break::Auto, Relayout, Word<Break>;
        break_inside: BreakInside = BreakInside::Auto, Relayout, Word<BreakInside>;
    }

    /// Flex containers and items, and alignment in every layout.
    reset flex: Flex {
        flex_direction: FlexDirection = FlexDirection::Row, Relayout, Word<FlexDirection>;
        flex_wrap: FlexWrap = FlexWrap::NoWrap, Relayout, Word<FlexWrap>;
        flex_grow: f32 = 0.0, Relayout, Positive<Number>;
        flex_shrink: f32 = 1.0, Relayout, Positive<Number>;
        flex_basis: Sizing = Sizing::Auto, Relayout, FlexBasis;
        order: i32 = 0, Rebuild, Integer;
        align_content: Alignment = Alignment::NORMAL, Relayout, Align<CONTENT>;
        justify_content: Alignment = Alignment::NORMAL, Relayout, Align<{ CONTENT | INLINE }>;
        align_items: Alignment = Alignment::NORMAL, Relayout, Align<ITEMS>;
        justify_items: Alignment = Alignment::NORMAL, Relayout, Align<{ ITEMS | INLINE }>;
        align_self: Alignment = Alignment::AUTO, Relayout, Align<SELF>;
        justify_self: Alignment = Alignment::AUTO, Relayout, Align<{ SELF | INLINE }>;
        /// None is `normal`.
        row_gap: Option<LengthPercentage> = None, Relayout, OrNormal<Positive<Lp>>;
        column_gap: Option<LengthPercentage> = None, Relayout, OrNormal<Positive<Lp>>;
    }

    /// Grid containers and items.
    reset grid: Grid {
        grid_template_rows: Option<Rc<TrackList>> = None, Relayout, OrNone<Shared<TrackList>>;
        grid_template_columns: Option<Rc<TrackList>> = None, Relayout, OrNone<Shared<TrackList>>;
        grid_template_areas: Option<Rc<GridAreas>> = None, Relayout, OrNone<Shared<GridAreas>>;
        grid_auto_rows: List<TrackSize> = one(TrackSize::Breadth(TrackBreadth::Auto)), Relayout, Spaces<TrackSize>;
        grid_auto_columns: List<TrackSize> = one(TrackSize::Breadth(TrackBreadth::Auto)), Relayout, Spaces<TrackSize>;
        grid_auto_flow: GridAutoFlow = GridAutoFlow::default(), Relayout, GridAutoFlow;
        grid_row_start: GridLine = GridLine::Auto, Relayout, GridLine;
        grid_row_end: GridLine = GridLine::Auto, Relayout, GridLine;
        grid_column_start: GridLine = GridLine::Auto, Relayout, GridLine;
        grid_column_end: GridLine = GridLine::Auto, Relayout, GridLine;
    }

    /// The background. Read each list but the images through [`layer`].
    reset background: Background {
        background_color: Color = Color::transparent(), Repaint, Color;
        background_image: List<Image> = one(Image::None), Repaint, Commas<Image>;
        background_position_x: List<LengthPercentage> = one(percent(0.0)), Repaint, Commas<PositionX>;
        background_position_y: List<LengthPercentage> = one(percent(0.0)), Repaint, Commas<PositionY>;
        background_size: List<LayerSize> = one(LayerSize::Explicit(Pair::both(Auto))), Repaint, Commas<LayerSize>;
        background_repeat: List<Pair<Repeat>> = one(Pair::both(Repeat::Repeat)), Repaint, Commas<LayerRepeat>;
        background_clip: List<BoxArea> = one(BoxArea::BorderBox), Repaint, Commas<BackgroundClip>;
        background_origin: List<BoxArea> = one(BoxArea::PaddingBox), Repaint, Commas<BackgroundOrigin>;
        background_attachment: List<Attachment> = one(Attachment::Scroll), Repaint, Commas<Word<Attachment>>;
        background_blend_mode: List<BlendMode> = one(BlendMode::Normal), Repaint, Commas<Word<BlendMode>>;
    }

    /// Shadows, outlines, text decoration and the fit of replaced content.
    reset decor: Decor {
        box_shadow: List<Shadow> = none(), Transform, Shadows<true>;
        /// Read it through [`ComputedStyle::outline_width`].
        outline_width: f32 = 3.0, Transform, LineWidth;
        outline_style: OutlineStyle = OutlineStyle::None, Transform, Word<OutlineStyle>;
        outline_color: Color = Color::Current, Repaint, OutlineColor;
        outline_offset: f32 = 0.0, Transform, Px;
        /// What is drawn is in [`ComputedStyle::decorations`].
        text_decoration_line: DecorationLine = DecorationLine::empty(), Repaint, Words<DecorationLine>;
        text_decoration_style: DecorationStyle = DecorationStyle::Solid, Repaint, Word<DecorationStyle>;
        text_decoration_color: Color = Color::Current, Repaint, Color;
        text_decoration_thickness: LengthAuto = Auto, Repaint, Thickness;
        object_fit: ObjectFit = ObjectFit::Fill, Repaint, Word<ObjectFit>;
        object_position: Position2d = Pair::both(percent(0.5)), Repaint, Point;
    }

    /// What is applied to an element and its content as a group.
    reset effects: Effects {
        opacity: f32 = 1.0, Repaint, Opacity;
        filter: List<Filter> = none(), Transform, Filters;
        backdrop_filter: List<Filter> = none(), Repaint, Filters;
        mix_blend_mode: BlendMode = BlendMode::Normal, Repaint, Word<BlendMode>;
        isolation: Isolation = Isolation::Auto, Repaint, Word<Isolation>;
        clip_path: ClipPath = ClipPath::None, Transform, ClipPath;
        clip: AutoOr<ClipRect> = Auto, Transform, OrAuto<ClipEdges>;
        will_change: List<Name> = none(), Repaint, WillChange;
        view_transition_name: Option<Name> = None, Repaint, OrNone<Ident>;
        view_transition_class: List<Name> = none(), None, Spaces<Ident>;
    }

    /// Mask layers. Read each list but the images through [`layer`].
    reset mask: Mask {
        mask_image: List<Image> = one(Image::None), Repaint, Commas<Image>;
        mask_position_x: List<LengthPercentage> = one(percent(0.0)), Repaint, Commas<PositionX>;
        mask_position_y: List<LengthPercentage> = one(percent(0.0)), Repaint, Commas<PositionY>;
        mask_size: List<LayerSize> = one(LayerSize::Explicit(Pair::both(Auto))), Repaint, Commas<LayerSize>;
        mask_repeat: List<Pair<Repeat>> = one(Pair::both(Repeat::Repeat)), Repaint, Commas<LayerRepeat>;
        mask_clip: List<BoxArea> = one(BoxArea::BorderBox), Repaint, Commas<MaskClip>;
        mask_origin: List<BoxArea> = one(BoxArea::BorderBox), Repaint, Commas<MaskOrigin>;
        mask_mode: List<MaskMode> = one(MaskMode::MatchSource), Repaint, Commas<Word<MaskMode>>;
        mask_composite: List<MaskComposite> = one(MaskComposite::Add), Repaint, Commas<CompositeMode>;
        mask_type: MaskType = MaskType::Luminance, Repaint, Word<MaskType>;
    }

    /// Transforms. [`ComputedStyle::transform_matrix`] puts them together.
    reset transform: Transforms {
        transform: List<TransformFunction> = none(), Transform, TransformList;
        translate: Option<Translate> = None, Transform, Individual<Translate>;
        rotate: Option<Rotate> = None, Transform, Individual<Rotate>;
        scale: Option<Scale> = None, Transform, Individual<Scale>;
        transform_origin: Translate = Translate { x: percent(0.5), y: percent(0.5), z: 0.0 }, Transform, Origin;
        transform_box: BoxArea = BoxArea::ViewBox, Transform, TransformBox;
        transform_style: TransformStyle = TransformStyle::Flat, Transform, Word<TransformStyle>;
        backface_visibility: BackfaceVisibility = BackfaceVisibility::Visible, Repaint, Word<BackfaceVisibility>;
        perspective: Option<f32> = None, Transform, OrNone<Positive<Px>>;
        perspective_origin: Position2d = Pair::both(percent(0.5)), Transform, Point;
    }

    /// A path that the box is moved along, as part of its transform.
    reset offset: Offset {
        offset_path: Option<OffsetPath> = None, Transform, OrNone<OffsetPath>;
        offset_distance: LengthPercentage = px(0.0), Transform, Lp;
        offset_rotate: OffsetRotate = OffsetRotate { follows_path: true, degrees: 0.0 }, Transform, OffsetRotate;
        offset_anchor: AutoOr<Position2d> = Auto, Transform, OrAuto<Point>;
        offset_position: Option<AutoOr<Position2d>> = None, Transform, OrNormal<OrAuto<Point>>;
    }

    /// Generated content and counters.
    reset content: Generated {
        content: Content = Content::Normal, Rebuild, Content;
        counter_reset: List<CounterChange> = none(), Rebuild, Spaces<Counter<0>>;
        counter_increment: List<CounterChange> = none(), Rebuild, Spaces<Counter<1>>;
        counter_set: List<CounterChange> = none(), Rebuild, Spaces<Counter<0>>;
    }

    /// How a box scrolls, and is scrolled to.
    reset scroll: Scroll {
        scroll_behavior: ScrollBehavior = ScrollBehavior::Auto, None, Word<ScrollBehavior>;
        overscroll_behavior_x: Overscroll = Overscroll::Auto, None, Word<Overscroll>;
        overscroll_behavior_y: Overscroll = Overscroll::Auto, None, Word<Overscroll>;
        overflow_anchor: AutoOrNone = AutoOrNone::Auto, None, Word<AutoOrNone>;
        scrollbar_width: ScrollbarWidth = ScrollbarWidth::Auto, Repaint, Word<ScrollbarWidth>;
        scrollbar_gutter: ScrollbarGutter = ScrollbarGutter::Auto, Repaint, Gutter;
        scroll_margin_top: f32 = 0.0, None, Px;
        scroll_margin_right: f32 = 0.0, None, Px;
        scroll_margin_bottom: f32 = 0.0, None, Px;
        scroll_margin_left: f32 = 0.0, None, Px;
        scroll_padding_top: LengthAuto = Auto, None, OrAuto<Positive<Lp>>;
        scroll_padding_right: LengthAuto = Auto, None, OrAuto<Positive<Lp>>;
        scroll_padding_bottom: LengthAuto = Auto, None, OrAuto<Positive<Lp>>;
        scroll_padding_left: LengthAuto = Auto, None, OrAuto<Positive<Lp>>;
        scroll_snap_type: SnapType = SnapType::empty(), None, Words<SnapType>;
        /// `x` is the block axis and `y` the inline axis, in the order they are written.
        scroll_snap_align: Pair<SnapAlign> = Pair::both(SnapAlign::None), None, Both<Word<SnapAlign>>;
        scroll_target_group: AutoOrNone = AutoOrNone::None, Rebuild, Word<AutoOrNone>;
        scroll_snap_stop: SnapStop = SnapStop::Normal, None, Word<SnapStop>;
    }

    /// SVG geometry, and what else SVG does not inherit. Attributes of these names arrive here.
    reset shape: Shape {
        x: LengthPercentage = px(0.0), Repaint, SvgLength;
        y: LengthPercentage = px(0.0), Repaint, SvgLength;
        cx: LengthPercentage = px(0.0), Repaint, SvgLength;
        cy: LengthPercentage = px(0.0), Repaint, SvgLength;
        r: LengthPercentage = px(0.0), Repaint, Positive<SvgLength>;
        rx: LengthAuto = Auto, Repaint, OrAuto<Positive<SvgLength>>;
        ry: LengthAuto = Auto, Repaint, OrAuto<Positive<SvgLength>>;
        /// Path data from CSS alone; without it the `d` attribute holds.
        d: Option<Name> = None, Repaint, OrNone<PathData>;
        stop_color: Color = Color::black(), Repaint, Color;
        stop_opacity: f32 = 1.0, Repaint, Alpha;
        flood_color: Color = Color::black(), Repaint, Color;
        flood_opacity: f32 = 1.0, Repaint, Alpha;
        lighting_color: Color = Color::Absolute(AbsoluteColor::from_rgba([255; 4])), Repaint, Color;
        baseline_shift: VerticalAlign = VerticalAlign::Length(px(0.0)), Repaint, BaselineShift;
        vector_effect: VectorEffect = VectorEffect::None, Repaint, Word<VectorEffect>;
        alignment_baseline: Baseline = Baseline::Auto, Repaint, Word<Baseline>;
    }

    /// Transitions and keyframe animations.
    reset motion: Motion {
        transition_property: List<Name> = one("all".into()), None, Commas<PropertyName>;
        transition_duration: List<f32> = one(0.0), None, Commas<Positive<Time>>;
        transition_delay: List<f32> = one(0.0), None, Commas<Time>;
        transition_timing_function: List<Easing> = one(Easing::EASE), None, Commas<Easing>;
        transition_behavior: List<TransitionBehavior> = one(TransitionBehavior::Normal), None, Commas<Word<TransitionBehavior>>;
        animation_name: List<Option<Name>> = one(None), None, Commas<OrNone<KeyframesName>>;
        animation_duration: List<f32> = one(0.0), None, Commas<Duration>;
        animation_delay: List<f32> = one(0.0), None, Commas<Time>;
        animation_timing_function: List<Easing> = one(Easing::EASE), None, Commas<Easing>;
        animation_iteration_count: List<f32> = one(1.0), None, Commas<Iterations>;
        animation_direction: List<PlaybackDirection> = one(PlaybackDirection::Normal), None, Commas<Word<PlaybackDirection>>;
        animation_fill_mode: List<FillMode> = one(FillMode::None), None, Commas<Word<FillMode>>;
        animation_play_state: List<PlayState> = one(PlayState::Running), None, Commas<Word<PlayState>>;
        animation_composition: List<Composite> = one(Composite::Replace), None, Commas<Word<Composite>>;
        animation_timeline: List<AnimationTimeline> = one(AnimationTimeline::Auto), None, Commas<AnimationTimeline>;
        animation_range_start: List<Option<RangeEdge>> = one(None), None, Commas<OrNormal<Edge<false>>>;
        animation_range_end: List<Option<RangeEdge>> = one(None), None, Commas<OrNormal<Edge<true>>>;
        scroll_timeline_name: List<Option<Name>> = one(None), None, Commas<OrNone<DashedIdent>>;
        scroll_timeline_axis: List<ScrollAxis> = one(ScrollAxis::Block), None, Commas<Word<ScrollAxis>>;
        view_timeline_name: List<Option<Name>> = one(None), None, Commas<OrNone<DashedIdent>>;
        view_timeline_axis: List<ScrollAxis> = one(ScrollAxis::Block), None, Commas<Word<ScrollAxis>>;
        /// `x` is at the start and `y` at the end.
        view_timeline_inset: List<Pair<LengthAuto>> = one(Pair::both(Auto)), None, Commas<ViewInset>;
        timeline_scope: List<Name> = none(), None, DashedNames;
    }
}
