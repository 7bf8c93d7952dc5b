//! Runs filters on the GPU, as passes of one shader from texture to texture.

mod passes;

use rvst_display_list::{PixelRect, Primitive, Step};
use rvst_render_cpu::graph::last_readers;
use rvst_render_cpu::scene::{Filtering, Pass, Projecting};
use wgpu::util::DeviceExt;

use self::passes::{passes, within};
use crate::builder::Builder;
use crate::renderer::{FORMAT, texture_descriptor};

/// The size of the shader's `Pass`.
const UNIFORM_BYTES: usize = 32 + 1000 * 16;

fn compile(device: &wgpu::Device) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::include_wgsl!("filters.wgsl"));
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(FORMAT.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

impl Builder {
    /// Draws what is to be filtered, and gives the filtered pixels.
    pub(crate) fn filter(&mut self, job: &Filtering<'_>) -> wgpu::Texture {
        let mut steps = Vec::new();
        job.chain.iter().for_each(|function| Step::append(&mut steps, function));
        let readers = last_readers(&steps);
        let source = self.draw(job.pass, job.area);
        let mut results = vec![source.clone(); steps.len() + 1];
        for (index, step) in steps.iter().enumerate().filter(|(at, _)| readers[at + 1].is_some()) {
            let [mut first, second] = step.inputs.map(|input| results[input].clone());
            if let Primitive::Draw(items) = &step.primitive {
                first = self.draw(Pass::of(items), job.area);
            }
            let mut passes = passes(step, job.area, job.edges).into_iter().peekable();
            while let Some(pass) = passes.next() {
                let region =
                    if passes.peek().is_none() { step.region } else { PixelRect::EVERYWHERE };
                first = self.run(&pass, step.linear, within(region, job.area), [&first, &second]);
            }
            results[index + 1] = first;
            for input in step.inputs.into_iter().filter(|&input| readers[input] == Some(index)) {
                results[input] = source.clone();
            }
        }
        results.pop().unwrap_or(source)
    }

    /// Draws a plane, and gives its pixels as they look in perspective.
    pub(crate) fn project(&mut self, job: &Projecting<'_>) -> wgpu::Texture {
        let source = self.draw(job.pass, job.source);
        let arguments = job.inverse.map(|[x, y, one]| [x, y, one, 0.0]).into();
        let pass = passes::Pass {
            operation: passes::Operation::Project,
            arguments,
            size: [job.target.width(), job.target.height()],
        };
        self.run(&pass, false, within(job.target, job.target), [&source, &source])
    }

    fn run(
        &mut self,
        pass: &passes::Pass,
        linear: bool,
        region: [i32; 4],
        inputs: [&wgpu::Texture; 2],
    ) -> wgpu::Texture {
        let device = &self.gpu.device;
        let pipeline = self.filter_pipeline.get_or_insert_with(|| compile(device));
        let head = [[pass.operation as i32, linear.into(), 0, 0], region];
        let arguments = pass.arguments.iter().flatten().flat_map(|it| it.to_le_bytes());
        let mut contents: Vec<u8> =
            head.iter().flatten().flat_map(|it| it.to_le_bytes()).chain(arguments).collect();
        contents.resize(UNIFORM_BYTES, 0);
        let uniform = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: &contents,
            usage: wgpu::BufferUsages::UNIFORM,
        });
        let [first, second] = inputs.map(|input| input.create_view(&Default::default()));
        let entry = |binding, resource| wgpu::BindGroupEntry { binding, resource };
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[
                entry(0, uniform.as_entire_binding()),
                entry(1, wgpu::BindingResource::TextureView(&first)),
                entry(2, wgpu::BindingResource::TextureView(&second)),
            ],
        });
        let result = device.create_texture(&texture_descriptor(pass.size[0], pass.size[1]));
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut render = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &result.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            ..Default::default()
        });
        render.set_pipeline(pipeline);
        render.set_bind_group(0, &bindings, &[]);
        render.draw(0..3, 0..1);
        drop(render);
        self.gpu.queue.submit([encoder.finish()]);
        self.filter_passes += 1;
        result
    }
}
