//! Reads the lighting primitives and their sources of light.
//!
//! <https://drafts.fxtf.org/filter-effects/#LightSourceDefinitions>

use rvst_display_list::{Light, Lighting, to_linear};
use rvst_style::ComputedStyle;
use rvst_tree::Element;

use super::{Reader, number};

impl Reader<'_, '_> {
    fn position(&self, element: &Element, names: [&str; 3]) -> [f32; 3] {
        let [x, y, z] = names.map(|name| number(element, name, 0.0));
        let (at, [across, down]) = (self.point(x, y), self.lengths([z; 2]));
        [at.x as f32, at.y as f32, (across.hypot(down) / std::f32::consts::SQRT_2).copysign(across)]
    }

    fn light(&self, element: &Element) -> Option<Light> {
        let angle = |name| (number(element, name, 0.0) as f32).to_radians();
        let position = self.position(element, ["x", "y", "z"]);
        Some(match &*element.name {
            "feDistantLight" => {
                let ((y, x), (z, level)) =
                    (angle("azimuth").sin_cos(), angle("elevation").sin_cos());
                Light::Distant([x * level, y * level, z])
            }
            "fePointLight" => Light::Point(position),
            "feSpotLight" => {
                let aim = self.position(element, ["pointsAtX", "pointsAtY", "pointsAtZ"]);
                let [x, y, z] = std::array::from_fn(|at| aim[at] - position[at]);
                let length = x.hypot(y).hypot(z).max(1e-6);
                let cone = angle("limitingConeAngle");
                Light::Spot {
                    position,
                    direction: [x, y, z].map(|part| part / length),
                    exponent: number(element, "specularExponent", 1.0).clamp(1.0, 128.0) as f32,
                    cone_cosine: if cone == 0.0 { 0.0 } else { cone.cos().max(0.0) },
                }
            }
            _ => return None,
        })
    }

    /// None if there is no light.
    pub(super) fn lighting<'e>(
        &self,
        element: &Element,
        mut parts: impl Iterator<Item = &'e Element>,
        style: &ComputedStyle,
    ) -> Option<Lighting> {
        let is_specular = &*element.name == "feSpecularLighting";
        let constant = if is_specular { "specularConstant" } else { "diffuseConstant" };
        let [r, g, b, _] = style.resolve(&style.shape.lighting_color).to_paint().components;
        let zoom = crate::place::magnification(self.to_pixels);
        let exponent = number(element, "specularExponent", 1.0).clamp(1.0, 128.0) as f32;
        Some(Lighting {
            light: parts.find_map(|part| self.light(part))?,
            color: if self.linear { [r, g, b].map(to_linear) } else { [r, g, b] },
            surface_scale: (number(element, "surfaceScale", 1.0) * zoom) as f32,
            constant: number(element, constant, 1.0).max(0.0) as f32,
            specular_exponent: is_specular.then_some(exponent),
        })
    }
}
