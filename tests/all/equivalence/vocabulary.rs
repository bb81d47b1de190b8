//! The goals that generated programs are made of. [`Goal::template`](super::program::Goal) explains the holes.
//!
//! No goal here depends on the order of two variables, which the standard leaves open, or on a point where
//! SWI-Prolog departs from the standard.

/// A program uses only some features, so that there are programs with no barrier and programs dense in each.
#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Basic,
    Aliasing,
    Arithmetic,
    Library,
    MetaTests,
    Cuts,
    Conditions,
    Negation,
    MetaCalls,
    Copying,
    Coroutines,
    Endless,
    /// Goals that take long enough for the engine to run them natively, or to put them off.
    Slow,
    Output,
    Exceptions,
    Errors,
    Database,
}

use Feature::*;

/// Each feature, and the percentage of programs that have it.
pub const FEATURES: [(Feature, u32); 17] = [
    (Basic, 100),
    (Aliasing, 75),
    (Arithmetic, 55),
    (Library, 45),
    (MetaTests, 60),
    (Cuts, 55),
    (Conditions, 55),
    (Negation, 45),
    (MetaCalls, 30),
    (Copying, 30),
    (Coroutines, 15),
    (Endless, 10),
    (Slow, 20),
    (Output, 25),
    (Exceptions, 20),
    (Errors, 20),
    (Database, 10),
];

/// Templates, with the most answers of each.
pub type Templates = &'static [(&'static str, u32)];

/// Goals that leave a choice, with which many queries start.
pub const CHOICES: Templates = &[
    ("bit({-N})", 2),
    ("member({-N}, [0,1,2])", 3),
    ("member({X}, [{X},{X}])", 2),
    ("alias({X}, {X})", 2),
    ("( {X} = {X} ; true )", 2),
];

