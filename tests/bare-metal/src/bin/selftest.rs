//! Brings up all four simulated chips on a Cortex-M0, and checks the results against the datasheets.
#![no_std]
#![no_main]

use cortex_m_semihosting::{debug, hprintln};
use digitizer_sim::{self as sim, Composite, Source, SyncType, modes};
use embassy_futures::block_on;

fn tvp7002() {
    use tvp7002::{Address, Config, Input, Output, Port, Tvp7002};
    let chip = sim::Tvp7002::new();
    chip.attach(
        Port::One,
        Source::new(modes::CTA_1920X1080I_60, SyncType::OnGreen),
    );
    let config = Config::new(Input::component(Port::One), Output::YCbCr422Embedded);
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    let found = adc.detect(&mut chip.delay(), 1000).unwrap();
    adc.set_mode(found.best()).unwrap();
    // SLES206C, tables 4 and 8.
    assert_eq!(
        [1, 2, 3].map(|address| chip.register(address)),
        [0x89, 0x80, 0x98]
    );
    assert_eq!(chip.active_window(), (0x0107, 0x088B));
    assert_eq!(chip.violations().next(), None);
}

fn tvp70025i() {
    use tvp70025i::{Address, Config, Input, Output, Port, asynch::Tvp70025i};
    let chip = sim::Tvp70025i::new();
    chip.attach(
        Port::One,
        Source::new(modes::DMT_1024X768_75, SyncType::Separate),
    );
    let config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    let mut adc = Tvp70025i::new(chip.bus(), Address::Low, config);
    block_on(async {
        adc.init().await.unwrap();
        let found = adc.detect(&mut chip.delay(), 1000).await.unwrap();
        adc.set_mode(found.best()).await.unwrap();
    });
    // SLES232C, table 5.
    assert_eq!(
        [1, 2, 3].map(|address| chip.register(address)),
        [0x52, 0x00, 0xA8]
    );
    assert_eq!(chip.violations().next(), None);
}

fn thc7984() {
    use thc7984::{Address, Config, Input, Output, Port, Thc7984};
    let chip = sim::Thc7984::new();
    chip.set_reference_clock(27_000_000);
    chip.attach(
        Port::One,
        Source::new(modes::DMT_1600X1200_60, SyncType::Separate),
    );
    let config =
        Config::new(Input::rgbhv(Port::One), Output::Native444).with_reference_clock(27_000_000);
    let mut adc = Thc7984::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    let found = adc.detect(&mut chip.delay(), 1000).unwrap();
    adc.set_mode(found.best()).unwrap();
    // The UXGA row of "Recommended PLL Settings": a divider of 2160, and R04 = F4h.
    assert_eq!(
        [2, 3, 4].map(|address| chip.register(address)),
        [0x08, 0x70, 0xF4]
    );
    assert_eq!(chip.violations().next(), None);
}

fn tvp5010() {
    use tvp5010::{Address, Config, Converter, Input, Output, Port, Standard, Tvp5010, regs::Side};
    let chip = sim::Tvp5010::new();
    chip.attach(Converter::Two, Side::B, Composite::PAL_M);
    let config = Config::new(Input::composite(Port::Vi2B), Output::Bt656);
    let mut decoder = Tvp5010::new(chip.bus(), Address::Low, config);
    decoder.init().unwrap();
    decoder
        .load_microcode(tvp5010::microcode!(&[1, 2, 3]), &mut chip.delay())
        .unwrap();
    let mode = decoder.detect(&mut chip.delay(), 1000).unwrap();
    // SLAS183, table 2-1.
    assert_eq!((mode.standard(), mode.h_total()), (Standard::PalM, 858));
    assert!(chip.holds_microcode(&[1, 2, 3]));
    assert_eq!(chip.violations().next(), None);
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let chips: [(&str, fn()); 4] = [
        ("TVP7002", tvp7002),
        ("TVP70025I", tvp70025i),
        ("THC7984", thc7984),
        ("TVP5010", tvp5010),
    ];
    for (name, check) in chips {
        check();
        hprintln!("{}: ok", name);
    }
    exit(debug::EXIT_SUCCESS)
}

fn exit(status: debug::ExitStatus) -> ! {
    debug::exit(status);
    loop {
        cortex_m::asm::wfi();
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    hprintln!("{}", info);
    exit(debug::EXIT_FAILURE)
}
