//! One spoilt setting is one finding.

use super::{decode, dump_with, only_cure};
use crate::column;
use serde_json::json;

#[test]
fn each_fault_of_a_tvp7002_is_found_alone() {
    let (vga, hd, sd) = (
        "--sim vga",
        "--sim 720p50 --signal ypbpr",
        "--sim 480i --signal ypbpr",
    );
    let embedded = "--sim 720p50 --signal ypbpr --output ycbcr422-embedded";
    // The matrix as it resets.
    let bytes = [
        0xE3, 0x16, 0x4F, 0x02, 0xCE, 0x06, 0xAB, 0xF3, 0x00, 0x10, 0x55, 0xFC, 0x78, 0xF1, 0x88,
        0xFE,
    ];
    let bt709: Vec<(u64, u64)> = (0x4A..).zip(bytes).collect();
    let converted = "--sim vga --output ycbcr444";
    for (source, changes, register, says) in [
        (vga, &[(0x17, 0x03)][..], 0x17, "outputs are off"),
        (vga, &[(0x0F, 0x2C)], 0x0F, "powered down"),
        (vga, &[(0x2B, 0x02)], 0x2B, "powered down"),
        (vga, &[(0x16, 0x13)], 0x16, "PLL is powered down"),
        (
            vga,
            &[(0x01, 0x35), (0x02, 0xA0)],
            0x01,
            "Write 32h to 01h, then 00h to 02h",
        ),
        (vga, &[(0x03, 0xA0)], 0x03, "Write 20h"),
        (vga, &[(0x10, 0x5D)], 0x10, "black is purple"),
        (
            vga,
            &[(0x05, 0x32), (0x26, 0)],
            0x05,
            "outside the back porch",
        ),
        (vga, &[(0x31, 0x5A)], 0x31, "ALC runs past"),
        (vga, &[(0x0E, 0x53), (0x14, 0x4B)], 0x0E, "Write 5Bh"),
        (vga, &[(0x29, 0x00)], 0x29, "Write 08h"),
        (vga, &[(0x19, 0x03)], 0x19, "reserved code"),
        (vga, &[(0x15, 0x45)], 0x15, "4:4:4"),
        (embedded, &[(0x15, 0x45)], 0x15, "4:4:4"),
        (vga, &[(0x00, 0x21)], 0x00, "revision 21h"),
        (embedded, &[(0x15, 0x07)], 0x15, "full code range"),
        (hd, &[(0x05, 0x06)], 0x05, "outside the back porch"),
        (hd, &[(0x11, 0x20)], 0x11, "too low"),
        (hd, &[(0x11, 0xFF)], 0x11, "longer than a line"),
        (hd, &[(0x06, 0x00)], 0x06, "no width"),
        (hd, &[(0x10, 0x05)], 0x10, "threshold is zero"),
        (vga, &[(0x03, 0x00)], 0x03, "Write 20h"),
        (vga, &[(0x04, 0x81)], 0x04, "DIV2"),
        (
            embedded,
            &[(0x41, 0x10)],
            0x40,
            "Write 47h to 40h, then 01h to 41h",
        ),
        (hd, &[(0x1A, 0xC2)], 0x1A, "Write 42h"),
        (hd, &[(0x1E, 0x10), (0x20, 0x10)], 0x1E, "headroom"),
        (hd, &[(0x10, 0x58)], 0x10, "picture is green"),
        (hd, &[(0x22, 0x04)], 0x22, "bends"),
        (hd, &[(0x18, 0x10)], 0x18, "the wrong way"),
        (vga, &[(0x15, 0x44)], 0x15, "code range is BT.601's"),
        (
            vga,
            &[(0x15, 0x06), (0x40, 171), (0x42, 11), (0x43, 0)],
            0x18,
            "matrix is off",
        ),
        (vga, &[(0x1C, 0x03)], 0x1C, "white is dim"),
        (vga, &[(0x09, 0xC0)], 0x09, "white is clipped"),
        (vga, &[(0x0B, 0x60)], 0x0B, "crushed"),
        (vga, &[(0x1F, 0x30)], 0x1F, "crushed"),
        (vga, &[(0x2A, 0x06)], 0x2A, "no clamp"),
        (vga, &[(0x0E, 0xD2)], 0x0E, "polarity"),
        (vga, &[(0x46, 60)], 0x46, "15 lines too long"),
        (vga, &[(0x44, 30)], 0x44, "20 lines early"),
        // Table 8's formula, in 4:4:4: 27 + 96 + 48.
        (
            vga,
            &[(0x40, 171), (0x42, 11), (0x43, 0)],
            0x40,
            "25 samples late",
        ),
        (
            converted,
            &bt709[..],
            0x4A,
            "BT.709's, but 640x480@60 has BT.601's",
        ),
        (converted, &[(0x4D, 0x10)], 0x4D, "coefficient"),
        ("--sim 1080p60", &[(0x2C, 0x50)], 0x2C, "Write 80h"),
        (hd, &[(0x12, 0x00)], 0x12, "pre-coast"),
        (sd, &[(0x11, 0x20), (0x37, 1), (0x38, 0)], 0x11, "Write 44h"),
        (sd, &[(0x34, 0x03)], 0x34, "stripper"),
    ] {
        let findings = &decode(
            "--chip tvp7002",
            &dump_with(&format!("--chip tvp7002 {source}"), changes),
        )["findings"];
        assert_eq!(column(findings, "register"), [register], "{findings}");
        assert!(
            findings[0]["message"].as_str().unwrap().contains(says),
            "{findings}"
        );
    }
    assert_eq!(
        column(
            &decode("--chip tvp70025i", "03=E0\n3E=05")["findings"],
            "register"
        ),
        [0x03, 0x3E]
    );
}

