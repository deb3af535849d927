//! C types, and their sizes on LP64.

use std::cell::Cell;

use weir_passes::ir::{Access, Ty};

use super::LocalId;
use crate::c::basic::{Float, Integer, Qualifiers};

/// The size of the largest object: every offset fits an `i32`.
pub(crate) const MAX_OBJECT_SIZE: u64 = i32::MAX as u64;

/// A qualified type. An array carries the qualifiers of its elements.
#[derive(Clone, Copy)]
pub(crate) struct Type<'a> {
    pub kind: &'a TypeKind<'a>,
    pub qualifiers: Qualifiers,
    /// The alignment that an attribute on a typedef put in place of the natural one.
    pub explicit_align: Option<u32>,
}

#[derive(Clone, Copy)]
pub(crate) enum TypeKind<'a> {
    /// The type of whatever was already reported as wrong. It suits every use, so that one mistake
    /// gets one message.
    Error,
    Void,
    Integer(Integer),
    Enum(&'a Enumeration<'a>),
    Float(Float),
    Complex(Float),
    Pointer(Type<'a>),
    Array(Type<'a>, Length),
    Function(&'a FunctionType<'a>),
    Record(&'a Record<'a>),
}

/// How many elements an array has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Length {
    Fixed(u64),
    /// Not given: the type is incomplete.
    Unknown,
    /// Known only at run time. The local holds the size of the whole array in bytes.
    Variable(LocalId),
}

pub(crate) struct Enumeration<'a> {
    pub tag: Option<&'a str>,
    /// `None` until it is declared, or the list of enumerators ends.
    pub underlying: Cell<Option<Integer>>,
    pub is_defined: Cell<bool>,
    /// The values of the enumerators.
    pub values: Cell<&'a [i128]>,
}

pub(crate) struct FunctionType<'a> {
    pub result: Type<'a>,
    /// Adjusted and unqualified.
    pub params: &'a [Type<'a>],
    pub is_variadic: bool,
    pub has_prototype: bool,
}

pub(crate) struct Record<'a> {
    pub tag: Option<&'a str>,
    pub is_union: bool,
    /// `None` until the list of members ends.
    pub layout: Cell<Option<&'a Layout<'a>>>,
}

pub(crate) struct Layout<'a> {
    /// The members, without unnamed bit-fields.
    pub fields: &'a [Field<'a>],
    pub size: u64,
    pub align: u32,
    /// Whether a member at any depth is `const`, which forbids assigning to the whole.
    pub has_const_member: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    pub ty: Type<'a>,
    /// The byte in which it starts.
    pub offset: u32,
    pub align: u32,
    pub bits: Option<Bits>,
    /// Whether it is a struct or union whose members count as members of the enclosing one.
    pub is_anonymous: bool,
}

/// Where a bit-field lies, counted from the byte in which it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bits {
    pub shift: u8,
    pub width: u8,
    /// How many bytes of the record lie at and after that byte, up to 24: an access stays in them.
    pub room: u8,
}

impl Bits {
    /// The first 64 bits, and any others, which are counted from eight bytes further on.
    pub(crate) fn halves(self) -> (Self, Option<Self>) {
        let rest = || Self { width: self.width - 64, room: self.room - 8, ..self };
        (Self { width: self.width.min(64), ..self }, (self.width > 64).then(rest))
    }
}

impl<'a> Record<'a> {
    pub(crate) fn layout(&self) -> Option<&'a Layout<'a>> {
        self.layout.get()
    }

    pub(crate) fn fields(&self) -> &'a [Field<'a>] {
        self.layout().map_or(&[], |layout| layout.fields)
    }

    /// A key that tells this record from all others.
    pub(crate) fn identity(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    pub(crate) fn keyword(&self) -> &'static str {
        if self.is_union { "union" } else { "struct" }
    }
}

impl From<Integer> for Type<'_> {
    fn from(integer: Integer) -> Self {
        macro_rules! interned {
            ($($name:ident)*) => {
                match integer { $(Integer::$name => &TypeKind::Integer(Integer::$name),)* }
            };
        }
        Self::new(interned!(
            Bool Char UnsignedPlainChar SignedChar UnsignedChar Short UnsignedShort
            Int UnsignedInt Long UnsignedLong LongLong UnsignedLongLong Int128 UnsignedInt128
        ))
    }
}

impl From<Float> for Type<'_> {
    fn from(float: Float) -> Self {
        match float {
            Float::Single => Self::FLOAT,
            Float::Double => Self::DOUBLE,
            Float::LongDouble => Self::LONG_DOUBLE,
        }
    }
}

