//! Every filter primitive gives the colour that the standard does, on the CPU and on the GPU.

use rvst_display_list::PixelRect;
use rvst_render_cpu::CpuRenderer;

use crate::{differing, engine_of, gpu};

/// Primitives, a pixel, and its colour. The source is a red square from 20 to 60, on white.
const CASES: &[(&str, (u16, u16), [u8; 3])] = &[
    ("", (40, 40), [255; 3]),
    ("<feColorMatrix type=saturate values=0 />", (40, 40), [127; 3]),
    (
        "<feColorMatrix type=saturate values=0 color-interpolation-filters=sRGB />",
        (40, 40),
        [54; 3],
    ),
    (
        "<feOffset in=SourceAlpha dx=10 /><feMerge><feMergeNode /><feMergeNode in=SourceGraphic /></feMerge>",
        (65, 40),
        [0; 3],
    ),
    ("<feFlood flood-color=lime x=0 width=10 />", (5, 5), [0, 255, 0]),
    ("<feFlood flood-color=lime x=0 width=10 />", (15, 5), [255; 3]),
    (
        "<feFlood flood-color=blue /><feComposite in2=SourceAlpha operator=out />",
        (10, 10),
        [0, 0, 255],
    ),
    (
        "<feFlood flood-color=blue /><feComposite in2=SourceGraphic operator=arithmetic k2=.5 k3=.5 />",
        (40, 40),
        [188, 0, 188],
    ),
    (
        "<feFlood flood-color=lime /><feBlend in2=SourceGraphic mode=screen />",
        (40, 40),
        [255, 255, 0],
    ),
    (
        "<feFlood flood-color=white /><feBlend in2=SourceGraphic mode=color color-interpolation-filters=sRGB />",
        (40, 40),
        [77; 3],
    ),
    (
        "<feComponentTransfer><feFuncR type=linear slope=.5 /><feFuncB type=table tableValues='1 0' /></feComponentTransfer>",
        (40, 40),
        [188, 0, 255],
    ),
    ("<feMorphology operator=dilate radius='7 0' />", (13, 40), [255, 0, 0]),
    ("<feMorphology radius=7 />", (40, 26), [255; 3]),
    ("<feConvolveMatrix kernelMatrix='0 0 0 0 0 1 0 0 0' />", (60, 40), [255, 0, 0]),
    ("<feGaussianBlur stdDeviation='4 0' />", (40, 19), [255; 3]),
    ("<feGaussianBlur stdDeviation='14 3' />", (40, 2), [255; 3]),
    ("<feDropShadow dx=20 dy=0 stdDeviation=1 flood-color=blue />", (70, 40), [0, 0, 255]),
    ("<feOffset x=50 y=20 width=20 height=20 /><feTile />", (95, 95), [255, 0, 0]),
    (
        "<feFlood flood-color=red /><feDisplacementMap in=SourceGraphic scale=20 xChannelSelector=R yChannelSelector=G />",
        (15, 65),
        [255, 0, 0],
    ),
    (
        "<feDiffuseLighting lighting-color=lime><feDistantLight elevation=30 /></feDiffuseLighting>",
        (40, 40),
        [0, 188, 0],
    ),
    (
        "<feSpecularLighting lighting-color=blue><fePointLight x=40 y=40 z=50 /></feSpecularLighting>",
        (40, 40),
        [0, 0, 255],
    ),
    (
        "<feDiffuseLighting><feSpotLight x=40 y=40 z=30 pointsAtX=40 pointsAtY=40 limitingConeAngle=30 /></feDiffuseLighting>",
        (90, 90),
        [0; 3],
    ),
    (
        "<feTurbulence baseFrequency=.05 numOctaves=2 stitchTiles=stitch /><feColorMatrix values='0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1' />",
        (5, 5),
        [0; 3],
    ),
    (
        "<feTurbulence type=fractalNoise baseFrequency='.05 .1' numOctaves=3 seed=7 width=50 />",
        (55, 5),
        [255; 3],
    ),
    ("<feImage href=#dot x=70 />", (75, 5), [0, 0, 255]),
];

#[test]
fn each_primitive_draws_what_the_standard_says_on_both_renderers() {
    let (mut gpu, mut unlike) = (gpu::renderer(), Vec::new());
    for (primitives, (x, y), expected) in CASES {
        let list = engine_of(&format!(
            "<svg width=320 height=240><defs><rect id=dot width=9 height=9 fill=blue /></defs>
             <filter id=f filterUnits=userSpaceOnUse x=0 y=0 width=100 height=100>{primitives}</filter>
             <rect x=20 y=20 width=40 height=40 fill=red filter=url(#f) />
             <path d=M15,15h50v20h-20v30h-30z fill=teal filter=url(#f) transform='translate(220 60) rotate(30)' /></svg>"
        ))
        .frame();
        let whole = CpuRenderer::default().draw(&list, list.area);
        let found = whole.sample(*x, *y).to_u8_array();
        assert!((0..3).all(|at| found[at].abs_diff(expected[at]) <= 2), "{primitives}: {found:?}");

        let part = PixelRect { left: 50, top: 30, right: 70, bottom: 70 };
        let alone = CpuRenderer::default().draw(&list, part);
        let is_alike = |(x, y)| alone.sample(x, y) == whole.sample(x + 50, y + 30);
        assert!(
            (0..800).map(|at| (at % 20, at / 20)).all(is_alike),
            "{primitives}: a part differs"
        );

        let Some(gpu) = &mut gpu else { continue };
        gpu.show(&list).unwrap();
        let wrong = differing(&gpu.read().unwrap(), &whole, 12);
        unlike.extend((wrong > 10).then_some((primitives, wrong)));
    }
    assert_eq!(unlike, [], "pixels differ between the renderers");
    assert!(gpu.is_none_or(|gpu| gpu.filter_passes() > CASES.len() as u64));
}
