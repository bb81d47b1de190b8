//! The built-in predicates that are written in Rust.
//!
//! Each is declared once, beside its code, with [`builtins!`]. The predicate table, the compiler,
//! `help/1` and the reference page all read that declaration.

use crate::{Machine, Outcome};

/// How a built-in may be reordered.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    /// A function of its `+` arguments whose result no further binding could change. It may run early, and
    /// waits if it returns [`Exception::Instantiation`](crate::Exception::Instantiation).
    Pure,
    /// Its outcome depends on how far its arguments are bound, and on nothing else.
    Sensitive,
    /// Reads or changes the machine's state or the world. A barrier.
    Effect,
    /// An effect that may have more answers: see [`Machine::retry_with`].
    Choice,
}

pub struct Builtin {
    /// The name and the argument modes, such as `atom_length(+Atom, ?Length)`. A `:` marks an argument
    /// that gets its caller's module. Names that start with `$` are internal.
    pub signature: &'static str,
    pub kind: Kind,
    /// Whether, although it is not pure, it waits where Prolog would raise an instantiation error.
    pub waits: bool,
    pub doc: &'static str,
    pub arity: usize,
    /// Takes its arguments from [`Registers::args`](crate::memory::Registers::args).
    pub function: fn(&mut Machine) -> Outcome,
}

impl Builtin {
    pub fn name(&self) -> &'static str {
        match self.signature.rfind('(') {
            Some(open) if self.arity > 0 => &self.signature[..open],
            _ => self.signature,
        }
    }

    /// The mode character of each argument.
    pub fn modes(&self) -> impl Iterator<Item = u8> {
        let arguments = self.signature[self.name().len()..].trim_start_matches('(');
        arguments.split(", ").filter_map(|argument| argument.bytes().next())
    }
}

/// The built-ins of one file.
pub struct Topic {
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

/// Declares a file's built-ins as its `TOPIC`. The arguments arrive dereferenced. The word `waits` may follow
/// the kind.
///
/// ```text
/// builtins! {
///     "Atoms";
///
///     /// Length is the number of characters in Atom.
///     Pure "atom_length(+Atom, ?Length)" |m, atom, length| { ... }
/// }
/// ```
macro_rules! builtins {
    ($title:literal; $(
        $(#[doc = $doc:literal])+
        $kind:ident $($waits:ident)? $signature:literal |$machine:ident $(, $argument:ident)*| $body:block
    )*) => {
        pub static TOPIC: $crate::builtins::Topic = $crate::builtins::Topic {
            title: $title,
            builtins: &[$($crate::builtins::Builtin {
                signature: $signature,
                kind: $crate::builtins::Kind::$kind,
                waits: !stringify!($($waits)?).is_empty(),
                doc: concat!($($doc),+),
                arity: <[&str]>::len(&[$(stringify!($argument)),*]),
                function: |$machine: &mut $crate::Machine| -> $crate::Outcome {
                    let [$($argument),*] = $machine.arguments();
                    $body
                },
            }),*],
        };
    };
}

pub mod clauses;
pub mod control;
pub mod data;
pub mod io;

pub fn topics() -> impl Iterator<Item = &'static Topic> {
    [control::TOPICS, data::TOPICS, clauses::TOPICS, io::TOPICS, crate::message::TOPICS, crate::help::TOPICS]
        .into_iter()
        .flatten()
        .copied()
}

impl Machine {
    /// The first `N` arguments of the current call, dereferenced.
    #[inline(always)]
    pub fn arguments<const N: usize>(&self) -> [crate::Term; N] {
        std::array::from_fn(|index| self.r.args[index].deref())
    }
}
