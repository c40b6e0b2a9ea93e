//! The traffic, and what it costs.

use crate::board::part::Part;
use digitizer_sim::Cost;
use serde_json::{Value as Json, json};

#[derive(Clone, Debug, Default)]
pub struct Transfer {
    pub write: Vec<u8>,
    pub read: Vec<u8>,
}

impl Transfer {
    pub fn json(&self) -> Json {
        json!({"write": self.write, "read": self.read})
    }
}

pub fn cost(transfers: &[Transfer]) -> Cost {
    let mut cost = Cost::default();
    transfers
        .iter()
        .for_each(|transfer| cost.add(transfer.write.len(), transfer.read.len()));
    cost
}

pub fn cost_text(cost: Cost, part: Part) -> String {
    let millis = cost.micros(part.bus_hz) as f64 / 1000.0;
    format!(
        "{:>3} transfers, {:>4} bytes, {millis:.1} ms at {} kHz",
        cost.transfers,
        cost.bytes,
        part.bus_hz / 1000
    )
}

pub fn cost_json(cost: Cost, part: Part) -> Json {
    json!({"transfers": cost.transfers, "bytes": cost.bytes, "micros": cost.micros(part.bus_hz)})
}
