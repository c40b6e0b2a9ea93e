//! The timings of some consoles, computers and workstations.
//!
//! [`Catalogue::ANY`](crate::Catalogue::ANY) identifies those whose sync is their own. At 15 kHz
//! that takes HSYNC's width and a line rate that is good to a thousandth. The others share their
//! sync with television or with a standard mode, and are here for you to
//! [prefer](crate::Catalogue::with_preferred) or to set.
//!
//! The figures are from the public projects that each constant names, which keep the credit. The
//! consoles' porches are the OSSC Pro's sampling presets. None gives the polarities, so all are
//! negative here. Nothing was measured by us.

use crate::{Axis, Polarity, Timing};

/// A machine in one of its modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Machine {
    /// Its name for [`find`], such as `snes-pal`.
    pub name: &'static str,
    /// Its name for people, such as `SNES PAL`.
    pub title: &'static str,
    /// The projects that the figures are from.
    pub credit: &'static str,
    /// Its timing.
    pub timing: Timing,
}

/// Whether a machine's sync differs from every standard mode's, and from that of every other kind
/// of machine that we know.
const OWN: bool = true;
const SHARED: bool = false;

/// Each axis is its picture, front porch, sync and back porch. The horizontal one counts clocks, of
/// which a pixel has as many as it takes to make the line total whole.
const fn timing(pixel_hz: u32, clocks: u8, h: [u16; 4], v: [u16; 4], interlaced: bool) -> Timing {
    let h = Axis::new(h[0], h[1], h[2], h[3], Polarity::Negative);
    let v = Axis::new(v[0], v[1], v[2], v[3], Polarity::Negative);
    match Timing::build(pixel_hz * clocks as u32, h, v, interlaced) {
        Ok(timing) => timing.with_clocks_per_pixel(clocks),
        Err(_) => panic!("a machine's row is no timing"),
    }
}

const fn progressive(pixel_hz: u32, clocks: u8, h: [u16; 4], v: [u16; 4]) -> Timing {
    timing(pixel_hz, clocks, h, v, false)
}

const fn interlaced(pixel_hz: u32, clocks: u8, h: [u16; 4], v: [u16; 4]) -> Timing {
    timing(pixel_hz, clocks, h, v, true)
}

