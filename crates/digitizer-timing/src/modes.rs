//! The 73 standard modes: CTA-861, VESA DMT, Apple and IBM VGA.
//!
//! Borders are folded into the porches. Modes of 59.94 Hz and 60 Hz count as one.

use crate::Polarity::{Negative as N, Positive as P};
use crate::{Axis, Polarity, Timing};

const INTERLACED: u8 = 1;
const TRI_LEVEL: u8 = 2;
const REDUCED: u8 = 4;

/// Active, front porch, sync, back porch and polarity.
type Row = (u16, u16, u16, u16, Polarity);

const fn mode(hz: u8, pixel_khz: u32, h: Row, v: Row, flags: u8) -> Timing {
    let (h, v) = (
        Axis::new(h.0, h.1, h.2, h.3, h.4),
        Axis::new(v.0, v.1, v.2, v.3, v.4),
    );
    let timing = if flags & INTERLACED != 0 {
        Timing::new_interlaced(pixel_khz * 1000, h, v)
    } else {
        Timing::new(pixel_khz * 1000, h, v)
    };
    match timing {
        Ok(timing) => timing
            .named(hz, flags & REDUCED != 0)
            .with_tri_level(flags & TRI_LEVEL != 0),
        Err(_) => panic!("a row of the catalogue is no timing"),
    }
}

