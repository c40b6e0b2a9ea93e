//! One box, written once in `menu.rs`, on a simulated TVP7002 and on a simulated THC7984. Each has a
//! PC on its first input and a console on its second.

mod menu;

use digitizer_sim::{Source, SyncType, modes};
use menu::{Key, Scaler};
use tvp7002::embedded_hal::delay::DelayNs;
use tvp7002::{FrontEnd, Memory, Monitor, MonitorError, machines};

const PC: Source = Source::new(modes::IBM_640X400_70, SyncType::Separate);
const CONSOLE: Source = Source::new(machines::NES_NTSC, SyncType::Composite);

const KEYS: [Key; 15] = [
    Key::NextMode,
    Key::Left,
    Key::Phase,
    Key::Input,
    Key::Crop,
    Key::Level,
    Key::Right,
    Key::Input,
    Key::Automatic,
    Key::Forget,
    Key::Input,
    Key::Forget,
    Key::Scan,
    Key::Power,
    Key::Power,
];

/// Presses a key every second, and returns what has happened.
fn play<D: FrontEnd>(
    driver: D,
    inputs: &'static [D::Input; 2],
    delay: &mut impl DelayNs,
) -> Result<Vec<String>, MonitorError<D>> {
    let mut scaler = Scaler::new(Monitor::new(driver, Memory::new()), inputs)?;
    let mut log = Vec::new();
    for key in [None].into_iter().chain(KEYS.map(Some)) {
        if let Some(key) = key {
            log.push(match scaler.press(key) {
                Ok(()) => format!("{key:?}"),
                Err(error) => format!("{key:?}: {error}"),
            });
        }
        for _ in 0..40 {
            log.extend(scaler.tick()?);
            delay.delay_ms(25);
        }
    }
    log.push(scaler.status());
    log.push(format!(
        "{} sources are stored",
        scaler.monitor.memory().len()
    ));
    Ok(log)
}

type Log = Result<Vec<String>, Box<dyn std::error::Error>>;

fn on_a_tvp7002() -> Log {
    use tvp7002::{Address, Config, Input, Output, Port, Tvp7002};
    let chip = digitizer_sim::Tvp7002::new();
    chip.attach(Port::One, PC);
    chip.attach(Port::Two, CONSOLE);
    let inputs = const { &[Input::rgbhv(Port::One), Input::rgbs(Port::Two)] };
    let driver = Tvp7002::new(
        chip.bus(),
        Address::Low,
        Config::new(inputs[0], Output::Rgb444),
    );
    Ok(play(driver, inputs, &mut chip.delay())?)
}

fn on_a_thc7984() -> Log {
    use thc7984::{Address, Config, Input, Output, Port, Thc7984};
    let chip = digitizer_sim::Thc7984::new();
    chip.set_reference_clock(27_000_000);
    chip.attach(Port::Zero, PC);
    chip.attach(Port::One, CONSOLE);
    let inputs = const { &[Input::rgbhv(Port::Zero), Input::rgbs(Port::One)] };
    let config = Config::new(inputs[0], Output::Native444).with_reference_clock(27_000_000);
    Ok(play(
        Thc7984::new(chip.bus(), Address::Low, config),
        inputs,
        &mut chip.delay(),
    )?)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("On a TVP7002:\n  {}", on_a_tvp7002()?.join("\n  "));
    println!("On a THC7984:\n  {}", on_a_thc7984()?.join("\n  "));
    Ok(())
}

#[test]
fn each_source_comes_back_as_it_was_left() {
    for log in [on_a_tvp7002().unwrap(), on_a_thc7984().unwrap()] {
        let shown: Vec<_> = log.iter().filter(|line| line.starts_with("show")).collect();
        let [
            text,
            chosen,
            moved,
            console,
            cropped,
            shifted,
            pc_again,
            automatic,
            console_again,
            whole,
            awake,
        ] = shown[..]
        else {
            panic!("{log:#?}")
        };
        // IBM's text mode has 108 + 54 pixels before its picture, and its graphics mode 96 + 48.
        assert_eq!(
            [text, chosen, moved],
            [
                "show 720x400 from 162,37",
                "show 640x400 from 144,37",
                "show 640x400 from 145,37"
            ]
        );
        assert_eq!((pc_again, automatic), (moved, text));
        assert!(console != cropped && cropped != shifted);
        assert_eq!((console_again, whole), (shifted, console));
        assert!(awake == console && log.iter().any(|line| line.contains("standby")));
        let end = ["input 2, 1000 mV, 262 lines", "0 sources are stored"];
        assert_eq!(log[log.len() - 2..], end);
    }
}
