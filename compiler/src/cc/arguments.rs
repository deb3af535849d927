//! Parses a command line by gcc's grammar, in which the order of flags and files matters.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::path::PathBuf;

use weir_passes::pipeline::Level;

use super::dependencies::{Headers, escape};
use super::flag_table::{char_is_unsigned, idle_linker_operands, is_idle, refusal};
use super::invocation::{Input, InputKind, Invocation, LinkMode, Product, Stage};
use super::queries::answer;
use crate::c::MacroOption;

/// The flags whose value is attached to them, or is the next word.
const WITH_VALUE: &[&str] = &[
    "-o", "-I", "-iquote", "-isystem", "-include", "-D", "-U", "-x", "-L", "-l", "-MF", "-MT",
    "-MQ",
];
/// The flags whose value is always the next word.
const WITH_NEXT_WORD: &[&str] = &["-u", "-Xlinker", "--param"];

const FOREIGN_EXTENSIONS: &str = "C cc cp cpp cxx c++ hh hpp ii m mm s S sx asm f F f90 cu";

#[derive(Default)]
struct Parser {
    invocation: Invocation,
    words: VecDeque<OsString>,
    /// Whether `-x` has said that the next files are C, whatever their names.
    is_c: bool,
    mode: LinkMode,
    /// How many of the next words for the linker belong to a flag that does nothing.
    idle_operands: usize,
}

impl Invocation {
    /// Reads no file, so `@FILE` must have been expanded.
    pub(crate) fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Self, String> {
        let mut parser = Parser { words: words.into_iter().collect(), ..Parser::default() };
        while let Some(word) = parser.words.pop_front() {
            match word.to_str() {
                _ if word == "-" || !word.as_encoded_bytes().starts_with(b"-") => {
                    parser.file(word.into());
                }
                Some(flag) => parser.flag(flag)?,
                None => return Err(format!("the flag `{}` is not UTF-8", word.display())),
            }
        }
        Ok(parser.invocation)
    }
}

impl Parser {
    fn file(&mut self, path: PathBuf) {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        self.input(match &*extension {
            _ if self.is_c || path == *"-" => InputKind::Source(path),
            "c" | "h" | "i" => InputKind::Source(path),
            _ if FOREIGN_EXTENSIONS.split(' ').any(|it| it == extension) => {
                InputKind::Foreign(path)
            }
            _ => InputKind::Linked(path),
        });
    }

    fn input(&mut self, kind: InputKind) {
        self.invocation.inputs.push(Input { kind, mode: self.mode });
    }

    fn flag(&mut self, flag: &str) -> Result<(), String> {
        let invocation = &mut self.invocation;
        match flag {
            "-c" => self.stop_at(Stage::Compile),
            "-fsyntax-only" => self.stop_at(Stage::Check),
            "-E" => self.stop_at(Stage::Preprocess),
            "-M" | "-MM" => {
                (invocation.dependencies.headers, invocation.is_quiet) = (headers_of(flag), true);
                self.stop_at(Stage::Dependencies);
            }
            "-MD" | "-MMD" => invocation.dependencies.headers = headers_of(flag),
            "-MP" => invocation.dependencies.has_empty_rules = true,
            "-MG" => invocation.dependencies.expects_generated = true,
            "-P" => invocation.omits_line_markers = true,
            "-dM" => invocation.lists_macros = true,
            "-shared" => invocation.product = Product::Shared,
            "-r" => invocation.product = Product::Object,
            "-static" => self.mode.prefers_archives = true,
            "-w" => invocation.is_quiet = true,
            "-v" => invocation.is_verbose = true,
            "-I-" => return Err(refusal(flag)),
            _ if let Some(level) = flag.strip_prefix("-O").and_then(level_of) => {
                invocation.level = level;
            }
            _ if let Some(it) = char_is_unsigned(flag) => invocation.flags.is_char_unsigned = it,
            _ if let Some(text) = answer(flag) => invocation.answer = Some(text),
            _ if let Some(list) = flag.strip_prefix("-Wl,") => {
                list.split(',').try_for_each(|word| self.linker_word(word))?;
            }
            _ if let Some(list) = flag.strip_prefix("-Wp,") => self.preprocessor_words(list),
            _ if is_idle(flag) => {}
            _ => return self.flag_with_value(flag),
        }
        Ok(())
    }

