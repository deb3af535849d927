//! The predefined macros that describe types, such as `__INT_LEAST8_MAX__`.
//!
//! There are hundreds, and few programs use any. So they are defined when the first name that may
//! be one of them has been read, before anything can look it up.

use std::mem;

use super::Preprocessor;
use super::include::OpenFile;
use crate::c::syntax::lexer::Spliced;

const DEFINITIONS: &str = include_str!("type_macros.h");

fn may_be_type_macro(name: &str) -> bool {
    const STARTS: &[&str] = &["SIZEOF_", "FLT_", "DBL_", "LDBL_", "DECIMAL_", "GCC_", "ATOMIC_"];
    const ENDS: &[&str] = &["_TYPE__", "_MIN__", "_MAX__", "_WIDTH__", "_C"];
    name.strip_prefix("__").is_some_and(|stem| {
        STARTS.iter().any(|start| stem.starts_with(start))
            || ENDS.iter().any(|end| stem.ends_with(end))
    })
}

impl Preprocessor<'_, '_> {
    /// Looks at the names that were read for the first time since the last call.
    #[inline]
    pub(super) fn notice_new_names(&mut self) {
        let Some(first) = self.first_unnoticed_name else { return };
        let count = self.names.len();
        self.first_unnoticed_name = Some(count);
        if (first..count).any(|index| may_be_type_macro(self.names.get(index).text())) {
            self.define_type_macros();
        }
    }

    #[cold]
    pub(super) fn define_type_macros(&mut self) {
        if self.first_unnoticed_name.take().is_none() {
            return;
        }
        let source = self.context.sources.add_built_in("<predefined types>", DEFINITIONS);
        self.arena.budget.earn(DEFINITIONS.len());
        let text = Spliced::new(&source, self.arena);
        let interrupted = mem::replace(&mut self.file, OpenFile::new(source, text, 0));
        while self.file.lexer.skip_to_directive() {
            self.directive();
        }
        self.file = interrupted;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(header: &str) -> impl Iterator<Item = &str> {
        header.lines().filter_map(|line| line.strip_prefix("#define ")?.split([' ', '(']).next())
    }

    #[test]
    fn each_type_macro_brings_in_the_definitions_and_no_other_predefined_one_does() {
        assert_eq!(names(DEFINITIONS).find(|name| !may_be_type_macro(name)), None);
        assert_eq!(names(include_str!("predefined.h")).find(|name| may_be_type_macro(name)), None);
    }
}
