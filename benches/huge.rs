//! A mesh that is far larger than memory, generated piece by piece, beside one piece of it.
//!
//! `cargo bench --bench huge -- cpu|gpu METRICS [PIECES]` evaluates so many pieces of a million hexes, 1,000 by default.
//! It prints the time for an element, without that of generating, and on Linux the peak of the process's memory.

use std::borrow::Cow;

use meshgauge::generate::{Grid, Kind};
use meshgauge::{Evaluator, Mesh, MetricSet, Pieces, Request};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const SIDE: usize = 100;
/// The runs of one piece, of which the median counts. The long run is an average too, so the best would flatter it.
const REPEATS: usize = 9;

/// So many jittered boxes, each with its own seed.
struct Boxes(usize);

impl Pieces for Boxes {
    fn piece_count(&self) -> usize {
        self.0
    }

    fn load_piece(&self, piece: usize) -> meshgauge::Result<Cow<'_, Mesh<'_>>> {
        Grid::new(Kind::Hex, SIDE).seed(piece as u64).build().map(Cow::Owned)
    }
}

fn nanoseconds_for_a_hex(evaluator: &Evaluator, boxes: &Boxes, request: &Request) -> Result<f64> {
    let evaluation = evaluator.evaluate(boxes, request)?;
    let measured: u64 = evaluation.summary.families().iter().map(|family| family.count()).sum();
    if measured != (boxes.0 * SIDE.pow(3)) as u64 {
        return Err(format!("only {measured} hexes were measured").into());
    }
    Ok(evaluation.seconds.evaluate * 1e9 / measured as f64)
}

fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(format!("{} MiB", kibibytes / 1024))
}

fn main() -> Result<()> {
    // Cargo passes flags of its own, such as `--bench`.
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let [backend, metrics, rest @ ..] = &words[..] else {
        println!("usage: cargo bench --bench huge -- cpu|gpu METRICS [PIECES]");
        return Ok(());
    };
    let pieces = rest.first().map_or(Ok(1000), |count| count.parse())?;
    let evaluator = Evaluator::builder().backend(backend.parse()?).build()?;
    let request = Request::new(metrics.parse::<MetricSet>()?);

    let mut singles = Vec::new();
    for _ in 0..REPEATS {
        singles.push(nanoseconds_for_a_hex(&evaluator, &Boxes(1), &request)?);
    }
    singles.sort_by(f64::total_cmp);
    let single = singles[REPEATS / 2];
    let whole = nanoseconds_for_a_hex(&evaluator, &Boxes(pieces), &request)?;
    let memory = peak_memory().unwrap_or_else(|| "unknown".into());
    println!(
        "| backend | metrics | pieces | peak memory | ns a hex | of that for one piece |\n|---|---|--:|--:|--:|--:|"
    );
    println!("| {backend} | `{metrics}` | {pieces} | {memory} | {whole:.1} | {:.2}× |", whole / single);
    Ok(())
}