/// A feature, how often its goals are drawn, and those goals.
pub const GOALS: &[(Feature, u32, Templates)] = &[
    (
        Basic,
        10,
        &[
            ("member({-N}, {+S})", 3),
            ("member({-N}, [0,1,2])", 3),
            ("between(0, {+N}, {-N})", 4),
            ("between({+N}, 3, {-N})", 4),
            ("bit({-N})", 2),
            ("bit({X})", 2),
            ("twice", 2),
            ("member({-S}, [{+S},{+S}])", 2),
            ("{-N} = {+N}", 1),
            ("{-S} = {+S}", 1),
            ("{+N} =< {+N}", 1),
            ("{+I} =\\= {+I}", 1),
        ],
    ),
    (
        Aliasing,
        9,
        &[
            ("{X} = {X}", 1),
            ("{X} = {X}", 1),
            ("{X} = {+N}", 1),
            ("{X} = a", 1),
            ("member({X}, {+P})", 3),
            ("member({X}, [{X},{X}])", 2),
            ("alias({X}, {X})", 2),
            ("{-P} = {+P}", 1),
            ("{-L} = {+L}", 1),
        ],
    ),
    (
        Arithmetic,
        8,
        &[
            ("{-I} is {E}", 1),
            ("{-I} is {E}", 1),
            ("{X} is {E}", 1),
            ("{-N} is {E} mod 4", 1),
            ("{E} < {E}", 1),
            ("{E} =< {E}", 1),
            ("{E} > {E}", 1),
            ("{E} >= {E}", 1),
            ("{E} =:= {E}", 1),
            ("{E} =\\= {E}", 1),
            ("{+I} =\\= 0, {-I} is {E} // {0}", 1),
            ("{X} is {+N} / 2.0", 1),
            ("{+N} * 0.5 < {+N}", 1),
            ("succ({+N}, {-I})", 1),
            ("succ({-N}, {+N})", 1),
            ("plus({+I}, {-I}, {+I})", 1),
        ],
    ),
    (
        Library,
        7,
        &[
            ("select({-N}, {+S}, {-S})", 3),
            ("select({X}, {+P}, {-P})", 3),
            ("permutation({+S}, {-S})", 6),
            ("permutation({+P}, {-P})", 6),
            ("append({-S}, {-S}, {+S})", 4),
            ("append({-P}, {-P}, {+P})", 4),
            ("append({+L}, {+L}, {-L})", 1),
            ("append({+P}, {X}, {X})", 1),
            ("length({+L}, {-I})", 1),
            ("length({+P}, {-N})", 1),
            ("length({-P}, {+N})", 1),
            ("nth0({-N}, {+S}, {-N})", 3),
            ("nth1({-N}, {+P}, {X})", 3),
            ("nth0({+N}, {+L}, {X})", 1),
            ("nth1({+N}, {X}, {X})", 1),
            ("{+N} >= 1, numlist(1, {0}, {-S})", 1),
            ("sum_list({+S}, {-I})", 1),
            ("max_list({+S}, {-N})", 1),
            ("reverse({+S}, {-S})", 1),
            ("last({+L}, {X})", 1),
            ("msort({+S}, {=}), {-S} = {1}", 1),
            ("sort({+S}, {=}), {-S} = {1}", 1),
            ("memberchk({X}, {+L})", 1),
            ("memberchk({-N}, {+S})", 1),
            ("subtract({+S}, {+P}, {-S})", 1),
            ("maplist(bit, {+P})", 8),
            ("maplist(=({X}), {+L})", 1),
            ("maplist(=\\=({+N}), {+S})", 1),
            ("maplist(alias, {+P}, {-P})", 8),
            ("foldl(plus, {+S}, {+I}, {-I})", 1),
            ("include(<({+N}), {+S}, {-S})", 1),
            ("exclude(==({X}), {+P}, {-P})", 1),
            ("number_codes({+N}, {=}), {-P} = {1}", 1),
            ("atom_concat({=}, {=}, ab)", 3),
            ("arg({+N}, g({X},{X}), {X})", 1),
        ],
    ),
    (
        MetaTests,
        9,
        &[
            ("var({X})", 1),
            ("var({X})", 1),
            ("nonvar({X})", 1),
            ("nonvar({X})", 1),
            ("{X} == {X}", 1),
            ("{X} \\== {X}", 1),
            ("{X} \\== {X}", 1),
            ("{X} \\= {X}", 1),
            ("{+N} \\= {+N}", 1),
            ("{+N} \\== {+N}", 1),
            ("{+S} \\== {+S}", 1),
            ("{X} \\== [], atom({0})", 1),
            ("atomic({X})", 1),
            ("compound({X})", 1),
            ("ground({X})", 1),
            ("is_list({X})", 1),
            ("integer({X}), {-I} is {0} + 1", 1),
            ("nonvar({X}), functor({0}, _, {-N})", 1),
            ("functor({X}, g, 2)", 1),
            ("{X} =.. [f,{X}]", 1),
            ("{X} @< {+N}", 1),
            ("a @>= {X}", 1),
            ("compare({=}, {X}, {+N})", 1),
            ("subsumes_term({X}, {X})", 1),
            ("term_variables({X}, {=}), {-L} = {1}", 1),
        ],
    ),
    (Cuts, 6, &[("!", 1)]),
    (Cuts, 1, &[("!, fail", 1), ("fail", 1), ("first({X})", 1), ("larger({+N}, {+N}, {-N})", 1)]),
    (Negation, 2, &[("\\+ member({X}, {+L})", 1), ("\\+ member({+N}, {+S})", 1), ("\\+ {X} = {X}", 1)]),
    (Copying, 2, &[("copy_term({X}, {X})", 1), ("setof({=}, member({0}, {+S}), {=}), {-S} = {2}", 1)]),
    (Copying, 1, &[("bagof({=}, member({-N}-{0}, [{+N}-a,{+N}-b,{+N}-c]), {=}), {-P} = {5}", 3)]),
    (Coroutines, 6, &[("dif({X}, {X})", 1), ("dif({X}, {+N})", 1)]),
    (Coroutines, 1, &[("freeze({X}, {X} = {X})", 1), ("when(ground({X}), {0} \\== a)", 1)]),
    (
        Endless,
        3,
        &[
            ("( member({-N}, {+S}), {0} > 3, spin({0}) ; {0} = 1 )", 1),
            ("( bit({-N}), {0} > 1, grow({X}) ; {0} = 0 )", 1),
            ("once(( between(0, inf, {-I}), {0} >= {+N} ))", 1),
            ("once(( length({-L}, {-I}), {1} >= {+N} ))", 1),
            ("peano({+N}, {X}), natural({1})", 1),
        ],
    ),
    (
        Slow,
        6,
        &[
            ("late(60, {X}, {X})", 1),
            ("late(60, {+N}, {-N})", 1),
            ("late(1100, {X}, {X})", 1),
            ("late_bit(60, {X})", 2),
            ("late_test(60, {X})", 1),
            ("between(1, 80, {-I}), {0} > 78", 2),
            ("{-I} is {+N} * 40, late({0}, {X}, {X})", 1),
        ],
    ),
    (Output, 5, &[("show({X})", 1), ("write({+N})", 1), ("write(w)", 1)]),
    (Exceptions, 2, &[("throw(ball({X}))", 1), ("( {+N} > 1 -> throw(ball({0})) ; true )", 1)]),
    (
        Errors,
        3,
        &[
            ("{-I} is {X} + 1", 1),
            ("{X} < {+N}", 1),
            ("char_code({X}, {-I})", 1),
            ("{-I} is {E} // {+N}, write({0})", 1),
            ("{-I} is 7 mod {+N}, write({0})", 1),
        ],
    ),
    (
        Database,
        6,
        &[
            ("note({+N})", 1),
            ("note({+N})", 1),
            ("noted({-N})", 4),
            ("retract(noted({-N}))", 4),
            ("nb_setval(kept, {+N})", 1),
            ("nb_getval(kept, {-N})", 1),
            ("b_setval(undone, {+N})", 1),
            ("b_getval(undone, {-N})", 1),
        ],
    ),
];