    fn stop_at(&mut self, stage: Stage) {
        self.invocation.stage = self.invocation.stage.min(stage);
    }

    fn flag_with_value(&mut self, flag: &str) -> Result<(), String> {
        let name = WITH_VALUE.iter().find(|&name| flag.starts_with(name));
        let name = name.or_else(|| WITH_NEXT_WORD.iter().find(|&&name| flag == name));
        let name = *name.ok_or_else(|| refusal(flag))?;
        let value = match &flag[name.len()..] {
            "" => self.words.pop_front().filter(|value| !value.is_empty()),
            attached => Some(attached.into()),
        };
        let value = value.ok_or_else(|| format!("the flag `{name}` needs a value"))?;
        let (text, invocation) = (value.to_string_lossy().into_owned(), &mut self.invocation);
        match name {
            "-o" => invocation.output = Some(value.into()),
            "-I" => invocation.flags.include_dirs.push(value.into()),
            "-iquote" => invocation.flags.quote_dirs.push(value.into()),
            "-isystem" => invocation.flags.system_dirs.push(value.into()),
            "-include" => invocation.flags.forced_includes.push(value.into()),
            "-D" => invocation.flags.macros.push(MacroOption::Define(text)),
            "-U" => invocation.flags.macros.push(MacroOption::Undefine(text)),
            "-x" => match &*text {
                "c" | "c-header" | "cpp-output" | "none" => self.is_c = text != "none",
                _ => {
                    return Err(format!(
                        "{}: weir compiles only C",
                        refusal(&format!("-x {text}"))
                    ));
                }
            },
            "-L" => invocation.library_dirs.push(value.into()),
            "-l" => self.input(InputKind::Library(value)),
            "-u" => invocation.wanted.push(text),
            "-MF" => invocation.dependencies.file = Some(value.into()),
            "-MT" => invocation.dependencies.targets.push(text),
            "-MQ" => invocation.dependencies.targets.push(escape(&text)),
            "-Xlinker" => self.linker_word(&text)?,
            _ => {}
        }
        Ok(())
    }

    /// Reads them as flags of their own, but that `-MD` has the file after it.
    fn preprocessor_words(&mut self, list: &str) {
        let mut words: Vec<_> = list.split(',').collect();
        if let ["-MD" | "-MMD", _, ..] = words[..] {
            words.insert(1, "-MF");
        }
        words.into_iter().rev().for_each(|word| self.words.push_front(word.into()));
    }

    fn linker_word(&mut self, word: &str) -> Result<(), String> {
        let flag = word.strip_prefix('-').filter(|it| it.starts_with('-')).unwrap_or(word);
        match flag {
            _ if self.idle_operands > 0 => self.idle_operands -= 1,
            "" => {}
            "-whole-archive" | "-no-whole-archive" => self.mode.is_whole = flag == "-whole-archive",
            "-start-group" | "-(" => self.mode.is_grouped = true,
            "-end-group" | "-)" => self.mode.is_grouped = false,
            "-Bstatic" | "-Bdynamic" => self.mode.prefers_archives = flag == "-Bstatic",
            _ if let Some(count) = idle_linker_operands(flag) => self.idle_operands = count,
            _ if !flag.starts_with('-') => self.input(InputKind::Linked(word.into())),
            _ if word.len() > 2 && (word.starts_with("-l") || word.starts_with("-L")) => {
                self.flag_with_value(word)?;
            }
            _ => return Err(format!("the linker's flag `{word}` is not supported")),
        }
        Ok(())
    }
}

fn headers_of(flag: &str) -> Option<Headers> {
    Some(if flag.starts_with("-MM") { Headers::Users } else { Headers::All })
}

/// The level that follows `-O`.
fn level_of(name: &str) -> Option<Level> {
    match name {
        "0" => Some(Level::O0),
        "1" | "g" => Some(Level::O1),
        "" | "s" | "z" | "fast" => Some(Level::O2),
        _ => name.parse::<u8>().ok().map(|_| Level::O2),
    }
}
