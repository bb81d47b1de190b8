//! Loads any text without running a goal, and compiles whatever clauses it had. The compiler must accept them.

#![no_main]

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
