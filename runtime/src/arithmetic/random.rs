//! The machine's random numbers. They are not fit for cryptography.

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use fastrand::Rng;
use std::hash::{BuildHasher, RandomState};

/// Seeded by the system on first use, unless the program gives a seed.
#[derive(Default)]
pub struct Random(Option<Rng>);

impl Random {
    pub fn with_seed(seed: u64) -> Random {
        Random(Some(Rng::with_seed(seed)))
    }

    fn generator(&mut self) -> &mut Rng {
        self.0.get_or_insert_with(|| Rng::with_seed(RandomState::new().hash_one(0)))
    }

    /// The seed that continues the sequence from here.
    pub fn state(&mut self) -> u64 {
        self.generator().get_seed()
    }

    /// Between 0 and 1, both excluded.
    pub fn float(&mut self) -> f64 {
        self.generator().u64(1..1 << 53) as f64 / (1_u64 << 53) as f64
    }

    /// From 0 to `bound - 1`. The bound is not zero.
    pub fn below(&mut self, bound: &UBig) -> UBig {
        if let Ok(bound) = u64::try_from(bound) {
            return self.generator().u64(..bound).into();
        }
        loop {
            let words: Vec<u64> = bound.as_words().iter().map(|_| self.generator().u64(..)).collect();
            let mut candidate = UBig::from_words(&words);
            candidate.clear_high_bits(bound.bit_len());
            if candidate < *bound {
                return candidate;
            }
        }
    }
}
