//! SLAS183.

use tvp5010::{Config, Crystal, Input, Mode, Output, Port, Standard, Status};

#[test]
fn each_standard_has_the_timing_of_table_2_1() {
    use {Crystal::*, Standard::*};
    for (standard, crystal, row) in [
        (Ntsc, SquarePixel, (15_734, 780, 640, 122_727)),
        (Ntsc, Bt601, (15_734, 858, 720, 135_000)),
        (Pal, SquarePixel, (15_625, 944, 768, 147_500)),
        (Pal, Bt601, (15_625, 864, 720, 135_000)),
        (PalM, SquarePixel, (15_734, 780, 640, 122_727)),
        (PalM, Bt601, (15_734, 858, 720, 135_000)),
    ] {
        let mode = Mode::new(standard, crystal);
        assert_eq!(
            (
                mode.line_rate_hz(),
                mode.h_total(),
                mode.h_active(),
                mode.pixel_hz() / 100
            ),
            row
        );
    }
}

#[test]
fn gain_and_phase_hit_the_listed_points() {
    let config = Config::new(Input::composite(Port::Vi1A), Output::Bt656);
    let status = |byte| Status::new(&config, [0, 0, byte, byte]);
    assert_eq!(
        [0x00, 0x40, 0x80, 0xC0].map(|byte| status(byte).agc_gain_centi_db()),
        [-300, 0, 300, 600]
    );
    assert_eq!(
        [0, 1, 2].map(|byte| status(byte).sch_phase_centi_degrees()),
        [0, 141, 281]
    );
}
