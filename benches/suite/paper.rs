//! The figures of Lopes, Santos Costa and Silva, "A Design and Implementation of the Extended Andorra
//! Model", beside Andor's.

use crate::comparison::Comparison;
use crate::table::{Table, count, time};

/// The group, the program, BEAM's time in milliseconds, and BEAM's splits. For the ordinary programs the
/// paper gives SICStus Prolog's time and BEAM's speed relative to it. It ran ancestor only with eager
/// splitting.
const BEAM: [(&str, &str, f64, u64); 18] = [
    ("paper", "cal", 0.001 / 0.29, 0),
    ("paper", "deriv", 0.010 / 0.31, 0),
    ("paper", "qsort", 0.045 / 0.23, 0),
    ("paper", "serialise", 0.030 / 0.27, 0),
    ("paper", "reverse", 0.050 / 0.27, 0),
    ("paper", "nreverse", 23.0 / 0.23, 0),
    ("paper", "kkqueens", 30.0 / 0.27, 0),
    ("paper", "tak", 16.0 / 0.31, 0),
    ("paper", "ancestor", 0.014 / 0.38, 30),
    ("paper", "houses", 0.37 / 0.79, 49),
    ("paper", "query", 0.30 / 0.03, 624),
    ("paper", "zebra", 7.50 / 0.33, 695),
    ("paper", "puzzle4x4", 200.0 / 0.32, 53_350),
    ("search", "send_money", 7.0, 277),
    ("search", "scanner", 20.0, 310),
    ("search", "queens", 3958.0, 52_617),
    ("search", "check_list", 0.17, 1),
    ("search", "ppuzzle", 8.0, 86),
];

pub fn table(comparisons: &[Comparison]) -> Table {
    let header = ["Program", "BEAM", "Andor", "BEAM's splits", "Splits, `eam`", "Splits, `auto`"];
    let mut table = Table::new("beam", "One repetition, beside the paper's figures", &header);
    for (group, name, milliseconds, splits) in BEAM {
        let rows = comparisons.iter().filter(|c| c.group.name == group).flat_map(|c| &c.rows);
        for row in rows.filter(|row| row.program.name == name) {
            let once = row.andor.seconds().map(|seconds| time(seconds / row.program.repetitions as f64));
            table.row(&[
                &name,
                &time(milliseconds / 1e3),
                &once.unwrap_or_else(|| row.andor.to_string()),
                &count(Some(splits)),
                &count(row.eam_splits),
                &count(row.auto_splits),
            ]);
        }
    }
    table
}
