//! The engine's forms of a predicate's clauses, by slot.

use crate::program::rule::Rule;
use std::cell::OnceCell;
use std::rc::Rc;

/// As far as the last rule that was made.
pub(crate) type RuleList = Vec<Option<Rc<Rule>>>;

/// Native code seldom needs the rules of an executable's image, so they are decoded on first use.
#[derive(Default)]
pub(super) struct Rules {
    encoded: &'static [u8],
    decoded: OnceCell<RuleList>,
}

impl Rules {
    pub fn encoded(encoded: &'static [u8]) -> Rules {
        Rules { encoded, decoded: OnceCell::new() }
    }

    /// Empty bytes decode to no rules.
    #[inline]
    pub fn list(&self) -> &RuleList {
        self.decoded.get_or_init(|| postcard::from_bytes(self.encoded).unwrap_or_default())
    }

    pub fn list_mut(&mut self) -> &mut RuleList {
        self.list();
        self.decoded.get_mut().expect("the list was just decoded")
    }
}
