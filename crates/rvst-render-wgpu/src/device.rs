//! Finds an adapter and opens a device on it.

use std::sync::{Arc, OnceLock};

/// Why the GPU cannot draw.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct GpuError(pub String);

impl GpuError {
    /// Keeps another error's message.
    pub fn from_cause(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

/// Which adapters will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adapters {
    /// Only real hardware: an emulated GPU is slower than our CPU renderer.
    Hardware,
    /// Software adapters too.
    Any,
}

/// An open device.
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Gpu {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    failure: Arc<OnceLock<GpuError>>,
}

impl Gpu {
    /// Loads the platform's graphics API.
    pub fn instance(for_transparent_window: bool) -> wgpu::Instance {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.flags = wgpu::InstanceFlags::empty();
        // On Direct3D only a composition visual has an alpha channel.
        if for_transparent_window {
            descriptor.backend_options.dx12.presentation_system =
                wgpu::Dx12SwapchainKind::DxgiFromVisual;
        }
        wgpu::Instance::new(descriptor)
    }

    /// Opens the adapter that uses least power, among those that can present to the surface.
    pub fn open(
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
        adapters: Adapters,
    ) -> Result<Self, GpuError> {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::LowPower,
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| GpuError("no GPU adapter was found".to_owned()))?;
        let info = adapter.get_info();
        if adapters == Adapters::Hardware && info.device_type == wgpu::DeviceType::Cpu {
            return Err(GpuError(format!("the only GPU adapter, {}, is emulated", info.name)));
        }
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(GpuError::from_cause)?;

        // wgpu panics on errors by default; we fall back to the CPU instead.
        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error| {
            drop(on_error.set(GpuError::from_cause(error)))
        }));
        device.set_device_lost_callback(move |_, why| {
            drop(on_loss.set(GpuError(format!("the GPU was lost: {why}"))))
        });
        Ok(Self { adapter, device, queue, failure })
    }

    /// Fails once the device has been lost or has reported an error.
    pub fn check(&self) -> Result<(), GpuError> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }
}