macro_rules! machines {
    ($($constant:ident $name:literal $title:literal $credit:literal $sync:ident = $timing:expr;)+) => {
        $(#[doc = concat!($title, ", from ", $credit, ".")] pub const $constant: Timing = $timing;)+

        /// Every machine. Of two with the same sync, the one with more pixels comes first.
        pub static ALL: &[Machine] =
            &[$(Machine { name: $name, title: $title, credit: $credit, timing: $constant }),+];

        /// For the catalogue, which links no names.
        pub(crate) const TIMINGS: &[Timing] = &[$($constant),+];
        pub(crate) const HAS_OWN_SYNC: &[bool] = &[$($sync),+];
    };
}

machines! {
    NES_NTSC "nes-ntsc" "NES NTSC" "the OSSC Pro, junkerhq.net and pineight.com" SHARED =
        progressive(5_369_318, 1, [256, 21, 25, 39], [240, 5, 3, 14]);
    SNES_NTSC_512 "snes-ntsc-512" "SNES NTSC 512" "the OSSC Pro and junkerhq.net" SHARED =
        progressive(10_738_636, 1, [512, 42, 50, 78], [240, 5, 3, 14]);
    SNES_PAL "snes-pal" "SNES PAL" "the OSSC Pro and junkerhq.net" OWN =
        progressive(5_320_000, 1, [256, 22, 25, 38], [240, 29, 3, 40]);
    MASTER_SYSTEM_NTSC "master-system-ntsc" "Master System NTSC" "the OSSC Pro and MAME" SHARED =
        progressive(5_369_318, 1, [256, 22, 25, 39], [224, 11, 3, 24]);
    MEGA_DRIVE_NTSC_320 "mega-drive-ntsc-320" "Mega Drive NTSC 320" "the OSSC Pro and junkerhq.net" SHARED =
        progressive(6_711_647, 2, [640, 49, 62, 104], [224, 11, 3, 24]);
    MEGA_DRIVE_PAL_320 "mega-drive-pal-320" "Mega Drive PAL 320" "the OSSC Pro and junkerhq.net" OWN =
        progressive(6_650_428, 2, [640, 47, 62, 106], [240, 27, 3, 43]);
    PLAYSTATION_NTSC_320 "playstation-ntsc-320" "PlayStation NTSC 320" "the OSSC Pro and junkerhq.net" SHARED =
        progressive(6_710_000, 5, [1600, 143, 155, 235], [240, 6, 3, 14]);
    PLAYSTATION_PAL_320 "playstation-pal-320" "PlayStation PAL 320" "the OSSC Pro and junkerhq.net" OWN =
        progressive(6_650_000, 4, [1280, 103, 124, 196], [288, 4, 3, 19]);
    NINTENDO_64_NTSC "nintendo-64-ntsc" "Nintendo 64 NTSC" "the OSSC Pro and junkerhq.net" OWN =
        progressive(12_170_000, 2, [1280, 35, 88, 144], [240, 6, 3, 14]);
    SATURN_NTSC_320 "saturn-ntsc-320" "Saturn NTSC 320" "the OSSC Pro and MAME" SHARED =
        progressive(6_711_647, 1, [320, 28, 31, 48], [240, 5, 3, 15]);
    SATURN_NTSC_352 "saturn-ntsc-352" "Saturn NTSC 352" "the OSSC Pro and MAME" SHARED =
        progressive(7_159_090, 1, [352, 24, 34, 45], [240, 5, 3, 15]);
    DREAMCAST_VGA "dreamcast-vga" "Dreamcast VGA" "the OSSC Pro" SHARED =
        progressive(27_000_000, 1, [640, 61, 62, 95], [480, 9, 6, 30]);
    PSP_480P "psp-480p" "PSP 480p" "the OSSC Pro" SHARED =
        progressive(27_000_000, 1, [480, 139, 62, 177], [272, 113, 6, 134]);
    GAMECUBE_GAME_BOY_INTERFACE_360P "gamecube-game-boy-interface-360p" "GameCube Game Boy Interface 360p" "the OSSC Pro" OWN =
        progressive(6_750_000, 1, [240, 10, 18, 32], [360, 2, 3, 10]);
    NEO_GEO_MVS "neo-geo-mvs" "Neo Geo MVS" "the OSSC Pro and MAME" OWN =
        progressive(6_000_000, 1, [320, 7, 29, 28], [224, 16, 3, 21]);
    NEO_GEO_AES "neo-geo-aes" "Neo Geo AES" "the OSSC Pro and MiSTer" OWN =
        progressive(6_041_957, 1, [320, 7, 29, 28], [224, 16, 3, 21]);
    MSX_NTSC "msx-ntsc" "MSX NTSC" "the OSSC Pro and RetroCastX" SHARED =
        progressive(5_369_318, 1, [256, 23, 26, 37], [240, 3, 3, 16]);
    ATARI_800_NTSC "atari-800-ntsc" "Atari 800 NTSC" "the OSSC Pro and RGBtoHDMI" SHARED =
        progressive(7_159_090, 1, [320, 56, 31, 49], [240, 5, 3, 14]);
    COMMODORE_64_PAL "commodore-64-pal" "Commodore 64 PAL" "the OSSC Pro and RGBtoHDMI" SHARED =
        progressive(7_882_000, 1, [403, 31, 40, 30], [284, 13, 3, 12]);
    NEC_PC_98_24_KHZ "nec-pc-98-24-khz" "NEC PC-98 24 kHz" "the OSSC Pro and RGBtoHDMI" OWN =
        progressive(21_052_600, 1, [640, 64, 64, 80], [400, 7, 2, 31]);
    X68000_15_KHZ_512 "x68000-15-khz-512" "X68000 15 kHz 512" "the OSSC Pro and RetroCastX" OWN =
        progressive(9_715_908, 1, [512, 16, 32, 48], [240, 4, 3, 13]);
    X68000_31_KHZ_768 "x68000-31-khz-768" "X68000 31 kHz 768" "the OSSC Pro and RetroCastX" OWN =
        progressive(34_775_995, 1, [768, 72, 120, 144], [512, 16, 6, 34]);
    X68000_31_KHZ_512 "x68000-31-khz-512" "X68000 31 kHz 512" "the OSSC Pro and RetroCastX" OWN =
        progressive(23_183_997, 1, [512, 48, 80, 96], [512, 16, 6, 34]);
    FM_TOWNS_24_KHZ "fm-towns-24-khz" "FM Towns 24 kHz" "Tsugaru" OWN =
        progressive(21_052_500, 1, [640, 68, 64, 92], [400, 8, 8, 24]);
    FM_TOWNS_31_KHZ "fm-towns-31-khz" "FM Towns 31 kHz" "Tsugaru" SHARED =
        progressive(25_175_000, 1, [640, 22, 96, 42], [480, 10, 2, 33]);
    FM_TOWNS_15_KHZ "fm-towns-15-khz" "FM Towns 15 kHz" "Tsugaru" SHARED =
        progressive(24_545_400, 1, [1280, 49, 116, 115], [240, 4, 3, 15]);
    MACINTOSH_512X384 "macintosh-512x384" "Macintosh 512x384" "Linux" OWN =
        progressive(15_667_105, 1, [512, 16, 32, 80], [384, 1, 3, 19]);
    MACINTOSH_640X870 "macintosh-640x870" "Macintosh 640x870" "Linux" OWN =
        progressive(57_283_611, 1, [640, 32, 80, 80], [870, 3, 3, 42]);
    MACINTOSH_832X624 "macintosh-832x624" "Macintosh 832x624" "Linux" SHARED =
        progressive(57_597_051, 1, [832, 48, 64, 208], [624, 1, 3, 39]);
    MACINTOSH_1152X870 "macintosh-1152x870" "Macintosh 1152x870" "Linux" OWN =
        progressive(100_000_000, 1, [1152, 48, 128, 128], [870, 3, 3, 39]);
    AMIGA_PAL_LACED "amiga-pal-laced" "Amiga PAL laced" "Linux and RGBtoHDMI" OWN =
        interlaced(14_187_580, 1, [640, 86, 76, 106], [512, 14, 2, 40]);
    AMIGA_DBLPAL "amiga-dblpal" "Amiga DblPAL" "Linux and RGBtoHDMI" OWN =
        progressive(28_375_160, 1, [640, 124, 80, 196], [512, 27, 7, 28]);
    AMIGA_EURO72 "amiga-euro72" "Amiga Euro72" "Linux and RGBtoHDMI" OWN =
        progressive(28_375_160, 1, [640, 92, 80, 164], [400, 9, 8, 9]);
    AMIGA_SUPER72 "amiga-super72" "Amiga Super72" "Linux and RGBtoHDMI" OWN =
        progressive(28_375_160, 1, [800, 140, 80, 212], [300, 11, 7, 10]);
    SUN_1152X900_AT_66_HZ "sun-1152x900-at-66-hz" "Sun 1152x900 at 66 Hz" "NetBSD" OWN =
        progressive(94_500_000, 1, [1152, 40, 128, 208], [900, 2, 4, 31]);
    SUN_1152X900_AT_76_HZ "sun-1152x900-at-76-hz" "Sun 1152x900 at 76 Hz" "NetBSD" OWN =
        progressive(105_560_000, 1, [1152, 16, 112, 192], [900, 2, 4, 37]);
    SUN_1280X1024_AT_76_HZ "sun-1280x1024-at-76-hz" "Sun 1280x1024 at 76 Hz" "the OSSC" OWN =
        progressive(135_000_000, 1, [1280, 32, 64, 288], [1024, 2, 8, 32]);
    SGI_1280X1024_AT_50_HZ "sgi-1280x1024-at-50-hz" "SGI 1280x1024 at 50 Hz" "Linux" OWN =
        progressive(89_460_000, 1, [1280, 80, 120, 200], [1024, 3, 3, 35]);
    SGI_1024X768_STEREO "sgi-1024x768-stereo" "SGI 1024x768 stereo" "Linux" OWN =
        progressive(133_195_000, 1, [1024, 48, 96, 208], [768, 1, 3, 36]);
    SGI_1920X1080_AT_60_HZ "sgi-1920x1080-at-60-hz" "SGI 1920x1080 at 60 Hz" "Linux" OWN =
        progressive(159_840_000, 1, [1920, 32, 144, 272], [1080, 3, 3, 39]);
}

/// The short names that [`find`] also takes, each with the name that it stands for.
pub static ALIASES: &[(&str, &str)] = &[
    ("nes", "nes-ntsc"),
    ("famicom", "nes-ntsc"),
    ("snes", "snes-ntsc-512"),
    ("master-system", "master-system-ntsc"),
    ("sms", "master-system-ntsc"),
    ("mega-drive", "mega-drive-ntsc-320"),
    ("megadrive", "mega-drive-ntsc-320"),
    ("genesis", "mega-drive-ntsc-320"),
    ("playstation", "playstation-ntsc-320"),
    ("psx", "playstation-ntsc-320"),
    ("ps1", "playstation-ntsc-320"),
    ("n64", "nintendo-64-ntsc"),
    ("saturn", "saturn-ntsc-320"),
    ("dreamcast", "dreamcast-vga"),
    ("psp", "psp-480p"),
    ("gbi", "gamecube-game-boy-interface-360p"),
    ("neo-geo", "neo-geo-mvs"),
    ("neogeo", "neo-geo-mvs"),
    ("msx", "msx-ntsc"),
    ("atari-800", "atari-800-ntsc"),
    ("c64", "commodore-64-pal"),
    ("pc-98", "nec-pc-98-24-khz"),
    ("pc98", "nec-pc-98-24-khz"),
    ("x68000", "x68000-31-khz-768"),
    ("fm-towns", "fm-towns-24-khz"),
    ("amiga", "amiga-pal-laced"),
];

/// The machine with this name, such as `snes-pal`, or this alias, such as `snes`, in any letter case.
pub fn find(name: &str) -> Option<&'static Machine> {
    let name = name.trim();
    let alias = ALIASES
        .iter()
        .find(|(alias, _)| alias.eq_ignore_ascii_case(name));
    let name = alias.map_or(name, |(_, full)| full);
    ALL.iter()
        .find(|machine| machine.name.eq_ignore_ascii_case(name))
}

/// The machine that has this timing.
pub fn with_timing(timing: &Timing) -> Option<&'static Machine> {
    ALL.iter()
        .find(|machine| machine.timing.same_raster(timing))
}
