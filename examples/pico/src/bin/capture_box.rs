//! Async: a TVP7002 box for consoles, on RGB at port 1 with composite sync or as SCART. It finds a new
//! 15 kHz source's true clock and window by itself, and keeps them in the Pico's flash.
//!
//! GP4 is SDA, GP5 is SCL and GP6 is RESETB. I2CA is low. GP8 to GP15 are G2 to G9, GP16 is DATACLK,
//! GP17 is HSOUT and GP18 is VSOUT. Buttons go to ground: GP19's runs auto-adjust on any source,
//! GP20's is standby, and GP21's steps through the levels that the input's source may have.
#![no_std]
#![no_main]

use defmt::{Debug2Format, Display2Format, info, unwrap, warn};
use embassy_embedded_hal::adapter::BlockingAsync;
use embassy_rp::flash::{Blocking, ERASE_SIZE, Flash};
use embassy_rp::gpio::{self, Level, Pull};
use embassy_rp::pio::Pio;
use embassy_time::{Delay, Duration, Instant, Timer};
use pico_examples::port::{self, MAX_SAMPLE_HZ, Port};
use pico_examples::settings;
use sequential_storage::cache::Cache;
use sequential_storage::map::{MapConfig, MapStorage};
use static_cell::ConstStaticCell;
use tvp7002::asynch::{Monitor, Tvp7002};
use tvp7002::capture::Workspace;
use tvp7002::{
    Address, AutoAdjust, Change, Config, Input, InputSettings, Output, Polarity::Positive, Timing,
};

const PORT: tvp7002::Port = tvp7002::Port::One;
const INPUTS: &[Input] = &[Input::rgbs(PORT), Input::scart(PORT, PORT)];
const CONFIG: Config =
    Config::new(INPUTS[0], Output::Rgb444).with_sync_polarities(Positive, Positive);

/// The settings take the flash's last two sectors, which `memory.x` keeps free.
const FLASH_BYTES: usize = 2 << 20;
const SETTINGS: core::ops::Range<u32> = (FLASH_BYTES - 2 * ERASE_SIZE) as u32..FLASH_BYTES as u32;

/// A console often starts on a black screen, so a new source is tried several times.
const TRIES: u8 = 4;
const BETWEEN_TRIES: Duration = Duration::from_secs(5);

static WORKSPACE: ConstStaticCell<Workspace<{ port::SAMPLES }>> =
    ConstStaticCell::new(Workspace::new());

/// A source that has stored settings, or a known timing, is in no fallback.
fn is_new_console(mode: &Timing) -> bool {
    mode.is_fallback() && mode.line_rate_hz() < 17_000
}

/// After a standard source comes a stronger one, and then one whose cable is not terminated.
fn with_next_swing(settings: InputSettings) -> InputSettings {
    settings.with_swing_mv(match settings.swing_mv() {
        None | Some(700) => 1000,
        Some(1000) => 1400,
        Some(_) => 700,
    })
}

/// A button, and whether it was down when it was last looked at.
struct Button(gpio::Input<'static>, bool);

impl Button {
    fn is_pressed(&mut self) -> bool {
        !core::mem::replace(&mut self.1, self.0.is_low()) && self.1
    }
}

#[embassy_executor::main]
async fn main(_spawner: embassy_executor::Spawner) {
    let pico = embassy_rp::init(Default::default());
    let _reset = pico_examples::reset(pico.PIN_6, Level::Low);
    let bus = pico_examples::async_bus((pico.I2C0, pico.PIN_4, pico.PIN_5), 400_000);
    let mut adjust_button = Button(gpio::Input::new(pico.PIN_19, Pull::Up), false);
    let mut power_button = Button(gpio::Input::new(pico.PIN_20, Pull::Up), false);
    let mut level_button = Button(gpio::Input::new(pico.PIN_21, Pull::Up), false);

    let Pio {
        mut common, sm0, ..
    } = Pio::new(pico.PIO0, port::Irqs);
    let pins = [
        common.make_pio_pin(pico.PIN_8),
        common.make_pio_pin(pico.PIN_9),
        common.make_pio_pin(pico.PIN_10),
        common.make_pio_pin(pico.PIN_11),
        common.make_pio_pin(pico.PIN_12),
        common.make_pio_pin(pico.PIN_13),
        common.make_pio_pin(pico.PIN_14),
        common.make_pio_pin(pico.PIN_15),
        common.make_pio_pin(pico.PIN_16),
        common.make_pio_pin(pico.PIN_17),
        common.make_pio_pin(pico.PIN_18),
    ];
    let mut port = Port::new(&mut common, sm0, &pins, pico.DMA_CH0);
    let workspace = WORKSPACE.take();

    let flash = BlockingAsync::new(Flash::<_, Blocking, FLASH_BYTES>::new_blocking(pico.FLASH));
    let mut storage = MapStorage::new(flash, MapConfig::new(SETTINGS), Cache::new_uncached());
    let memory = settings::load(&mut storage).await.unwrap_or_else(|error| {
        warn!("the settings cannot be read: {}", Debug2Format(&error));
        Default::default()
    });
    info!("{} sources are stored", memory.len());

    let mut monitor = Monitor::new(Tvp7002::new(bus, Address::Low, CONFIG), memory);
    unwrap!(monitor.set_scan(INPUTS));
    let (mut tries, mut next_try, mut is_in_standby) = (0, Instant::MIN, false);
    loop {
        Timer::after_millis(25).await;
        // Only an impossible config is an error.
        match unwrap!(monitor.poll().await) {
            Some(Change::Picture(output)) => {
                let (window, samples) = (output.window, u16::from(output.samples_per_pixel));
                info!(
                    "showing {}x{} from {},{} in a line of {}",
                    window.width / samples,
                    window.height,
                    window.x / samples,
                    window.y,
                    output.samples_per_line / samples
                );
                let (input, wavering) = (monitor.input(), monitor.wavering());
                info!(
                    "{} on {}, {}",
                    monitor.measurement(),
                    input.sync_type(),
                    wavering
                );
                (tries, next_try) = (TRIES, Instant::now());
            }
            Some(Change::NoPicture(why)) => warn!("{}", why),
            None => {}
        }

        // What a failed transfer leaves unsent goes out with the next poll.
        if power_button.is_pressed() {
            is_in_standby = !is_in_standby;
            monitor.set_standby(is_in_standby).await.ok();
        }
        let has_new_level = level_button.is_pressed();
        if has_new_level {
            let settings = with_next_swing(monitor.input_settings());
            monitor.set_input_settings(settings).await.ok();
            info!("{}", monitor.input_settings());
        }

        let is_pressed = adjust_button.is_pressed();
        let is_due = tries > 0
            && Instant::now() >= next_try
            && monitor.driver().mode().is_some_and(is_new_console);
        if let Some(output) = monitor.picture().filter(|_| is_pressed || is_due) {
            let outcome = monitor
                .auto_adjust(
                    AutoAdjust::Sampling,
                    MAX_SAMPLE_HZ,
                    workspace,
                    &mut Delay,
                    async |capture| port.fill(capture, output.interlaced).await,
                )
                .await;
            match outcome {
                Ok(adjusted) => info!("auto-adjust found {}", adjusted.mode),
                Err(error) => warn!("auto-adjust: {}", Display2Format(&error)),
            }
            (tries, next_try) = (tries.saturating_sub(1), Instant::now() + BETWEEN_TRIES);
        } else if !has_new_level {
            continue;
        }
        if let Err(error) = settings::save(&mut storage, monitor.memory_mut()).await {
            warn!("the settings cannot be saved: {}", Debug2Format(&error));
        }
    }
}
