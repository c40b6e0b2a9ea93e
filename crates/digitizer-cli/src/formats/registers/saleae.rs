//! The exports of Saleae's I2C analyser: Logic 1's CSV, Logic 2's table, and Logic 2's terminal.

use super::analyser::{self, Bus};
use super::traffic::{Step, Target, Traffic};
use super::{Options, columns};
use crate::formats::text::Line;
use std::collections::{BTreeMap, BTreeSet};

/// The columns that are read.
const COLUMNS: [&str; 10] = [
    "time [s]",
    "packet id",
    "address",
    "data",
    "read/write",
    "ack/nak",
    "name",
    "type",
    "read",
    "ack",
];

/// A row's cells, by the names of their columns.
struct Row {
    line: usize,
    cells: BTreeMap<&'static str, String>,
}

impl Row {
    fn get(&self, column: &str) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

const NO_BYTE: &str = "this is no byte. Export with the radix set to hexadecimal";

/// A byte as the analyser shows it. Digits with no mark count only in a decimal export, since
/// the ASCII radix shows 32h as 2.
fn byte(cell: &str, is_decimal: bool) -> Result<u8, &'static str> {
    let cell = cell
        .rsplit_once('(')
        .map_or(cell, |(_, hex)| hex.trim_end_matches(')'))
        .replace(' ', "");
    let parsed = match (cell.strip_prefix("0x"), cell.strip_prefix("0b")) {
        (Some(digits), _) => u8::from_str_radix(digits, 16).ok(),
        (_, Some(digits)) => u8::from_str_radix(digits, 2).ok(),
        _ => cell.parse().ok().filter(|_| is_decimal),
    };
    parsed.ok_or(NO_BYTE)
}

/// An address, and whether the export is decimal.
fn address(cell: &str) -> Result<(u8, bool), &'static str> {
    let is_decimal = cell.bytes().all(|c| c.is_ascii_digit());
    Ok((byte(cell, is_decimal)?, is_decimal))
}

