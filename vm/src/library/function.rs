//! A row of the library's tables, and the macro that makes them.

use super::description::{Description, ErrnoUse, Use};
use super::errno::Fallible;
use super::host::{Host, Trapping};
use crate::scalar::{Signature, Ty};

/// A library function over canonical bits. There may be more arguments than it takes.
pub(crate) type HostFn = fn(&mut Host, &[u64]) -> Trapping<u64>;

/// A function of the library.
#[derive(Debug)]
pub struct LibraryFunction {
    pub(super) names: &'static [&'static str],
    pub(super) params: &'static [Ty],
    pub(super) result: Option<Ty>,
    pub(super) is_variadic: bool,
    pub(super) description: Description,
    pub(crate) call: HostFn,
}

impl LibraryFunction {
    /// What it takes and gives.
    pub fn signature(&self) -> Signature {
        Signature::new(self.params, self.result)
    }

    /// Whether its last parameter stands for C's `...`.
    pub fn is_variadic(&self) -> bool {
        self.is_variadic
    }

    /// All that a call can do.
    pub fn description(&self) -> Description {
        self.description
    }
}

/// Makes a table from rows of this form:
///
/// ```text
/// name | alias(host, text: Read, size: u64) -> Type { gives: Within } = body;
/// ```
///
/// The signature follows from the types: see [`Parameter`] and [`Output`]. So does the
/// [`Description`], but for the fields in the braces, which may be left out.
macro_rules! functions {
    ($(
        $($name:ident)|+ ($host:pat_param $(, $param:ident: $ty:ty)*) -> $output:ty
            $({ $($field:ident: $value:expr),* })? = $body:expr;
    )*) => {{
        use $crate::library::function::{LibraryFunction, Output, Parameter, parameter};
        &[$(LibraryFunction {
            names: &[$(stringify!($name)),+],
            params: &[$(parameter!($ty, TY)),*],
            result: <$output as Output>::RESULT,
            is_variadic: false $(| parameter!($ty, IS_DOTS))*,
            description: {
                let errno = <$output as $crate::library::function::Output>::ERRNO;
                #[allow(unused_imports, reason = "a row names only some of them")]
                use $crate::library::description::{
                    Builtin::*, Description, Ending::*, ErrnoUse::*, Gives::*, State::*,
                };
                Description {
                    args: &[$(parameter!($ty, USE)),*],
                    $($($field: $value,)*)?
                    ..Description { errno, ..Description::PURE }
                }
            },
            call: |host, args| {
                #[inline(always)]
                fn body($host: &mut $crate::library::host::Host, args: &[u64]) -> $output {
                    let [$($param),*] = *args.first_chunk().expect("the loader checks signatures");
                    $(let $param = parameter!($ty, decode)($param);)*
                    $body
                }
                body(host, args).finish(host)
            },
        }),*]
    }};
}
pub(super) use functions;

/// An item of [`Parameter`], for a type that may be one of the [`uses`].
macro_rules! parameter {
    ($ty:ty, $item:ident) => {{
        #[allow(unused_imports, reason = "a scalar needs none of them")]
        use $crate::library::function::uses::*;
        <$ty as Parameter>::$item
    }};
}
pub(super) use parameter;

/// The type of a parameter in a row: a [`Word`] for a mere value, or one of the [`uses`].
pub(super) trait Parameter {
    /// What the body gets.
    type Word: Word;
    const USE: Use;
    const TY: Ty = <Self::Word as Word>::TY;
    const IS_DOTS: bool = false;

    #[inline(always)]
    fn decode(bits: u64) -> Self::Word {
        Word::decode(bits)
    }
}

impl<T: Word> Parameter for T {
    type Word = T;
    const USE: Use = Use::Value;
}

/// A type for each [`Use`] of an argument.
pub(super) mod uses {
    use super::{Parameter, Use};

    macro_rules! uses {
        ($($word:ty: $($name:ident)*;)*) => {$($(
            pub(in crate::library) enum $name {}

            impl Parameter for $name {
                type Word = $word;
                const USE: Use = Use::$name;
            }
        )*)*};
    }

    uses! {
        u64: Read Write Update Source Freed Printed Scanned Sink Stream End NewBlock Any;
        i32: Descriptor;
    }

    /// The `...` of a variadic function: the address of the extra arguments, as in a `va_list`.
    pub(in crate::library) struct Dots<List>(List);

    impl<List: Parameter> Parameter for Dots<List> {
        type Word = u64;
        const USE: Use = List::USE;
        const IS_DOTS: bool = true;
    }
}

/// A Rust type that stands for a C scalar. Pointers and sizes are `u64`.
pub(super) trait Word {
    const TY: Ty;
    fn decode(bits: u64) -> Self;
    fn encode(self) -> u64;
}

macro_rules! words {
    ($($rust:ty: $ty:ident, $decode:expr, $encode:expr;)*) => {$(
        impl Word for $rust {
            const TY: Ty = Ty::$ty;

            #[inline(always)]
            fn decode(bits: u64) -> Self {
                $decode(bits)
            }

            #[inline(always)]
            fn encode(self) -> u64 {
                $encode(self)
            }
        }
    )*};
}

words! {
    i32: I32, |bits| bits as i32, |n| n as u64;
    u32: I32, |bits| bits as u32, |n| n as i32 as u64;
    i64: I64, u64::cast_signed, i64::cast_unsigned;
    u64: I64, u64::from, u64::from;
    f32: F32, |bits| f32::from_bits(bits as u32), |x: f32| x.to_bits().into();
    f64: F64, f64::from_bits, f64::to_bits;
}

/// What the body of a library function may give.
pub(super) trait Output {
    const RESULT: Option<Ty>;
    const ERRNO: ErrnoUse = ErrnoUse::Ignores;
    fn finish(self, host: &mut Host) -> Trapping<u64>;
}

impl Output for () {
    const RESULT: Option<Ty> = None;

    fn finish(self, _: &mut Host) -> Trapping<u64> {
        Ok(0)
    }
}

impl<T: Word> Output for T {
    const RESULT: Option<Ty> = Some(T::TY);

    #[inline(always)]
    fn finish(self, _: &mut Host) -> Trapping<u64> {
        Ok(self.encode())
    }
}

impl<T: Output> Output for Trapping<T> {
    const RESULT: Option<Ty> = T::RESULT;

    #[inline(always)]
    fn finish(self, host: &mut Host) -> Trapping<u64> {
        self?.finish(host)
    }
}

/// A failure sets `errno` and gives what C expects of the type: -1, or a null pointer.
macro_rules! fallible_outputs {
    ($($rust:ty: $ty:ident, $failed:expr;)*) => {$(
        impl Output for Fallible<$rust> {
            const RESULT: Option<Ty> = Some(Ty::$ty);
            const ERRNO: ErrnoUse = ErrnoUse::Sets;

            #[inline(always)]
            fn finish(self, host: &mut Host) -> Trapping<u64> {
                host.recover(self)?.map_or(Ok($failed), |value| value.finish(host))
            }
        }
    )*};
}

fallible_outputs! {
    (): I32, u64::MAX;
    i32: I32, u64::MAX;
    i64: I64, u64::MAX;
    u64: I64, 0;
}
