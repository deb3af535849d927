//! Types as C spells them, for messages.

use std::collections::VecDeque;
use std::fmt;

use super::types::{FunctionType, Length, Type, TypeKind};

/// Typedefs can double a type's spelling at each step, so inner parameter lists are elided.
const MAX_PARAMETER_NESTING: u32 = 3;

/// One type can repeat a tag thousands of times, so an absurdly long one is cut.
const MAX_TAG_LENGTH: usize = 256;

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&spell(*self, 0))
    }
}

/// Builds the abstract declarator from the inside out, then puts the base type before it.
fn spell(mut ty: Type<'_>, nesting: u32) -> String {
    let mut declarator = VecDeque::new();
    let base = loop {
        if (ty.is_array() || ty.is_function()) && declarator.front() == Some(&'*') {
            declarator.push_front('(');
            declarator.push_back(')');
        }
        ty = match *ty.kind {
            TypeKind::Pointer(pointee) => {
                let star = format!("*{}", ty.qualifiers);
                let star = if declarator.is_empty() { star.trim_end() } else { &star };
                star.chars().rev().for_each(|c| declarator.push_front(c));
                pointee
            }
            TypeKind::Array(element, length) => {
                let brackets = match length {
                    Length::Fixed(length) => format!("[{length}]"),
                    Length::Unknown => "[]".to_owned(),
                    Length::Variable(_) => "[*]".to_owned(),
                };
                declarator.extend(brackets.chars());
                element.qualified(ty.qualifiers)
            }
            TypeKind::Function(function) => {
                declarator.extend(format!("({})", parameters(function, nesting)).chars());
                function.result
            }
            TypeKind::Error => break "<error>".to_owned(),
            TypeKind::Void => break "void".to_owned(),
            TypeKind::Integer(integer) => break integer.to_string(),
            TypeKind::Float(float) => break float.to_string(),
            TypeKind::Complex(part) => break format!("{part} _Complex"),
            TypeKind::Enum(enumeration) => break tagged("enum", enumeration.tag),
            TypeKind::Record(record) => break tagged(record.keyword(), record.tag),
        };
    };
    let declarator = String::from_iter(declarator);
    let gap = if declarator.is_empty() || declarator.starts_with('[') { "" } else { " " };
    format!("{}{base}{gap}{declarator}", ty.qualifiers)
}

fn parameters(function: &FunctionType<'_>, nesting: u32) -> String {
    if nesting == MAX_PARAMETER_NESTING {
        return "...".to_owned();
    }
    let mut params: Vec<_> = function.params.iter().map(|ty| spell(*ty, nesting + 1)).collect();
    if function.is_variadic {
        params.push("...".to_owned());
    } else if params.is_empty() && function.has_prototype {
        params.push("void".to_owned());
    }
    params.join(", ")
}

fn tagged(keyword: &str, tag: Option<&str>) -> String {
    format!("{keyword} {:.MAX_TAG_LENGTH$}", tag.unwrap_or("<anonymous>"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::c::basic::Qualifiers;

    #[test]
    fn declarators_nest_as_in_c() {
        let text = TypeKind::Pointer(Type::CHAR.qualified(Qualifiers::CONST));
        let params = [Type::new(&text)];
        let printf = FunctionType {
            result: Type::INT,
            params: &params,
            is_variadic: true,
            has_prototype: true,
        };
        let function = TypeKind::Function(&printf);
        let pointer = TypeKind::Pointer(Type::new(&function));
        let table = TypeKind::Array(Type::new(&pointer), Length::Fixed(4));
        let table = Type::new(&table).qualified(Qualifiers::CONST);
        assert_eq!(table.to_string(), "int (*const [4])(const char *, ...)");
    }
}