macro_rules! modes {
    ($($name:ident $standard:literal = $row:tt;)+) => {
        $(#[doc = concat!($standard, ".")] pub const $name: Timing = mode $row;)+

        /// Every mode. Of two that cannot be told apart, the earlier is taken.
        pub static ALL: [Timing; 73] = [$($name),+];

        static STANDARDS: [&str; 73] = [$($standard),+];
    };
}

modes! {
    CTA_720X480_60 "CTA VIC 2" = (60, 27_000, (720, 16, 62, 60, N), (480, 9, 6, 30, N), 0);
    CTA_1280X720_60 "CTA VIC 4" = (60, 74_250, (1280, 110, 40, 220, P), (720, 5, 5, 20, P), TRI_LEVEL);
    CTA_1920X1080I_60 "CTA VIC 5" = (60, 74_250, (1920, 88, 44, 148, P), (1080, 2, 5, 15, P), INTERLACED | TRI_LEVEL);
    CTA_720X480I_60 "CTA VIC 6" = (60, 13_500, (720, 16, 62, 60, N), (480, 4, 3, 15, N), INTERLACED);
    CTA_720X240_60 "CTA VIC 8" = (60, 13_500, (720, 16, 62, 60, N), (240, 4, 3, 15, N), 0);
    CTA_1920X1080_60 "CTA VIC 16" = (60, 148_500, (1920, 88, 44, 148, P), (1080, 4, 5, 36, P), TRI_LEVEL);
    CTA_720X576_50 "CTA VIC 17" = (50, 27_000, (720, 12, 64, 68, N), (576, 5, 5, 39, N), 0);
    CTA_1280X720_50 "CTA VIC 19" = (50, 74_250, (1280, 440, 40, 220, P), (720, 5, 5, 20, P), TRI_LEVEL);
    CTA_1920X1080I_50 "CTA VIC 20" = (50, 74_250, (1920, 528, 44, 148, P), (1080, 2, 5, 15, P), INTERLACED | TRI_LEVEL);
    CTA_720X576I_50 "CTA VIC 21" = (50, 13_500, (720, 12, 63, 69, N), (576, 2, 3, 19, N), INTERLACED);
    CTA_720X288_50 "CTA VIC 23" = (50, 13_500, (720, 12, 63, 69, N), (288, 2, 3, 19, N), 0);
    CTA_1920X1080_50 "CTA VIC 31" = (50, 148_500, (1920, 528, 44, 148, P), (1080, 4, 5, 36, P), TRI_LEVEL);
    CTA_1920X1080_24 "CTA VIC 32" = (24, 74_250, (1920, 638, 44, 148, P), (1080, 4, 5, 36, P), TRI_LEVEL);
    CTA_1920X1080_25 "CTA VIC 33" = (25, 74_250, (1920, 528, 44, 148, P), (1080, 4, 5, 36, P), TRI_LEVEL);
    CTA_1920X1080_30 "CTA VIC 34" = (30, 74_250, (1920, 88, 44, 148, P), (1080, 4, 5, 36, P), TRI_LEVEL);
    DMT_640X350_85 "DMT 0x01" = (85, 31_500, (640, 32, 64, 96, P), (350, 32, 3, 60, N), 0);
    DMT_640X400_85 "DMT 0x02" = (85, 31_500, (640, 32, 64, 96, N), (400, 1, 3, 41, P), 0);
    DMT_720X400_85 "DMT 0x03" = (85, 35_500, (720, 36, 72, 108, N), (400, 1, 3, 42, P), 0);
    DMT_640X480_60 "DMT 0x04" = (60, 25_175, (640, 16, 96, 48, N), (480, 10, 2, 33, N), 0);
    DMT_640X480_72 "DMT 0x05" = (72, 31_500, (640, 24, 40, 128, N), (480, 9, 3, 28, N), 0);
    DMT_640X480_75 "DMT 0x06" = (75, 31_500, (640, 16, 64, 120, N), (480, 1, 3, 16, N), 0);
    DMT_640X480_85 "DMT 0x07" = (85, 36_000, (640, 56, 56, 80, N), (480, 1, 3, 25, N), 0);
    DMT_800X600_56 "DMT 0x08" = (56, 36_000, (800, 24, 72, 128, P), (600, 1, 2, 22, P), 0);
    DMT_800X600_60 "DMT 0x09" = (60, 40_000, (800, 40, 128, 88, P), (600, 1, 4, 23, P), 0);
    DMT_800X600_72 "DMT 0x0a" = (72, 50_000, (800, 56, 120, 64, P), (600, 37, 6, 23, P), 0);
    DMT_800X600_75 "DMT 0x0b" = (75, 49_500, (800, 16, 80, 160, P), (600, 1, 3, 21, P), 0);
    DMT_800X600_85 "DMT 0x0c" = (85, 56_250, (800, 32, 64, 152, P), (600, 1, 3, 27, P), 0);
    DMT_800X600_120_RB "DMT 0x0d" = (120, 73_250, (800, 48, 32, 80, P), (600, 3, 4, 29, N), REDUCED);
    DMT_848X480_60 "DMT 0x0e" = (60, 33_750, (848, 16, 112, 112, P), (480, 6, 8, 23, P), 0);
    DMT_1024X768I_87 "DMT 0x0f" = (87, 44_900, (1024, 8, 176, 56, P), (768, 0, 4, 20, P), INTERLACED);
    DMT_1024X768_60 "DMT 0x10" = (60, 65_000, (1024, 24, 136, 160, N), (768, 3, 6, 29, N), 0);
    DMT_1024X768_70 "DMT 0x11" = (70, 75_000, (1024, 24, 136, 144, N), (768, 3, 6, 29, N), 0);
    DMT_1024X768_75 "DMT 0x12" = (75, 78_750, (1024, 16, 96, 176, P), (768, 1, 3, 28, P), 0);
    DMT_1024X768_85 "DMT 0x13" = (85, 94_500, (1024, 48, 96, 208, P), (768, 1, 3, 36, P), 0);
    DMT_1024X768_120_RB "DMT 0x14" = (120, 115_500, (1024, 48, 32, 80, P), (768, 3, 4, 38, N), REDUCED);
    DMT_1152X864_75 "DMT 0x15" = (75, 108_000, (1152, 64, 128, 256, P), (864, 1, 3, 32, P), 0);
    DMT_1280X768_60_RB "DMT 0x16" = (60, 68_250, (1280, 48, 32, 80, P), (768, 3, 7, 12, N), REDUCED);
    DMT_1280X768_60 "DMT 0x17" = (60, 79_500, (1280, 64, 128, 192, N), (768, 3, 7, 20, P), 0);
    DMT_1280X768_75 "DMT 0x18" = (75, 102_250, (1280, 80, 128, 208, N), (768, 3, 7, 27, P), 0);
    DMT_1280X768_85 "DMT 0x19" = (85, 117_500, (1280, 80, 136, 216, N), (768, 3, 7, 31, P), 0);
    DMT_1280X768_120_RB "DMT 0x1a" = (120, 140_250, (1280, 48, 32, 80, P), (768, 3, 7, 35, N), REDUCED);
    DMT_1280X800_60_RB "DMT 0x1b" = (60, 71_000, (1280, 48, 32, 80, P), (800, 3, 6, 14, N), REDUCED);
    DMT_1280X800_60 "DMT 0x1c" = (60, 83_500, (1280, 72, 128, 200, N), (800, 3, 6, 22, P), 0);
    DMT_1280X800_75 "DMT 0x1d" = (75, 106_500, (1280, 80, 128, 208, N), (800, 3, 6, 29, P), 0);
    DMT_1280X800_85 "DMT 0x1e" = (85, 122_500, (1280, 80, 136, 216, N), (800, 3, 6, 34, P), 0);
    DMT_1280X800_120_RB "DMT 0x1f" = (120, 146_250, (1280, 48, 32, 80, P), (800, 3, 6, 38, N), REDUCED);
    DMT_1280X960_60 "DMT 0x20" = (60, 108_000, (1280, 96, 112, 312, P), (960, 1, 3, 36, P), 0);
    DMT_1280X960_85 "DMT 0x21" = (85, 148_500, (1280, 64, 160, 224, P), (960, 1, 3, 47, P), 0);
    DMT_1280X1024_60 "DMT 0x23" = (60, 108_000, (1280, 48, 112, 248, P), (1024, 1, 3, 38, P), 0);
    DMT_1280X1024_75 "DMT 0x24" = (75, 135_000, (1280, 16, 144, 248, P), (1024, 1, 3, 38, P), 0);
    DMT_1280X1024_85 "DMT 0x25" = (85, 157_500, (1280, 64, 160, 224, P), (1024, 1, 3, 44, P), 0);
    DMT_1360X768_60 "DMT 0x27" = (60, 85_500, (1360, 64, 112, 256, P), (768, 3, 6, 18, P), 0);
    DMT_1360X768_120_RB "DMT 0x28" = (120, 148_250, (1360, 48, 32, 80, P), (768, 3, 5, 37, N), REDUCED);
    DMT_1366X768_60 "DMT 0x51" = (60, 85_500, (1366, 70, 143, 213, P), (768, 3, 3, 24, P), 0);
    DMT_1366X768_60_RB "DMT 0x56" = (60, 72_000, (1366, 14, 56, 64, P), (768, 1, 3, 28, P), REDUCED);
    DMT_1400X1050_60_RB "DMT 0x29" = (60, 101_000, (1400, 48, 32, 80, P), (1050, 3, 4, 23, N), REDUCED);
    DMT_1400X1050_60 "DMT 0x2a" = (60, 121_750, (1400, 88, 144, 232, N), (1050, 3, 4, 32, P), 0);
    DMT_1400X1050_75 "DMT 0x2b" = (75, 156_000, (1400, 104, 144, 248, N), (1050, 3, 4, 42, P), 0);
    DMT_1440X900_60_RB "DMT 0x2e" = (60, 88_750, (1440, 48, 32, 80, P), (900, 3, 6, 17, N), REDUCED);
    DMT_1440X900_60 "DMT 0x2f" = (60, 106_500, (1440, 80, 152, 232, N), (900, 3, 6, 25, P), 0);
    DMT_1440X900_75 "DMT 0x30" = (75, 136_750, (1440, 96, 152, 248, N), (900, 3, 6, 33, P), 0);
    DMT_1440X900_85 "DMT 0x31" = (85, 157_000, (1440, 104, 152, 256, N), (900, 3, 6, 39, P), 0);
    DMT_1600X900_60 "DMT 0x53" = (60, 108_000, (1600, 24, 80, 96, P), (900, 1, 3, 96, P), 0);
    DMT_1600X1200_60 "DMT 0x33" = (60, 162_000, (1600, 64, 192, 304, P), (1200, 1, 3, 46, P), 0);
    DMT_1680X1050_60_RB "DMT 0x39" = (60, 119_000, (1680, 48, 32, 80, P), (1050, 3, 6, 21, N), REDUCED);
    DMT_1680X1050_60 "DMT 0x3a" = (60, 146_250, (1680, 104, 176, 280, N), (1050, 3, 6, 30, P), 0);
    DMT_1920X1200_60_RB "DMT 0x44" = (60, 154_000, (1920, 48, 32, 80, P), (1200, 3, 6, 26, N), REDUCED);
    DMT_2048X1152_60 "DMT 0x54" = (60, 162_000, (2048, 26, 80, 96, P), (1152, 1, 3, 44, P), 0);
    APPLE_640X480_67 "Apple" = (67, 30_240, (640, 64, 64, 96, N), (480, 3, 3, 39, N), 0);
    APPLE_832X624_75 "Apple" = (75, 57_284, (832, 32, 64, 224, N), (624, 1, 3, 39, N), 0);
    IBM_720X400_70 "IBM VGA" = (70, 28_322, (720, 18, 108, 54, N), (400, 12, 2, 35, P), 0);
    IBM_640X400_70 "IBM VGA" = (70, 25_175, (640, 16, 96, 48, N), (400, 12, 2, 35, P), 0);
    IBM_640X350_70 "IBM VGA" = (70, 25_175, (640, 16, 96, 48, P), (350, 37, 2, 60, N), 0);
}

/// The short names that [`find`] also takes.
pub static ALIASES: &[(&str, Timing)] = &[
    ("240p", CTA_720X240_60),
    ("288p", CTA_720X288_50),
    ("480i", CTA_720X480I_60),
    ("480p", CTA_720X480_60),
    ("576i", CTA_720X576I_50),
    ("576p", CTA_720X576_50),
    ("720p", CTA_1280X720_60),
    ("1080i", CTA_1920X1080I_60),
    ("1080p", CTA_1920X1080_60),
    ("240p60", CTA_720X240_60),
    ("288p50", CTA_720X288_50),
    ("480i60", CTA_720X480I_60),
    ("480p60", CTA_720X480_60),
    ("576i50", CTA_720X576I_50),
    ("576p50", CTA_720X576_50),
    ("720p60", CTA_1280X720_60),
    ("1080i60", CTA_1920X1080I_60),
    ("1080p60", CTA_1920X1080_60),
    ("720p50", CTA_1280X720_50),
    ("1080i50", CTA_1920X1080I_50),
    ("1080p24", CTA_1920X1080_24),
    ("1080p25", CTA_1920X1080_25),
    ("1080p30", CTA_1920X1080_30),
    ("1080p50", CTA_1920X1080_50),
    ("ntsc", CTA_720X480I_60),
    ("pal", CTA_720X576I_50),
    ("vga", DMT_640X480_60),
    ("svga", DMT_800X600_60),
    ("xga", DMT_1024X768_60),
    ("sxga", DMT_1280X1024_60),
    ("uxga", DMT_1600X1200_60),
];

/// The mode with this name, such as `1280x720@60`, or this alias, such as `720p60`, in any letter
/// case.
pub fn find(name: &str) -> Option<Timing> {
    let name = name.trim();
    let named = ALL.iter().find(|mode| mode.is_named(name));
    let alias = || {
        ALIASES
            .iter()
            .find(|(alias, _)| alias.eq_ignore_ascii_case(name))
    };
    named.or_else(|| alias().map(|(_, mode)| mode)).copied()
}

/// Where a mode of [`ALL`] is defined, such as `CTA VIC 4`.
pub fn standard_of(mode: &Timing) -> Option<&'static str> {
    let mut rows = ALL.iter().zip(&STANDARDS);
    rows.find(|(known, _)| known.same_raster(mode))
        .map(|(_, standard)| *standard)
}

