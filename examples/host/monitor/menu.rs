//! A box with two inputs and a menu, for any chip. It needs only one driver crate, whichever that is.

use tvp7002::{Change, FrontEnd, Monitor, MonitorError};

/// The keys of the remote control.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    Input,
    Left,
    Right,
    Phase,
    Crop,
    NextMode,
    Automatic,
    Forget,
}

pub struct Scaler<D: FrontEnd> {
    pub monitor: Monitor<D, 8>,
    /// The selected one comes first.
    inputs: [D::Input; 2],
    /// The place among the candidates of the mode that `NextMode` last chose.
    mode: usize,
}

impl<D: FrontEnd> Scaler<D> {
    pub fn new(mut monitor: Monitor<D, 8>, inputs: [D::Input; 2]) -> Result<Self, MonitorError<D>> {
        monitor.select(inputs[0])?;
        Ok(Self {
            monitor,
            inputs,
            mode: 0,
        })
    }

    /// Call it every 25 ms. It returns what the transmitter is to do.
    pub fn tick(&mut self) -> Result<Option<String>, MonitorError<D>> {
        Ok(self.monitor.poll()?.map(|change| match change {
            Change::Picture(output) => {
                let window = output.window;
                format!(
                    "show {}x{} from {},{}",
                    window.width, window.height, window.x, window.y
                )
            }
            Change::NoPicture(why) => format!("mute: {why}"),
        }))
    }

    /// An error here is only a line for the display.
    pub fn press(&mut self, key: Key) -> Result<(), MonitorError<D>> {
        let monitor = &mut self.monitor;
        let now = monitor.adjustments();
        let (x, y) = now.position();
        match key {
            Key::Input => {
                self.inputs.reverse();
                monitor.select(self.inputs[0])
            }
            Key::Left => monitor.adjust(now.with_position(x + 1, y)),
            Key::Right => monitor.adjust(now.with_position(x - 1, y)),
            Key::Phase => monitor.adjust(now.with_phase(now.phase().wrapping_add(8))),
            Key::Crop => {
                let Some(mut window) = monitor.picture().map(|output| output.window) else {
                    return Ok(());
                };
                (window.x, window.width) = (window.x + 32, window.width.saturating_sub(64));
                (window.y, window.height) = (window.y + 4, window.height.saturating_sub(8));
                monitor.set_window(window)
            }
            Key::NextMode => {
                let candidates = monitor.candidates();
                self.mode = (self.mode + 1) % candidates.len().max(1);
                candidates
                    .get(self.mode)
                    .map_or(Ok(()), |next| monitor.choose(next.timing()))
            }
            Key::Automatic => monitor.choose_automatically(),
            Key::Forget => monitor.forget(),
        }
    }
}
