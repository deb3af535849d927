//! Rewrites the flags that follow gcc's habits into ones that the argument parser can take.

use std::ffi::OsString;

use clap::{Arg, ArgAction};

/// Flags that ask for what weir always does, or for nothing that it has.
const IGNORED: &[&str] =
    &["-ansi", "-pipe", "-static", "-fcommon", "-fsigned-char", "-fwrapv", "-fno-strict-aliasing"];
const IGNORED_PREFIXES: &[&str] =
    &["-std=", "--std=", "-W", "-g", "-l", "-pedantic", "-march=", "-mtune="];

const PLACEHOLDER: &str = "ignored";

/// The hidden flag that stands in for an ignored one. Simply dropping that would give the next
/// word to the flag before it: `-o -log a.c b.c` would overwrite `a.c`.
pub(super) fn placeholder() -> Arg {
    Arg::new(PLACEHOLDER).long(PLACEHOLDER).action(ArgAction::SetTrue).hide(true).global(true)
}

/// Leaves alone everything after `--`, which belongs to the program.
pub(super) fn normalize(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.into_iter();
    let mut normal = Vec::new();
    while let Some(argument) = arguments.next() {
        match argument.to_str().unwrap_or_default() {
            "--" => normal.extend([argument].into_iter().chain(arguments.by_ref())),
            flag if is_ignored(flag) => {
                if flag == "-l" {
                    arguments.next();
                }
                normal.push(format!("--{PLACEHOLDER}").into());
            }
            // Were the level allowed to stand apart, `-O FILE` would take the file for it.
            flag => {
                match flag.strip_prefix("-O").filter(|it| it.starts_with(char::is_alphanumeric)) {
                    Some(level) => normal.push(format!("-O={level}").into()),
                    None => normal.push(argument),
                }
            }
        }
    }
    normal
}

fn is_ignored(flag: &str) -> bool {
    IGNORED.contains(&flag) || IGNORED_PREFIXES.iter().any(|prefix| flag.starts_with(prefix))
}

#[cfg(test)]
mod tests {
    fn normalize(line: &str) -> String {
        let words = super::normalize(line.split(' ').map(Into::into));
        words.join(" ".as_ref()).into_string().unwrap()
    }

    #[test]
    fn a_level_is_attached_or_absent() {
        assert_eq!(normalize("run -O a.c -O1 -Os -O=2"), "run -O a.c -O=1 -O=s -O=2");
    }

    #[test]
    fn idle_flags_are_replaced_but_the_programs_arguments_stay() {
        let normal = normalize("-Wall -g3 -std=c11 a.c -lm -l m -w -- -g -O2");
        assert_eq!(normal.replace("--ignored", "_"), "_ _ _ a.c _ _ -w -- -g -O2");
    }
}