impl<'a> Type<'a> {
    pub(crate) const ERROR: Self = Self::new(&TypeKind::Error);
    pub(crate) const VOID: Self = Self::new(&TypeKind::Void);
    pub(crate) const BOOL: Self = Self::new(&TypeKind::Integer(Integer::Bool));
    pub(crate) const CHAR: Self = Self::new(&TypeKind::Integer(Integer::Char));
    pub(crate) const INT: Self = Self::new(&TypeKind::Integer(Integer::Int));
    pub(crate) const UNSIGNED: Self = Self::new(&TypeKind::Integer(Integer::UnsignedInt));
    pub(crate) const LONG: Self = Self::new(&TypeKind::Integer(Integer::Long));
    pub(crate) const SIZE: Self = Self::new(&TypeKind::Integer(Integer::UnsignedLong));
    pub(crate) const FLOAT: Self = Self::new(&TypeKind::Float(Float::Single));
    pub(crate) const DOUBLE: Self = Self::new(&TypeKind::Float(Float::Double));
    pub(crate) const LONG_DOUBLE: Self = Self::new(&TypeKind::Float(Float::LongDouble));
    pub(crate) const VOID_POINTER: Self = Self::new(&TypeKind::Pointer(Self::VOID));
    pub(crate) const CHAR_POINTER: Self = Self::new(&TypeKind::Pointer(Self::CHAR));

    pub(crate) const fn new(kind: &'a TypeKind<'a>) -> Self {
        Self { kind, qualifiers: Qualifiers::NONE, explicit_align: None }
    }

    pub(crate) fn complex(part: Float) -> Self {
        Self::new(match part {
            Float::Single => &TypeKind::Complex(Float::Single),
            Float::Double => &TypeKind::Complex(Float::Double),
            Float::LongDouble => &TypeKind::Complex(Float::LongDouble),
        })
    }

    pub(crate) fn qualified(self, qualifiers: Qualifiers) -> Self {
        Self { qualifiers: self.qualifiers | qualifiers, ..self }
    }

    pub(crate) fn unqualified(self) -> Self {
        Self { qualifiers: Qualifiers::NONE, ..self }
    }

    pub(crate) fn is_const(self) -> bool {
        self.qualifiers.contains(Qualifiers::CONST)
    }

    /// Whether an object of this type, or some part of it, is `const`.
    pub(crate) fn is_partly_const(self) -> bool {
        match self.array() {
            Some((element, _)) => element.is_partly_const(),
            None => {
                let layout = self.record().and_then(Record::layout);
                self.is_const() || layout.is_some_and(|it| it.has_const_member)
            }
        }
    }

    pub(crate) fn is_error(self) -> bool {
        matches!(self.kind, TypeKind::Error)
    }

    pub(crate) fn is_void(self) -> bool {
        matches!(self.kind, TypeKind::Void)
    }

