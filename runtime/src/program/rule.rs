//! Rules: clauses in the form that the engine and the compiler run.

pub struct Rule {}
