//! Holds the contrast of each text against WCAG 2.1.

use serde_json::json;

use super::{AnalysisInput, Finding, Severity};
use crate::capture::Detail;
use crate::contrast::{ContrastSampler, hex};

/// 18 pt, and 14 pt for bold.
const LARGE: f32 = 24.0;
const LARGE_BOLD: f32 = 18.66;

pub(super) fn check(subject: &AnalysisInput<'_, '_>) -> Vec<Finding> {
    if rvst_core::Medium::is_terminal() {
        let message = "not measured: a terminal has no pixels to read".to_owned();
        return vec![Finding::new(Severity::Info, "contrast", "contrast", message)];
    }
    let view = subject.builder.view;
    let probes: Vec<_> =
        view.probes().into_iter().filter_map(|probe| view.legible(probe)).collect();
    let sampler = ContrastSampler::new(subject.list, &probes);
    let finding = |probe| {
        let (reading, font) = (sampler.read(probe)?, &view.style(probe.node)?.font);
        let large = font.font_size >= if font.font_weight >= 700.0 { LARGE_BOLD } else { LARGE };
        let (aa, aaa) = if large { (3.0, 4.5) } else { (4.5, 7.0) };
        let (severity, verdict) = match reading.ratio {
            ratio if ratio >= aaa => (Severity::Info, "passes AAA".to_owned()),
            ratio if ratio >= aa => (Severity::Info, "passes AA".to_owned()),
            ratio => (
                if ratio < 3.0 { Severity::Error } else { Severity::Warning },
                format!("fails AA, which needs {aa}:1"),
            ),
        };
        let mut node = subject.builder.node(probe.node, Detail::Outline);
        node.id = view.id(view.outside_controls(probe.node));
        // Rounded down, so that a failing ratio never reads as the limit.
        let (ratio, foreground, background) = (
            (reading.ratio * 100.0).floor() / 100.0,
            hex(reading.foreground),
            hex(reading.background),
        );
        let message = format!(
            "{} has {ratio:.2}:1, {foreground} on {background}, and {verdict}",
            node.label()
        );
        let fix = if severity == Severity::Info {
            ""
        } else {
            "make the text and its background differ more in brightness"
        };
        let details = json!({
            "ratio": ratio, "foreground": foreground, "background": background, "large_text": large,
            "aa": reading.ratio >= aa, "aaa": reading.ratio >= aaa,
        });
        Some(
            Finding::new(severity, "contrast", "contrast", message).about(&node, fix).with(details),
        )
    };
    probes.iter().filter_map(finding).collect()
}
