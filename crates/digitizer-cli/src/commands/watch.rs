//! `watch`.

use super::on_top::Request;
use super::{connect, source};
use crate::args::{Target, WatchArgs};
use crate::chips::{Driver, News};
use crate::device::wire::Wire;
use crate::failure::{Failure, Result};
use crate::formats::timings;
use crate::report::candidate::{Candidate, any_would_do_better};
use crate::report::{BOLD, Console};
use embedded_hal::delay::DelayNs;
use serde_json::json;
use tvp7002::Wavering;

const POLL_MS: u32 = 50;
/// How long a simulator keeps each of its sources.
const SCENE_MS: u64 = 2000;
/// A chip that has not answered once in so many tries is not there.
const FIRST_TRIES: u32 = 5;

pub fn run(args: &WatchArgs, console: &Console) -> Result {
    let (target, request) = (&args.running.target, Request::new(&args.running, console)?);
    let scenes: Option<Vec<&str>> =
        target
            .sim
            .as_deref()
            .map(|text| match timings::is_text_or_file(text) {
                true => vec![text],
                false => text.split(',').collect(),
            });
    let mut wire = match &scenes {
        Some(names) => connect::play(&request.setup, target, names)?,
        None => connect::open(&request.setup, target)?,
    };
    let scripted = scenes.map(|names| names.len() as u64 * SCENE_MS);
    let end = args
        .duration
        .map(|seconds| u64::from(seconds) * 1000)
        .or(scripted)
        .unwrap_or(u64::MAX);
    let mut follower = Follower {
        driver: request.driver(&wire)?,
        request,
        started: false,
        tuned: false,
        wavering: Wavering::default(),
    };

    let (start, clock) = (wire.now(), wire.clone());
    let now = || (clock.now() - start).as_millis() as u64;
    let (mut failing, mut answered, mut tries) = (None, false, 0);
    while now() < end {
        wire.play((now() / SCENE_MS) as usize);
        let outcome = follower.step(target, &wire);
        answered |= !wire.take_record().is_empty();
        tries += u32::from(!answered);
        match outcome {
            Ok(news) => {
                if failing.take().is_some() {
                    print(console, now(), &of_the_bus("bus_recovered", None))?;
                }
                if let Some(news) = news {
                    print(console, now(), &news)?;
                    follower.hint(&news, console);
                }
                if let Some(news) = follower.new_wavering() {
                    print(console, now(), &news)?;
                }
            }
            Err(Failure::Bus(message)) if tries < FIRST_TRIES => {
                // An error that lasts is one event.
                if failing.as_ref() != Some(&message) {
                    print(
                        console,
                        now(),
                        &of_the_bus("bus_error", Some(message.clone())),
                    )?;
                }
                failing = Some(message);
            }
            Err(failure) => return Err(failure),
        }
        wire.delay_ms(POLL_MS);
    }
    match failing {
        Some(message) if !follower.started => Err(Failure::Bus(message)),
        _ => Ok(()),
    }
}

struct Follower {
    request: Request,
    driver: Box<dyn Driver>,
    started: bool,
    /// The user's settings have been written since the chip was last reset.
    tuned: bool,
    /// The counts that were last said to waver.
    wavering: Wavering,
}

impl Follower {
    /// Does what is left to do of starting, and polls. After an error it can be called again.
    fn step(&mut self, target: &Target, wire: &Wire) -> Result<Option<News>> {
        if !self.started {
            connect::refuse_a_tvp700x(target, wire)?;
            self.driver.init(false)?;
            self.started = true;
        }
        if !self.tuned {
            self.request.apply(self.driver.as_ref(), wire)?;
            self.tuned = true;
        }
        let news = self.driver.poll()?;
        self.tuned = news.as_ref().is_none_or(|news| news.kind != "restored");
        Ok(news)
    }

    fn new_wavering(&mut self) -> Option<News> {
        let now = self.driver.wavering();
        let is_new = std::mem::replace(&mut self.wavering, now) != now && now.any();
        is_new.then(|| News {
            kind: "unsteady",
            mode: None,
            detail: Some(now.to_string()),
            message: source::unsteady_note(now),
        })
    }

    fn hint(&self, news: &News, console: &Console) {
        let has_timing = news.mode.as_ref().is_some_and(|mode| mode.timing.is_some());
        let signal = self
            .driver
            .signal()
            .filter(|_| has_timing || news.kind == "unknown_signal");
        if let Some(hint) =
            signal.and_then(|signal| any_would_do_better(&self.request.search, &signal))
        {
            console.note(&hint);
        }
    }
}

fn of_the_bus(kind: &'static str, detail: Option<String>) -> News {
    News {
        kind,
        mode: None,
        message: detail.clone().unwrap_or("the bus works again".into()),
        detail,
    }
}

fn print(console: &Console, time_ms: u64, news: &News) -> Result {
    let mode = news.mode.as_ref();
    let (fallback, machine) = (
        mode.is_some_and(Candidate::is_fallback),
        mode.and_then(Candidate::machine),
    );
    let name = mode.map(|mode| match machine {
        _ if fallback => format!("{} (a fallback)", mode.name),
        Some(machine) => format!("{} ({})", mode.name, machine.name),
        None => mode.name.clone(),
    });
    let about: Vec<String> = name.into_iter().chain(news.detail.clone()).collect();
    let line = format!(
        "{:>9.2} s  {BOLD}{:<14}{BOLD:#} {}",
        time_ms as f64 / 1000.0,
        news.kind.replace('_', " "),
        about.join(": ")
    );
    let json = json!({
        "time_ms": time_ms,
        "event": news.kind,
        "mode": mode.map(|mode| &mode.name),
        "detail": news.detail,
        "fallback": fallback,
        "machine": machine.map(|machine| machine.name),
        "message": news.message,
    });
    console.print_event(&[line], &json)
}
