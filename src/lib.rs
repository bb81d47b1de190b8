//! Andor: a Prolog compiler that emits native code and runs it under the Extended Andorra Model.

#[doc(hidden)]
pub mod compiler;