/// The mode's video identification code in CTA-861, if it has one.
///
/// The codes of 480i, 576i, 240p and 288p are for each pixel sent twice. Where a mode has a code for
/// 4:3 and one for 16:9, this is the first.
pub fn vic(mode: &Timing) -> Option<u8> {
    // CTA-861 starts these two three pixels sooner than BT.601 does, and so than an analog source.
    const VICS: [(u8, Timing); 18] = [
        (6, CTA_720X480I_60.adjusted(0, -3, 0)),
        (8, CTA_720X240_60.adjusted(0, -3, 0)),
        (1, DMT_640X480_60),
        (2, CTA_720X480_60),
        (4, CTA_1280X720_60),
        (5, CTA_1920X1080I_60),
        (6, CTA_720X480I_60),
        (8, CTA_720X240_60),
        (16, CTA_1920X1080_60),
        (17, CTA_720X576_50),
        (19, CTA_1280X720_50),
        (20, CTA_1920X1080I_50),
        (21, CTA_720X576I_50),
        (23, CTA_720X288_50),
        (31, CTA_1920X1080_50),
        (32, CTA_1920X1080_24),
        (33, CTA_1920X1080_25),
        (34, CTA_1920X1080_30),
    ];
    let clocks = u32::from(mode.clocks_per_pixel());
    let edges = |timing: &Timing, scale: u32| {
        let h = timing.horizontal();
        [h.active, h.front, h.sync, h.back].map(|part| u32::from(part) * scale)
    };
    let is_that_mode = |known: &Timing| {
        // 59.94 Hz and 60 Hz share a code, so the rate may be a thousandth off.
        let rate = known.line_rate_hz();
        edges(known, clocks) == edges(mode, 1)
            && (known.vertical(), known.v_total()) == (mode.vertical(), mode.v_total())
            && rate.abs_diff(mode.line_rate_hz()) <= rate / 500
    };
    VICS.iter()
        .find(|(_, known)| is_that_mode(known))
        .map(|(vic, _)| *vic)
}
