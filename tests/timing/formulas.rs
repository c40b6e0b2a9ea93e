use crate::rows;
use digitizer_timing::{Catalogue, Measurement, Timing};
use tvp7002::{Config, Input, Output, Port, Reading, Status, regs::SyncStatus};

/// Each row of `edid-decode`'s, with our timing for it.
fn ours() -> impl Iterator<
    Item = (
        Vec<&'static str>,
        Result<Timing, digitizer_timing::TimingError>,
    ),
> {
    rows(include_str!("../data/formulas.csv")).map(|row| {
        let [width, height, hz] = [1, 2, 3].map(|column| row[column].parse().unwrap());
        let timing = match row[0] {
            "cvt" => Timing::cvt(width, height, hz),
            "cvt-rb" => Timing::cvt_reduced(width, height, hz),
            _ => Timing::gtf(width, height, hz),
        };
        (row, timing)
    })
}

#[test]
fn the_formulas_agree_with_edid_decode() {
    let mut differing = Vec::new();
    for (row, timing) in ours() {
        let timing = timing.unwrap();
        let (h, v) = (timing.horizontal(), timing.vertical());
        let ours = format!(
            "{},{},{},{},{},{},{}",
            timing.pixel_hz() / 1000,
            h.front,
            h.sync,
            h.back,
            v.front,
            v.sync,
            v.back
        );
        if ours != row[4..].join(",") {
            differing.push(format!("{} is ours {ours}", row.join(",")));
        }
    }
    assert_eq!(ours().count(), 1050);
    assert_eq!(differing, [""; 0]);
}

/// Prints the figures that the docs quote, with `--nocapture`.
#[test]
fn the_true_width_is_among_the_candidates_on_a_27_mhz_reference() {
    let config =
        Config::new(Input::rgbhv(Port::One), Output::Rgb444).with_reference_clock(27_000_000);
    let (mut count, mut among, mut first) = (0, 0, 0);
    for timing in ours().map(|(_, timing)| timing.unwrap()) {
        let (h, v) = (timing.horizontal(), timing.vertical());
        let clocks =
            |pixels: u16| (u64::from(pixels) * 27_000_000 / u64::from(timing.pixel_hz())) as u16;
        let ([lines_low, lines_high], [low, high]) = (
            timing.v_total().to_le_bytes(),
            clocks(timing.h_total()).to_le_bytes(),
        );
        let sync = SyncStatus::from_bits(if h.polarity.is_positive() { 0xB0 } else { 0x94 });
        let counts = [
            lines_low,
            lines_high | 0x20,
            low,
            high,
            clocks(h.sync) as u8,
            v.sync as u8,
        ];
        let Reading::Signal(measured) = Status::new(&config, sync, counts).reading() else {
            panic!("{timing}")
        };
        let candidates = Catalogue::STANDARD.with_inference().identify(&measured);
        let place = candidates
            .iter()
            .position(|candidate| candidate.timing().h_total() == timing.h_total());
        assert!(
            Catalogue::STANDARD
                .identify(&measured)
                .iter()
                .all(|candidate| !candidate.is_inferred())
        );
        (count, among, first) = (
            count + 1,
            among + usize::from(place.is_some()),
            first + usize::from(place == Some(0)),
        );
    }
    println!(
        "of {count} modes, the true width is among the candidates for {among}, and first for {first}"
    );
    assert!(among * 10 >= count * 9);
}

#[test]
fn weak_evidence_lists_a_formulas_timing_and_does_not_let_it_win() {
    let catalogue = Catalogue::new(&[]).with_inference();
    for timing in [
        Timing::cvt(1152, 720, 72),
        Timing::cvt(424, 320, 60),
        Timing::cvt_reduced(1680, 945, 60),
        Timing::cvt(320, 240, 60),
    ]
    .map(Result::unwrap)
    {
        let seen =
            Measurement::new(timing.v_total(), false).with_line_rate(timing.line_rate_hz(), 1);
        let listed = catalogue.identify(&seen);
        assert!(
            listed
                .iter()
                .any(|it| it.timing().h_total() == timing.h_total()),
            "{timing}"
        );
        let found = catalogue.detect(&seen);
        assert!(
            found.is_none_or(|it| it.best().h_total() != timing.h_total()),
            "{timing}"
        );
    }
}

/// The products in the formulas are largest here. `edid-decode` gives these figures.
#[test]
fn the_largest_pictures_do_not_overflow() {
    let sizes = |timing: Result<Timing, _>| {
        timing.map(|it| (it.pixel_hz() / 1000, it.h_total(), it.v_total()))
    };
    assert_eq!(
        sizes(Timing::cvt(7680, 4320, 20)),
        Ok((913_250, 10_448, 4372))
    );
    assert_eq!(
        sizes(Timing::cvt_reduced(7680, 4320, 24)),
        Ok((822_000, 7840, 4369))
    );
    assert_eq!(
        sizes(Timing::gtf(7680, 4320, 20)),
        Ok((914_344, 10_464, 4369))
    );
    for formula in [Timing::cvt, Timing::cvt_reduced, Timing::gtf] {
        let refusal = formula(8192, 8192, 255).unwrap_err().to_string();
        assert!(refusal.contains("pixel clock"), "{refusal}");
    }
}
