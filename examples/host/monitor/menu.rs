//! A box with two inputs and a menu, for any chip. It needs only one driver crate, whichever that is.

use tvp7002::{Change, FrontEnd, InputSettings, Monitor, MonitorError};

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
    /// Switches between a standard source's levels and an arcade board's.
    Level,
    Scan,
    Power,
}

pub struct Scaler<D: FrontEnd> {
    pub monitor: Monitor<D, 8>,
    inputs: &'static [D::Input; 2],
    is_in_standby: bool,
    /// The place among the candidates of the mode that `NextMode` last chose.
    mode: usize,
}

impl<D: FrontEnd> Scaler<D> {
    /// The box starts on whichever input is live.
    pub fn new(
        mut monitor: Monitor<D, 8>,
        inputs: &'static [D::Input; 2],
    ) -> Result<Self, MonitorError<D>> {
        monitor.set_scan(inputs)?;
        Ok(Self {
            monitor,
            inputs,
            is_in_standby: false,
            mode: 0,
        })
    }

    /// What the status screen says.
    pub fn status(&self) -> String {
        let monitor = &self.monitor;
        let number = if monitor.input() == self.inputs[0] {
            1
        } else {
            2
        };
        let swing = monitor.input_settings().swing_mv().unwrap_or(700);
        let source = match monitor.measurement() {
            Some(measured) if monitor.wavering().any() => {
                format!("{} unsteady lines", measured.lines())
            }
            Some(measured) => format!("{} lines", measured.lines()),
            None => "no source".into(),
        };
        format!("input {number}, {swing} mV, {source}")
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
                let is_first = monitor.input() == self.inputs[0];
                monitor.select(self.inputs[usize::from(is_first)])
            }
            Key::Scan => monitor.set_scan(self.inputs),
            Key::Level => match monitor.input_settings().swing_mv() {
                None => monitor.set_input_settings(InputSettings::NONE.with_swing_mv(1000)),
                Some(_) => monitor.set_input_settings(InputSettings::NONE),
            },
            Key::Power => {
                self.is_in_standby = !self.is_in_standby;
                monitor.set_standby(self.is_in_standby)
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