/// The rows under a heading that has these columns.
fn rows(lines: &[Line<'_>], needed: [&str; 2], out: &mut Traffic) -> Vec<Row> {
    let is_heading = |line: &Line<'_>| needed.iter().all(|name| line.lower.contains(name));
    let Some(at) = lines.iter().position(is_heading) else {
        return Vec::new();
    };
    let delimiter = b";\t|"
        .iter()
        .find(|mark| lines[at].lower.as_bytes().contains(mark));
    let mut csv = csv_core::ReaderBuilder::new()
        .delimiter(*delimiter.unwrap_or(&b','))
        .build();
    let names = columns::split(&mut csv, &lines[at].lower);
    if !needed
        .iter()
        .all(|name| names.iter().any(|cell| cell == name))
    {
        return Vec::new();
    }
    out.claimed
        .extend(lines[at..].iter().map(|line| line.number));
    let rows = lines[at..]
        .iter()
        .filter(|line| !is_heading(line))
        .filter_map(|line| {
            // An empty first cell is lost in the trimmed text.
            let cells = columns::split(&mut csv, &line.text.to_ascii_lowercase());
            let is_row = cells
                .iter()
                .filter(|cell| !cell.trim_matches('-').is_empty())
                .count()
                > 1;
            let is_data = cells
                .iter()
                .any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
            (is_row && is_data).then(|| Row {
                line: line.number,
                cells: names
                    .iter()
                    .zip(cells)
                    .filter_map(|(name, cell)| {
                        Some((*COLUMNS.iter().find(|it| *it == name)?, cell))
                    })
                    .collect(),
            })
        });
    rows.collect()
}

fn refuse(line: usize, outcome: Result<(), &str>, out: &mut Traffic) {
    out.steps.extend(
        outcome
            .err()
            .map(|why| Step::unclear(line, Target::Unnamed, why)),
    );
}

/// Logic 1: a row for each data byte, with its packet's number and address.
pub fn read_packets(lines: &[Line<'_>], _: &Options) -> Traffic {
    let (mut out, mut bus) = (Traffic::default(), Bus::default());
    let rows = rows(lines, ["packet id", "read/write"], &mut out);
    let key =
        |row: &Row| ["packet id", "address", "read/write"].map(|name| row.get(name).to_owned());
    let packets: Vec<&[Row]> = rows.chunk_by(|a, b| key(a) == key(b)).collect();
    let ids = rows
        .iter()
        .map(|row| row.get("packet id"))
        .filter(|id| !id.is_empty());
    let is_numbered = ids.collect::<BTreeSet<_>>().len() > 1;
    let byte_time = packets
        .iter()
        .flat_map(|rows| gaps(rows))
        .flatten()
        .fold(f64::MAX, f64::min);
    for rows in packets {
        for (index, row) in rows.iter().enumerate() {
            let outcome = packet_byte(row, index == 0, &mut bus, &mut out);
            refuse(row.line, outcome, &mut out);
        }
        // Logic 2 gives all packets one number, or none. Only the pace then shows that bytes are one burst.
        let is_pause = |(gap, _): &(Option<f64>, &Row)| {
            gap.map_or(rows.len() > 2, |gap| gap > 1.8 * byte_time)
        };
        if (!is_numbered || rows[0].get("packet id").is_empty())
            && let Some((_, row)) = gaps(rows).zip(&rows[1..]).find(is_pause)
        {
            let why = "the packet numbers do not show where a transfer ends. Export Logic 2's data table instead";
            let target =
                address(row.get("address")).map_or(Target::Unnamed, |it| Target::Address(it.0));
            out.steps.push(Step::unclear(row.line, target, why));
        }
    }
    analyser::finish([&mut bus], out)
}

/// The seconds from each row to the next, where both have a time.
fn gaps(rows: &[Row]) -> impl Iterator<Item = Option<f64>> {
    let time = |row: &Row| row.get("time [s]").replace(',', ".").parse::<f64>().ok();
    rows.windows(2)
        .map(move |pair| Some(time(&pair[1])? - time(&pair[0])?).filter(|gap| *gap > 0.0))
}

fn packet_byte(
    row: &Row,
    is_first: bool,
    bus: &mut Bus,
    out: &mut Traffic,
) -> Result<(), &'static str> {
    let is_read = match row.get("read/write") {
        "read" => true,
        "write" => false,
        _ => return Err("this row says neither Read nor Write"),
    };
    let (address, is_decimal) = address(row.get("address"))?;
    let is_refused = row.get("ack/nak").contains("nak") || row.get("ack/nak") == "nack";
    // A refused address has a row of its own, with no data.
    let has_data = !(row.get("data").is_empty() && is_refused);
    if is_first || !has_data {
        bus.address(row.line, address, is_read, out);
    }
    if has_data {
        bus.data(
            row.line,
            byte(row.get("data"), is_decimal)?,
            Some(is_read),
            out,
        );
    }
    if is_refused {
        bus.nack(row.line, out);
    }
    Ok(())
}

/// Logic 2: a row for each start, address, data byte and stop.
pub fn read_frames(lines: &[Line<'_>], _: &Options) -> Traffic {
    let (mut out, mut buses) = (Traffic::default(), BTreeMap::new());
    let rows = rows(lines, ["type", "start_time"], &mut out);
    // The table holds the rows of every analyser.
    let addressed = rows.iter().filter(|row| row.get("type") == "address");
    let i2c: BTreeSet<&str> = addressed.map(|row| row.get("name")).collect();
    for row in &rows {
        let name = row.get("name");
        let bus = buses
            .entry(name)
            .or_insert_with(|| i2c.contains(name).then(|| (Bus::named(name), false)));
        if let Some((bus, is_decimal)) = bus {
            let outcome = frame(row, bus, is_decimal, &mut out);
            // A bad byte spoils only the transfer that it is in.
            let target = if row.get("type") == "data" {
                bus.target()
            } else {
                Target::Unnamed
            };
            out.steps.extend(
                outcome
                    .err()
                    .map(|why| Step::unclear(row.line, target, why)),
            );
        }
    }
    analyser::finish(buses.values_mut().flatten().map(|(bus, _)| bus), out)
}

fn frame(
    row: &Row,
    bus: &mut Bus,
    is_decimal: &mut bool,
    out: &mut Traffic,
) -> Result<(), &'static str> {
    let flag = |name| match row.get(name) {
        "true" => Ok(true),
        "false" => Ok(false),
        _ => Err("this row's read and ack columns must be true or false"),
    };
    match row.get("type") {
        "address" => {
            let device;
            (device, *is_decimal) = address(row.get("address"))?;
            bus.address(row.line, device, flag("read")?, out);
        }
        "data" => bus.data(row.line, byte(row.get("data"), *is_decimal)?, None, out),
        "start" | "stop" => {
            bus.stop(out);
            return Ok(());
        }
        _ => return Err("this row is no start, address, data or stop"),
    }
    if row.cells.contains_key("ack") && !flag("ack")? {
        bus.nack(row.line, out);
    }
    Ok(())
}

/// Logic 2's terminal: `write to 0x5C ack data: 0x01 0x32`.
pub fn read_terminal(lines: &[Line<'_>], _: &Options) -> Traffic {
    let (mut out, mut bus) = (Traffic::default(), Bus::default());
    for line in lines {
        let words: Vec<&str> = line.lower.split_whitespace().collect();
        let [
            verb @ ("write" | "read"),
            "to",
            device,
            answer @ ("ack" | "nak"),
            data @ ..,
        ] = words.as_slice()
        else {
            continue;
        };
        out.claimed.insert(line.number);
        let outcome = address(device).and_then(|(device, is_decimal)| {
            bus.address(line.number, device, *verb == "read", &mut out);
            for word in [answer].into_iter().chain(data) {
                match *word {
                    "ack" | "data:" => {}
                    "nak" => bus.nack(line.number, &mut out),
                    _ => bus.data(line.number, byte(word, is_decimal)?, None, &mut out),
                }
            }
            Ok(())
        });
        refuse(line.number, outcome, &mut out);
    }
    analyser::finish([&mut bus], out)
}