    pub(crate) fn is_bool(self) -> bool {
        self.integer() == Some(Integer::Bool)
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self.kind, TypeKind::Integer(_) | TypeKind::Enum(_))
    }

    pub(crate) fn is_signed(self) -> bool {
        self.integer().is_some_and(Integer::is_signed)
    }

    pub(crate) fn is_float(self) -> bool {
        matches!(self.kind, TypeKind::Float(_))
    }

    pub(crate) fn is_complex(self) -> bool {
        matches!(self.kind, TypeKind::Complex(_))
    }

    /// Whether it is an integer of 128 bits.
    pub(crate) fn is_wide(self) -> bool {
        matches!(self.kind, TypeKind::Integer(Integer::Int128 | Integer::UnsignedInt128))
    }

    pub(crate) fn is_real(self) -> bool {
        self.is_integer() || self.is_float()
    }

    pub(crate) fn is_arithmetic(self) -> bool {
        self.is_real() || self.is_complex()
    }

    pub(crate) fn is_pointer(self) -> bool {
        matches!(self.kind, TypeKind::Pointer(_))
    }

    /// Whether it is an integer or a pointer, whose values are equal only if their bits are.
    pub(crate) fn is_integral(self) -> bool {
        self.is_integer() || self.is_pointer()
    }

    pub(crate) fn is_scalar(self) -> bool {
        self.is_arithmetic() || self.is_pointer()
    }

    /// Whether it is a scalar that takes two machine values: real and imaginary, or low and high.
    pub(crate) fn is_pair(self) -> bool {
        self.is_complex() || self.is_wide()
    }

    /// Whether it is a scalar that takes one machine value.
    pub(crate) fn is_word(self) -> bool {
        self.is_scalar() && !self.is_pair()
    }

    /// Whether calls pass and return it through an address.
    pub(crate) fn is_indirect(self) -> bool {
        self.is_record() || self.is_pair()
    }

    /// The type of each half of a pair. Any other type is its own only part.
    pub(crate) fn part(self) -> Self {
        match *self.kind {
            TypeKind::Complex(part) => part.into(),
            _ if self.is_wide() => Self::SIZE,
            _ => self,
        }
    }

    pub(crate) fn is_array(self) -> bool {
        matches!(self.kind, TypeKind::Array(..))
    }

    pub(crate) fn is_function(self) -> bool {
        matches!(self.kind, TypeKind::Function(_))
    }

    pub(crate) fn is_record(self) -> bool {
        matches!(self.kind, TypeKind::Record(_))
    }

    /// The integer type that this is, or that this enumeration is stored as.
    pub(crate) fn integer(self) -> Option<Integer> {
        match self.kind {
            TypeKind::Integer(integer) => Some(*integer),
            TypeKind::Enum(it) => Some(it.underlying.get().unwrap_or(Integer::UnsignedInt)),
            _ => None,
        }
    }

    pub(crate) fn pointee(self) -> Option<Self> {
        if let TypeKind::Pointer(pointee) = self.kind { Some(*pointee) } else { None }
    }

    /// An array's qualified element type, and its length.
    pub(crate) fn array(self) -> Option<(Self, Length)> {
        let TypeKind::Array(element, length) = self.kind else { return None };
        Some((element.qualified(self.qualifiers), *length))
    }

    pub(crate) fn function(self) -> Option<&'a FunctionType<'a>> {
        if let TypeKind::Function(function) = self.kind { Some(function) } else { None }
    }

    pub(crate) fn record(self) -> Option<&'a Record<'a>> {
        if let TypeKind::Record(record) = self.kind { Some(record) } else { None }
    }

    /// The size in bytes, if this is a complete object type whose size is a constant.
    pub(crate) fn size(self) -> Option<u64> {
        match self.kind {
            TypeKind::Error => Some(1),
            TypeKind::Void | TypeKind::Function(_) => None,
            TypeKind::Integer(integer) => Some(integer.size().into()),
            TypeKind::Enum(it) => Some(it.underlying.get()?.size().into()),
            TypeKind::Float(Float::Single) => Some(4),
            TypeKind::Float(_) | TypeKind::Pointer(_) => Some(8),
            TypeKind::Complex(_) => Some(2 * self.part().size()?),
            TypeKind::Array(element, Length::Fixed(length)) => Some(element.size()? * length),
            TypeKind::Array(..) => None,
            TypeKind::Record(record) => Some(record.layout()?.size),
        }
    }

    /// The size of a type that is known to have a constant one, which fits an `i32`.
    pub(crate) fn known_size(self) -> u32 {
        self.size().map_or(0, |size| size as u32)
    }

    pub(crate) fn align(self) -> u32 {
        self.explicit_align.unwrap_or_else(|| match self.kind {
            TypeKind::Array(element, _) => element.align(),
            TypeKind::Record(record) => record.layout().map_or(1, |layout| layout.align),
            TypeKind::Complex(_) => self.part().align(),
            _ => self.known_size().max(1),
        })
    }

    /// The alignment of a variable: on x86-64 Linux, a large array gets more than its type asks.
    pub(crate) fn variable_align(self) -> u32 {
        const LARGE: u32 = 16;
        self.align().max(if self.is_array() && self.known_size() >= LARGE { LARGE } else { 1 })
    }

    /// The local that holds the size, if this is a variable-length array.
    pub(crate) fn variable_size(self) -> Option<LocalId> {
        if let TypeKind::Array(_, Length::Variable(size)) = self.kind { Some(*size) } else { None }
    }

    /// Whether this is an object type of known size, if only at run time.
    pub(crate) fn is_complete(self) -> bool {
        self.size().is_some() || self.variable_size().is_some()
    }

    pub(crate) fn is_variably_modified(self) -> bool {
        match self.kind {
            TypeKind::Array(_, Length::Variable(_)) => true,
            TypeKind::Array(inner, _) | TypeKind::Pointer(inner) => inner.is_variably_modified(),
            TypeKind::Function(function) => function.result.is_variably_modified(),
            _ => false,
        }
    }

    /// Whether it has more than `limit` pointers, arrays, functions and leaves. Counting stops
    /// there, since typedefs can make the number exponential in the length of the source.
    pub(crate) fn has_more_parts_than(self, limit: u32) -> bool {
        self.count_down(limit).is_none()
    }

    /// What is left of `budget` after paying one for each part of the type, if that is enough.
    fn count_down(self, budget: u32) -> Option<u32> {
        let rest = budget.checked_sub(1)?;
        match self.kind {
            TypeKind::Array(inner, _) | TypeKind::Pointer(inner) => inner.count_down(rest),
            TypeKind::Function(function) => (function.params.iter())
                .try_fold(function.result.count_down(rest)?, |rest, ty| ty.count_down(rest)),
            _ => Some(rest),
        }
    }

    /// How a word lies in memory. Any other value is handled through its address.
    pub(crate) fn access(self) -> Access {
        match (self.kind, self.integer().map(|it| (it.size(), it.is_signed()))) {
            (TypeKind::Float(Float::Single), _) => Access::F32,
            (TypeKind::Float(_), _) => Access::F64,
            (_, Some((1, true))) => Access::I8,
            (_, Some((1, false))) => Access::U8,
            (_, Some((2, true))) => Access::I16,
            (_, Some((2, false))) => Access::U16,
            (_, Some((4, _))) => Access::I32,
            _ => Access::I64,
        }
    }

    /// The type of the IR variable that holds a value of this type, or else its address.
    pub(crate) fn machine(self) -> Ty {
        self.access().ty()
    }

    /// The type that an argument has when no prototype describes it.
    pub(crate) fn promoted_argument(self) -> Self {
        match self.kind {
            TypeKind::Float(Float::Single) => Self::DOUBLE,
            _ if self.integer().is_some_and(|integer| integer < Integer::Int) => Self::INT,
            _ => self,
        }
    }
}
