//! Type tests.

use crate::term::walk::{first_variable, skip_list};
use crate::{Term, View};

builtins! {
    "Type tests";

    /// Term is an unbound variable.
    Sensitive "var(@Term)" |m, term| { Ok(term.is_var()) }

    /// Term is not an unbound variable.
    Sensitive "nonvar(@Term)" |m, term| { Ok(!term.is_var()) }

    /// Term is an atom. `[]` is one.
    Sensitive "atom(@Term)" |m, term| { Ok(term.as_atom().is_some()) }

    /// Term is an integer or a float.
    Sensitive "number(@Term)" |m, term| {
        Ok(matches!(term.view(), View::Int(_) | View::Big(_) | View::Float(_)))
    }

    /// Term is an integer.
    Sensitive "integer(@Term)" |m, term| { Ok(matches!(term.view(), View::Int(_) | View::Big(_))) }

    /// Term is an integer: there are no other rational numbers.
    Sensitive "rational(@Term)" |m, term| { Ok(matches!(term.view(), View::Int(_) | View::Big(_))) }

    /// Term is a float.
    Sensitive "float(@Term)" |m, term| { Ok(matches!(term.view(), View::Float(_))) }

    /// Term is a string.
    Sensitive "string(@Term)" |m, term| { Ok(matches!(term.view(), View::String(_))) }

    /// Term is an atom, a number or a string.
    Sensitive "atomic(@Term)" |m, term| { Ok(!term.is_var() && !term.is_compound()) }

    /// Term is a compound term. A list cell is one.
    Sensitive "compound(@Term)" |m, term| { Ok(term.is_compound()) }

    /// Term is an atom or a compound term.
    Sensitive "callable(@Term)" |m, term| { Ok(term.as_callable().is_some()) }

    /// Term is a list that ends in `[]`.
    Sensitive "is_list(@Term)" |m, term| { Ok(skip_list(term).1 == Term::NIL) }

    /// Term holds no unbound variable.
    Sensitive "ground(@Term)" |m, term| { Ok(first_variable(&[term]).is_none()) }
}
