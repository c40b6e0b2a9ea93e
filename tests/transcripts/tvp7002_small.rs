//! The small follower. Its settings are the full driver's, in transfers of up to 16 bytes.

use super::{SmallFollower, run};
use crate::script::*;
use tvp7002::{Address, Error, SmallEvent, modes, small_list};

small_list!(List, &super::tvp7002::CONFIG, &[modes::CTA_1280X720_50, modes::CTA_1280X720_60]);

const AT_720P60: &str = "
    01 67 20 A0 80 32 20 28 19 19 19 80 80 80 7F 2E; 10 5D 44 01 00; 15 04 11
    18 00 00 42 88 08 00 00 10 00 0D 00; 26 80
    28 53 08 07 00 50 00 80 8C 04 5A 18 60 03 10 00
    3D 06 04 00 34 01 34 06 05 05 1E 1E 00 00 E3 16; 4C 4F 02 CE 06 AB F3 00 10 55 FC 78 F1 88 FE 00; 5B 10";

/// Table 16: 750 lines of 144 clocks, with pulses of 3 clocks and 5 lines.
const LOOK: &str = "37 > EE 22 90 00 03 05; 14 > 02 04 11 02";

#[test]
fn it_starts_follows_and_recovers() {
    let mut script = Script::new(0x5C);
    let mut follower = SmallFollower::new(script.bus(), Address::Low, List);
    assert_eq!(script.expect("!00 > 00", || run(follower.poll())), Err(Error::Bus(NACK)));
    assert_eq!(script.expect("00 > 01", || run(follower.poll())), Err(Error::WrongRevision { found: 1, expected: 2 }));

    // With no mode, the driver is set up for the chip's own after a reset, which is 720p60 too.
    let start = format!("00 > 02; 17 02; {AT_720P60}; 22 80; 22 00");
    assert_eq!(sends!(script, follower.poll() => start.as_str()), None);
    assert_eq!(sends!(script, follower.poll() => LOOK, follower.poll() => LOOK, follower.poll() => LOOK, follower.poll() => LOOK), None);
    assert_eq!(sends!(script, follower.poll() => format!("{LOOK}; {AT_720P60}")), Some(SmallEvent::Picture(1)));
    assert_eq!(sends!(script, follower.poll() => LOOK), None);

    // The outputs are off, as after a reset.
    let restore = format!("37 > 00 00 00 00 00 00; 14 > 00 04 11 03; {start}");
    assert_eq!(sends!(script, follower.poll() => restore, follower.poll() => LOOK, follower.poll() => LOOK, follower.poll() => LOOK, follower.poll() => LOOK), None);
    assert_eq!(sends!(script, follower.poll() => format!("{LOOK}; {AT_720P60}")), Some(SmallEvent::Picture(1)));
}
