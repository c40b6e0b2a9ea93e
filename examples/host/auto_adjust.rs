//! Finds the true pixel clock of a source whose sync does not tell it.
//!
//! A PC sends 640x400 with the same sync as 720x400. Pixels do not come over I2C, so this runs on the
//! simulator only. On a board, the lines come from an FPGA's line buffer or a PIO.

use digitizer_sim::Source;
use tvp7002::capture::{Capture, Workspace};
use tvp7002::{
    Address, AutoAdjust, Catalogue, Config, Input, Memory, Output, Port, SyncType, Tvp7002, modes,
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sim = digitizer_sim::Tvp7002::new();
    // This source is also a little dim, and its best phase is far from the chip's default.
    let source = Source::new(modes::IBM_640X400_70, SyncType::Separate);
    sim.attach(Port::One, source.with_swing_mv(640).with_eye(40, 150));

    let config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    let mut adc = Tvp7002::new(sim.bus(), Address::Low, config);
    let mut memory = Memory::<8>::new();
    adc.init()?;
    for _ in 0..20 {
        sim.advance_ms(25);
        if let Some(event) = adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)? {
            println!("{event}");
        }
    }

    // The user presses the button.
    let mut workspace: Workspace = Workspace::new();
    let take_lines = |capture: &mut Capture<'_>| {
        let Ok(video) = sim.video() else { return };
        let mut buffer = [[0; 3]; 4096];
        while let Some(y) = capture.next_line() {
            capture.push(video.line(y, &mut buffer));
        }
    };
    let what = AutoAdjust::SamplingAndLevels;
    let adjusted = adc.auto_adjust(
        what,
        &mut workspace,
        &mut memory,
        &mut sim.delay(),
        take_lines,
    )?;
    println!(
        "the picture shows {}, with {:?}",
        adjusted.mode,
        adc.adjustments()
    );
    println!("the memory has settings for {} source", memory.len());
    Ok(())
}
