//! Rules: clauses in the form that the engine and the compiler run.

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Rule {}
