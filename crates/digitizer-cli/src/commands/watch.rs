//! `watch`.

use super::connect;
use crate::args::WatchArgs;
use crate::chips;
use crate::failure::Result;
use crate::report::{BOLD, Console};
use embedded_hal::delay::DelayNs;
use serde_json::json;

const POLL_MS: u32 = 50;
/// How long a simulator keeps each of its sources.
const SCENE_MS: u64 = 2000;

pub fn run(args: &WatchArgs, console: &Console) -> Result {
    let setup = &args.board.setup()?;
    let scenes: Option<Vec<&str>> = args
        .target
        .sim
        .as_deref()
        .map(|names| names.split(',').collect());
    let mut wire = match &scenes {
        Some(names) => connect::simulate(setup, names)?,
        None => connect::open(setup, &args.target)?,
    };
    let scripted = scenes.map(|names| names.len() as u64 * SCENE_MS);
    let end = args
        .duration
        .map(|seconds| u64::from(seconds) * 1000)
        .or(scripted)
        .unwrap_or(u64::MAX);
    let mut driver = chips::family(setup.chip).driver(setup, &args.search.search(), &wire)?;
    driver.init(false)?;

    for now in (0..end).step_by(POLL_MS as usize) {
        wire.play((now / SCENE_MS) as usize);
        if let Some(news) = driver.poll()? {
            let about: Vec<&str> = news
                .mode
                .iter()
                .chain(&news.detail)
                .map(String::as_str)
                .collect();
            let line = format!(
                "{:>9.2} s  {BOLD}{:<14}{BOLD:#} {}",
                now as f64 / 1000.0,
                news.kind.replace('_', " "),
                about.join(": ")
            );
            console.print(&[line], &json!({"time_ms": now, "event": news.kind, "mode": news.mode, "detail": news.detail}))?;
        }
        wire.take_record();
        wire.delay_ms(POLL_MS);
    }
    Ok(())
}
