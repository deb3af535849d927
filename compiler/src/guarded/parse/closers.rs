//! Finds the `while`, `for` and `if ... then` that have an `od` or a `fi`, and so a whole command
//! as their body.
//!
//! They may do without, while guarded commands may not. So a closer goes to the guarded command
//! around it if that would otherwise have none. If not, it goes to the nearest opener, unless
//! closers are too few for all and it stands exactly below another.

use hashbrown::HashSet;

use super::indentation::Layout;
use super::lookahead::after_test;
use crate::guarded::lexer::{Kind, Token};

/// How many openers a closer is compared with, which keeps the work linear.
const MAX_CANDIDATES: usize = 32;

/// Loops and choices are matched separately. These index what is kept for each.
const LOOP: usize = 0;
const CHOICE: usize = 1;

#[derive(Clone, Copy)]
enum Role {
    Opener { family: usize, is_guarded: bool },
    Closer(usize),
    OpenGroup,
    CloseGroup,
    Other,
}

/// How many closers in the rest of a group are for constructs that are open already.
#[derive(Clone, Copy, Default)]
struct Spare {
    /// If every later opener takes one.
    least: usize,
    /// If only the guarded commands do.
    most: usize,
}

/// The indices of the openers that may still be closed.
#[derive(Default)]
struct Open {
    all: Vec<usize>,
    guarded: Vec<usize>,
}

/// The indices of the tokens that begin a closed construct.
pub(super) fn closed(tokens: &[Token<'_>], layout: Layout<'_>) -> HashSet<usize> {
    let roles: Vec<_> = (0..tokens.len()).map(|index| role(&tokens[index..])).collect();
    let (mut closed, mut outer, mut open) = (HashSet::new(), Vec::new(), <[Open; 2]>::default());
    for (index, (&role, spare)) in roles.iter().zip(spares(&roles)).enumerate() {
        match role {
            Role::Opener { family, is_guarded } => {
                open[family].all.push(index);
                open[family].guarded.extend(is_guarded.then_some(index));
            }
            Role::Closer(family) => {
                let is_above = |opener| layout.are_aligned(opener, index);
                if let Some(opener) = open[family].choose(spare[family], is_above) {
                    closed.insert(opener);
                    open.iter_mut().for_each(|open| open.forget_from(opener));
                }
            }
            Role::OpenGroup => outer.push(std::mem::take(&mut open)),
            Role::CloseGroup => open = outer.pop().unwrap_or_default(),
            Role::Other => {}
        }
    }
    closed
}

fn role(tokens: &[Token<'_>]) -> Role {
    let next = || after_test(&tokens[1..]);
    match tokens[0].kind {
        Kind::If => Role::Opener { family: CHOICE, is_guarded: next() == Kind::Arrow },
        Kind::Do if next() == Kind::Arrow => Role::Opener { family: LOOP, is_guarded: true },
        Kind::While if next() == Kind::Do => Role::Opener { family: LOOP, is_guarded: false },
        Kind::For => Role::Opener { family: LOOP, is_guarded: false },
        Kind::Od => Role::Closer(LOOP),
        Kind::Fi => Role::Closer(CHOICE),
        Kind::OpenBrace | Kind::OpenParen | Kind::Begin => Role::OpenGroup,
        Kind::CloseBrace | Kind::CloseParen | Kind::End => Role::CloseGroup,
        _ => Role::Other,
    }
}

/// For each token, the spare closers after it.
fn spares(roles: &[Role]) -> Vec<[Spare; 2]> {
    let (mut all, mut outer, mut now) = (Vec::new(), Vec::new(), [Spare::default(); 2]);
    for &role in roles.iter().rev() {
        all.push(now);
        match role {
            Role::Opener { family, is_guarded } => {
                let Spare { least, most } = &mut now[family];
                (*least, *most) = (least.saturating_sub(1), most.saturating_sub(is_guarded.into()));
            }
            Role::Closer(family) => {
                now[family] = Spare { least: now[family].least + 1, most: now[family].most + 1 };
            }
            Role::CloseGroup => outer.push(std::mem::take(&mut now)),
            Role::OpenGroup => now = outer.pop().unwrap_or_default(),
            Role::Other => {}
        }
    }
    all.reverse();
    all
}

impl Open {
    /// The opener that a closer belongs to.
    fn choose(&self, spare: Spare, is_above: impl Fn(usize) -> bool) -> Option<usize> {
        let guarded = self.guarded.last().copied();
        if spare.most < self.guarded.len() {
            return guarded;
        }
        let nearest = self.all.iter().copied().skip(spare.least).rev().take(MAX_CANDIDATES);
        let aligned = nearest.filter(|&it| Some(it) >= guarded).find(|&it| is_above(it));
        aligned.or(self.all.last().copied())
    }

    fn forget_from(&mut self, opener: usize) {
        for list in [&mut self.all, &mut self.guarded] {
            list.truncate(list.partition_point(|&it| it < opener));
        }
    }
}
