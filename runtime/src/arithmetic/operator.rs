//! The evaluable functors.

use crate::term::{Atom, AtomTable};
use serde::{Deserialize, Serialize};

macro_rules! operators {
    ($($operator:ident $arity:literal [$($name:literal)+] $doc:literal)*) => {
        /// An evaluable functor.
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug, Serialize, Deserialize)]
        #[repr(u8)]
        pub enum Operator { $(#[doc = $doc] $operator),* }

        impl Operator {
            pub const ALL: &[Operator] = &[$(Operator::$operator),*];

            #[inline(always)]
            pub const fn arity(self) -> usize {
                match self { $(Operator::$operator => $arity),* }
            }

            /// Its name, and then any others that it goes by.
            pub const fn names(self) -> &'static [&'static str] {
                match self { $(Operator::$operator => &[$($name),+]),* }
            }

            /// What it computes from the operands X and Y.
            pub const fn doc(self) -> &'static str {
                match self { $(Operator::$operator => $doc),* }
            }
        }
    };
}

operators! {
    Add 2 ["+" "plus"] "The sum."
    Subtract 2 ["-"] "The difference."
    Multiply 2 ["*"] "The product."
    Divide 2 ["/"] "The quotient as a float. In the swi dialect, an integer where two integers divide exactly."
    Quotient 2 ["//"] "The integer quotient, rounded toward zero."
    Rem 2 ["rem"] "The remainder of `//`, with the sign of X."
    Div 2 ["div"] "The integer quotient, rounded down."
    Mod 2 ["mod"] "The remainder of `div`, with the sign of Y."
    Min 2 ["min"] "The smaller."
    Max 2 ["max"] "The larger."
    ShiftLeft 2 ["<<"] "X shifted left by Y bits."
    ShiftRight 2 [">>"] "X shifted right by Y bits, rounded down."
    And 2 ["/\\"] "Bitwise and."
    Or 2 ["\\/"] "Bitwise or."
    Xor 2 ["xor"] "Bitwise exclusive or."
    Gcd 2 ["gcd"] "The greatest common divisor."
    Lcm 2 ["lcm"] "The least common multiple."
    GetBit 2 ["getbit"] "Bit number Y of X."
    Power 2 ["^"] "X to the power Y: an integer if both are."
    FloatPower 2 ["**"] "X to the power Y as a float. In the swi dialect, the same as `^`."
    Atan2 2 ["atan2" "atan"] "The angle of the point whose ordinate is X and whose abscissa is Y."
    LogBase 2 ["log"] "The logarithm of Y to the base X."
    CopySign 2 ["copysign"] "The magnitude of X with the sign of Y, as a float."
    NextToward 2 ["nexttoward"] "The float next to X in the direction of Y."

    Negate 1 ["-"] "The negation."
    Identity 1 ["+" "eval"] "X itself."
    Abs 1 ["abs"] "The absolute value."
    Sign 1 ["sign"] "-1, 0 or 1, of the type of X."
    Not 1 ["\\"] "Bitwise complement."
    Succ 1 ["succ"] "The next integer."
    Msb 1 ["msb"] "The number of the highest bit set in a positive integer."
    Lsb 1 ["lsb"] "The number of the lowest bit set in a positive integer."
    PopCount 1 ["popcount"] "How many bits are set in an integer that is not negative."
    Truncate 1 ["truncate" "trunc"] "The nearest integer toward zero."
    Round 1 ["round" "integer"] "The nearest integer, with halves away from zero."
    Ceiling 1 ["ceiling"] "The least integer not below X."
    Floor 1 ["floor"] "The greatest integer not above X."
    Float 1 ["float"] "The nearest float."
    IntegerPart 1 ["float_integer_part"] "The whole part, with the sign of X."
    FractionalPart 1 ["float_fractional_part"] "The fraction, with the sign of X."
    Sqrt 1 ["sqrt"] "The square root."
    Exp 1 ["exp"] "e to the power X."
    Log 1 ["log"] "The natural logarithm."
    Log2 1 ["log2"] "The logarithm to the base 2."
    Log10 1 ["log10"] "The logarithm to the base 10."
    Sin 1 ["sin"] "The sine of X radians."
    Cos 1 ["cos"] "The cosine."
    Tan 1 ["tan"] "The tangent."
    Cot 1 ["cot"] "The cotangent."
    Asin 1 ["asin"] "The arc sine."
    Acos 1 ["acos"] "The arc cosine."
    Atan 1 ["atan"] "The arc tangent."
    Acot 1 ["acot"] "The arc cotangent."
    Sinh 1 ["sinh"] "The hyperbolic sine."
    Cosh 1 ["cosh"] "The hyperbolic cosine."
    Tanh 1 ["tanh"] "The hyperbolic tangent."
    Asinh 1 ["asinh"] "The inverse hyperbolic sine."
    Acosh 1 ["acosh"] "The inverse hyperbolic cosine."
    Atanh 1 ["atanh"] "The inverse hyperbolic tangent."
    Erf 1 ["erf"] "The error function."
    Erfc 1 ["erfc"] "The complementary error function."
    Random 1 ["random"] "A random integer from 0 to X - 1."

    Pi 0 ["pi"] "3.14159..."
    E 0 ["e"] "2.71828..."
    Infinity 0 ["inf" "infinite"] "Positive infinity."
    Nan 0 ["nan"] "Not a number."
    Epsilon 0 ["epsilon"] "The distance from 1.0 to the next float."
    MaxTaggedInteger 0 ["max_tagged_integer"] "The largest integer that takes one word."
    MinTaggedInteger 0 ["min_tagged_integer"] "The smallest integer that takes one word."
    MaxInteger 0 ["max_integer"] "The largest 64-bit integer."
    MinInteger 0 ["min_integer"] "The smallest 64-bit integer."
    RandomFloat 0 ["random_float"] "A random float between 0.0 and 1.0, both excluded."
    CpuTime 0 ["cputime"] "The processor time used, in seconds."
    RealTime 0 ["realtime"] "Whole seconds since 1970."
}

impl Operator {
    /// The inverse of `operator as u8`.
    #[inline]
    pub const fn from_index(index: u8) -> Operator {
        Operator::ALL[index as usize]
    }

    /// Whether it reads or changes state.
    pub const fn is_volatile(self) -> bool {
        matches!(self, Operator::Random | Operator::RandomFloat | Operator::CpuTime | Operator::RealTime)
    }
}

/// The operators by atom and arity. Their names are among a machine's first atoms, so it is short.
pub struct OperatorTable(Vec<[Option<Operator>; 4]>);

impl OperatorTable {
    pub fn new(atoms: &mut AtomTable) -> OperatorTable {
        let mut rows = Vec::with_capacity(256);
        for &operator in Operator::ALL {
            for name in operator.names() {
                let index = atoms.intern_static(name).0 as usize;
                if rows.len() <= index {
                    rows.resize(index + 1, [None; 4]);
                }
                rows[index][operator.arity()] = Some(operator);
            }
        }
        OperatorTable(rows)
    }

    #[inline(always)]
    pub fn get(&self, name: Atom, arity: usize) -> Option<Operator> {
        *self.0.get(name.0 as usize)?.get(arity)?
    }
}
