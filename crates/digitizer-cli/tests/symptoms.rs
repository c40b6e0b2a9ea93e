//! `decode` names each picture symptom that the simulators can show.

#[allow(dead_code, reason = "the tests in pixels use the rest")]
#[path = "../../../tests/pixels/rig.rs"]
mod rig;
#[path = "../../../tests/pixels/spoilt.rs"]
mod spoilt;

use serde_json::Value;
use spoilt::{Part, Symptom, cases};
use std::process::Command;

/// What the tool says of a dump of the chip: its findings, and its notes.
fn decode(part: Part, chip: &dyn rig::Chip) -> (Vec<String>, Vec<String>) {
    let last = match part {
        Part::Tvp7002 => 0x5B,
        Part::Thc7984 => 0x37,
    };
    let dump: String = (0..=last)
        .map(|address| format!("{address:#04x} {:#04x}\n", chip.get(address)))
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, dump).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_digitizer"))
        .args(["decode", "--format", "json", "--chip", &format!("{part:?}")])
        .arg(file.path())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    let texts = |key: &str| {
        let items = json[key].as_array().unwrap().iter();
        items.map(Value::to_string).collect()
    };
    (texts("findings"), texts("notes"))
}

/// The word by which a reader would know the symptom.
fn word(symptom: Symptom) -> &'static str {
    match symptom {
        Symptom::NoClock => "no clock",
        Symptom::Purple => "purple",
        Symptom::Green => "green",
        Symptom::Swapped => "swapped",
        Symptom::Bands => "width",
        Symptom::Wide => "wide",
        Symptom::Shimmer => "shimmer",
        Symptom::Torn => "VCO",
        Symptom::Bend => "bend",
        Symptom::Streaks => "streak",
        Symptom::Dim => "dim",
        Symptom::Clipped => "clip",
        Symptom::Crushed => "crush",
        Symptom::Grey => "grey",
        Symptom::Shifted => "window",
        Symptom::Sparkles => "sparkle",
    }
}

#[test]
fn decode_names_each_symptom_of_a_spoilt_register() {
    let mut faults = Vec::new();
    for (symptom, part) in cases() {
        let mode = symptom.mode();
        let (findings, usual_notes) = decode(part, &*symptom.healthy(part, &mode));
        if !findings.is_empty() {
            faults.push(format!("{symptom:?}, a healthy {part:?}: {findings:?}"));
        }
        let (findings, notes) = decode(part, &*symptom.spoilt(part, &mode));
        let new_notes = notes.iter().filter(|note| !usual_notes.contains(note));
        let said: Vec<&String> = findings.iter().chain(new_notes).collect();
        if !said.iter().any(|text| text.contains(word(symptom))) {
            faults.push(format!("{symptom:?}, a spoilt {part:?}: {said:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
