//! Rewrites the flags that follow gcc's habits into ones that the argument parser can take.

use std::ffi::OsString;

use clap::{Arg, ArgAction};

use crate::cc::flag_table::{char_is_unsigned, is_idle, refusal};

/// Flags with a value, which weir spells with two dashes.
const RESPELLED: &[&str] = &["-include", "-iquote", "-isystem"];
/// Flags with a value that only a linker would use.
const FOR_LINKERS: &[&str] = &["-l", "-L"];
/// The short flags that something may be attached to.
const TAKE_VALUES: &[&str] = &["-I", "-D", "-U", "-o", "-O", "-p="];

const PLACEHOLDER: &str = "ignored";

/// The hidden flag that stands in for an ignored one. Simply dropping that would give the next
/// word to the flag before it: `-o -log a.c b.c` would overwrite `a.c`.
pub(super) fn placeholder() -> Arg {
    Arg::new(PLACEHOLDER).long(PLACEHOLDER).action(ArgAction::SetTrue).hide(true).global(true)
}

/// Leaves alone everything after `--`, which belongs to the program.
pub(super) fn normalize(arguments: Vec<OsString>) -> Result<Vec<OsString>, String> {
    let mut arguments = arguments.into_iter();
    let mut normal = Vec::new();
    while let Some(argument) = arguments.next() {
        let flag = argument.to_str().unwrap_or_default();
        if flag == "--" {
            normal.extend([argument].into_iter().chain(arguments.by_ref()));
            break;
        }
        if FOR_LINKERS.contains(&flag) {
            arguments.next();
        }
        normal.push(respelled(flag)?.map_or(argument, OsString::from));
    }
    Ok(normal)
}

/// What the parser is given in place of a word, if not the word itself.
fn respelled(flag: &str) -> Result<Option<String>, String> {
    let split = |name: &&'static str| Some((*name, flag.strip_prefix(name)?));
    Ok(Some(match flag {
        _ if is_idle(flag) || FOR_LINKERS.iter().any(|name| flag.starts_with(name)) => {
            format!("--{PLACEHOLDER}")
        }
        _ if let Some(is_unsigned) = char_is_unsigned(flag) => {
            if is_unsigned { "--unsigned-char" } else { "--signed-char" }.into()
        }
        _ if let Some((name, value)) = RESPELLED.iter().find_map(split) => {
            format!("-{name}{}{value}", if value.is_empty() { "" } else { "=" })
        }
        // Were the level allowed to stand apart, `-O FILE` would take the file for it.
        _ if let Some(level) = flag.strip_prefix("-O")
            && level.starts_with(char::is_alphanumeric) =>
        {
            format!("-O={level}")
        }
        _ if is_foreign(flag) => return Err(refusal(flag)),
        _ => return Ok(None),
    }))
}

/// Whether it is a long flag with one dash, of which the parser would name only one letter.
fn is_foreign(flag: &str) -> bool {
    let Some(letters) = flag.strip_prefix('-') else { return false };
    let rest = format!("-{}", letters.trim_start_matches(['w', 'h', 'V']));
    letters.starts_with(char::is_alphabetic)
        && rest.len() > 2
        && !TAKE_VALUES.iter().any(|name| rest.starts_with(name))
}

#[cfg(test)]
mod tests {
    fn normalize(line: &str) -> String {
        let words = super::normalize(line.split(' ').map(Into::into).collect()).unwrap();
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