pub struct Construct {
    pub feature: Feature,
    pub weight: u32,
    pub template: &'static str,
    pub paths: &'static [&'static [usize]],
    pub answers: f64,
}

const fn construct(
    (feature, weight): (Feature, u32),
    template: &'static str,
    paths: &'static [&'static [usize]],
    answers: f64,
) -> Construct {
    Construct { feature, weight, template, paths, answers }
}

const MANY: f64 = f64::INFINITY;

pub const CONSTRUCTS: &[Construct] = &[
    construct((Basic, 3), "( {:} ; {:} )", &[&[0], &[1]], MANY),
    construct((Basic, 1), "( {:} ; {:} ; {:} )", &[&[0], &[1], &[2]], MANY),
    construct((MetaCalls, 1), "&&(call(( {:} )), call(( {:} )))", &[&[0, 1]], MANY),
    construct((Conditions, 6), "( {:} -> {:} ; {:} )", &[&[0, 1], &[2]], MANY),
    construct((Conditions, 1), "( {:} -> {:} ; {:} -> {:} ; {:} )", &[&[0, 1], &[2, 3], &[4]], MANY),
    construct((Conditions, 1), "( ( {:} -> {:} ), true )", &[&[0, 1]], MANY),
    construct((Conditions, 1), "( {:} *-> {:} ; {:} )", &[&[0, 1], &[2]], MANY),
    construct((Conditions, 2), "once(( {:} ))", &[&[0]], 1.0),
    construct((Conditions, 1), "ignore(( {:} ))", &[&[0], &[]], 1.0),
    construct((Negation, 4), "\\+ ( {:} )", &[&[0], &[]], 1.0),
    construct((Negation, 1), "\\+ \\+ ( {:} )", &[&[0], &[]], 1.0),
    construct((Negation, 1), "forall(( {:} ), ( {:} ))", &[&[0, 1], &[]], 1.0),
    construct((MetaCalls, 2), "call(( {:} ))", &[&[0]], MANY),
    construct((MetaCalls, 1), "run(( {:} ))", &[&[0]], MANY),
    construct((MetaCalls, 1), "run(( {:} -> {:} ; {:} ))", &[&[0, 1], &[2]], MANY),
    construct((Copying, 4), "findall({X}, ( {:} ), {=}), {-L} = {1}", &[&[0], &[]], 1.0),
    construct((Copying, 1), "aggregate_all(count, ( {:} ), {-I})", &[&[0], &[]], 1.0),
    construct((Copying, 1), "call([{X}]/[{X}]>>( {:} ), {X})", &[&[0], &[]], MANY),
    construct((Copying, 1), "call([{X}]>>( {:} ), {X})", &[&[0], &[]], MANY),
    construct((Exceptions, 4), "catch(( {:} ), ball({X}), ( {:} ))", &[&[0], &[1]], MANY),
    construct((Errors, 3), "catch(( {:} ), error({=}, _), ( erred({0}), {:} ))", &[&[0], &[1]], MANY),
];

pub const EXPRESSIONS: [&str; 17] = [
    "({} + {})",
    "({} + {})",
    "({} - {})",
    "({} - {})",
    "({} * 3)",
    "({} * 1000000007)",
    "({} // 2)",
    "({} mod 3)",
    "({} rem 3)",
    "({} div -2)",
    "({} >> 1)",
    "({} << 30)",
    "({} /\\ {})",
    "min({}, {})",
    "max({}, {})",
    "abs({})",
    "(0 - {})",
];

/// Mostly integers at the edges of a machine word, with and without a tag.
pub const INTEGERS: [&str; 10] = [
    "(-1)",
    "(-7)",
    "5",
    "2147483647",
    "576460752303423487",
    "1152921504606846975",
    "(-1152921504606846976)",
    "4611686018427387903",
    "9223372036854775807",
    "(-9223372036854775808)",
];
