//! A TVP5010's settings.

use super::{Setting, setting};
use tvp5010::regs::*;

pub fn explain(image: &[u8]) -> Vec<Setting> {
    let (select, sides) = (ConverterSelect::load(image), InputSelect::load(image));
    let pin = |converter| match converter {
        Converter::One => format!("VI1{:?}", sides.converter1()),
        Converter::Two => format!("VI2{:?}", sides.converter2()),
    };
    let routing = match (select.external(), select.luma() == select.chroma()) {
        (true, _) => "the UV pins".into(),
        (false, true) => format!("composite on {}", pin(select.luma())),
        (false, false) => format!("Y on {}, C on {}", pin(select.luma()), pin(select.chroma())),
    };
    let format = OutputFormat::load(image)
        .format()
        .map_or_else(|code| code.to_string(), |name| format!("{name:?}"));
    vec![
        setting(
            "converter",
            if select.external() {
                "external"
            } else {
                "internal"
            },
            "the chip resets to the external one",
        ),
        setting("input", routing, "from --input, by table 2-9"),
        setting("format", format, "from --output"),
        setting(
            "outputs",
            "on",
            "they reset to high impedance, and go on after the format is set",
        ),
        setting(
            "standard",
            "automatic",
            "no register selects one, and the crystal fixes the sampling rate",
        ),
    ]
}