#[test]
fn each_fault_of_a_thc7984_is_found_alone() {
    for (changes, register, says) in [
        (&[(0x01, 0x04)][..], 0x01, "stand-by"),
        (&[(0x01, 0x10)], 0x01, "outputs are off"),
        (&[(0x1D, 0x95)], 0x1D, "Write 55h"),
        (&[(0x1A, 0x64)], 0x1A, "reserved code"),
        (&[(0x1A, 0x52)], 0x1A, "too low"),
        (&[(0x03, 0x99)], 0x02, "1688 pixels"),
        (&[(0x04, 0xB0)], 0x04, "Write F0h"),
        (&[(0x17, 0x51)], 0x17, "black is purple"),
        (&[(0x18, 0xF0)], 0x18, "outside the back porch"),
        (&[(0x1C, 0x64)], 0x1C, "above 85 MHz"),
        (&[(0x12, 0x08)], 0x12, "the other one has"),
        (&[(0x28, 0), (0x29, 0)], 0x28, "no width"),
        (&[(0x16, 0x0E)], 0x16, "share one pin"),
        (&[(0x1C, 0x21)], 0x1C, "sparkles"),
        (&[(0x08, 0x01)], 0x08, "white is dim"),
        (&[(0x11, 0x80)], 0x11, "grey"),
        (&[(0x27, 0x90)], 0x27, "40 samples late"),
        (&[(0x2B, 0x10)], 0x2B, "22 lines too short"),
    ] {
        let findings = &decode(
            "--chip thc7984 --refclk 27MHz",
            &dump_with("--chip thc7984 --refclk 27MHz --sim sxga", changes),
        )["findings"];
        assert_eq!(column(findings, "register"), [register], "{findings}");
        assert!(
            findings[0]["message"].as_str().unwrap().contains(says),
            "{findings}"
        );
    }
}

#[test]
fn a_ddr_clock_on_the_datas_edge_is_a_finding() {
    let dump = dump_with(
        "--chip thc7984 --sim vga --output rgb444-ddr",
        &[(0x1C, 0x64)],
    );
    let cure = json!([{"register": 0x1C, "value": 0x62}]);
    assert_eq!(
        only_cure(&decode("--chip thc7984", &dump)),
        (json!(0x1C), cure)
    );
}
