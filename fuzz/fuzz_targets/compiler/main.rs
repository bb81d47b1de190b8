//! Loads any text without running a goal, and compiles whatever clauses it had. The compiler must accept them.

#![no_main]

mod mutate;

use andor::compiler::{self, Listing};
use andor_runtime::Machine;
use andor_runtime::flags::Strategy;
use andor_runtime::load::LoadMode;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let m = &mut *Machine::new().expect("memory for a machine");
    m.flags.strategy = [Strategy::Auto, Strategy::Eam, Strategy::Prolog][text.len() % 3];
    m.loader.skip_goals = true;
    m.load_text("input.pl", text.to_owned(), LoadMode::Program).expect("no goal runs, so none halts");
    compiler::listing(m, Listing::Ir).expect("a listing");
    compiler::object(m, |_| Vec::new()).expect("an object file");
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut rng = fastrand::Rng::with_seed(seed.into());
    let text = str::from_utf8(&data[..size]).ok().filter(|_| rng.u8(..8) > 0);
    match text.and_then(|text| mutate::mutated(text, &mut rng)).filter(|text| text.len() <= max_size) {
        Some(text) => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
});
