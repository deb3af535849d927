//! What describes a library function, and the macro that makes tables of them.

use super::errno::Fallible;
use super::host::{Host, Trapping};
use crate::scalar::{Signature, Ty};

/// A library function over canonical bits. There may be more arguments than it takes.
pub(crate) type HostFn = fn(&mut Host, &[u64]) -> Trapping<u64>;

/// What a library function depends on and changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purity {
    /// Its result depends on its arguments alone, and it changes nothing.
    Pure,
    /// It is pure, except that it may set `errno`.
    PureExceptErrno,
    /// It also reads memory that its arguments point to, and changes nothing.
    ReadsArguments,
    /// It may read and write memory, and do input and output.
    Any,
}

/// A function of the library.
#[derive(Debug)]
pub struct LibraryFunction {
    pub(super) names: &'static [&'static str],
    pub(super) params: &'static [Ty],
    pub(super) result: Option<Ty>,
    pub(super) is_variadic: bool,
    pub(super) purity: Purity,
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

    /// What it depends on and changes.
    pub fn purity(&self) -> Purity {
        self.purity
    }
}

/// Makes a table from rows of this form:
///
/// ```text
/// Purity name | alias(host, parameter: Type) -> Type = body;
/// ```
///
/// The signature follows from the types: see [`Word`] and [`Output`].
macro_rules! functions {
    ($(
        $purity:ident $($name:ident)|+ ($host:pat_param $(, $param:ident: $ty:ty)*)
            -> $output:ty = $body:expr;
    )*) => {{
        use $crate::library::function::{LibraryFunction, Output, Purity, Word};
        &[$(LibraryFunction {
            names: &[$(stringify!($name)),+],
            params: &[$(<$ty as Word>::TY),*],
            result: <$output as Output>::RESULT,
            is_variadic: false $(| <$ty as Word>::IS_EXTRAS)*,
            purity: Purity::$purity,
            call: |host, args| {
                #[inline(always)]
                fn body($host: &mut $crate::library::Host $(, $param: $ty)*) -> $output {
                    $body
                }
                let [$($param),*] = *args.first_chunk().expect("the loader checks signatures");
                body(host $(, Word::decode($param))*).finish(host)
            },
        }),*]
    }};
}
pub(super) use functions;

/// A Rust type that stands for a C scalar. Pointers and sizes are `u64`.
pub(super) trait Word {
    const TY: Ty;
    const IS_EXTRAS: bool = false;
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

/// The `...` of a variadic function: the address of the extra arguments, as in a `va_list`.
pub(super) struct Extras(pub u64);

impl Word for Extras {
    const TY: Ty = Ty::I64;
    const IS_EXTRAS: bool = true;

    fn decode(bits: u64) -> Self {
        Self(bits)
    }

    fn encode(self) -> u64 {
        self.0
    }
}

/// What the body of a library function may give.
pub(super) trait Output {
    const RESULT: Option<Ty>;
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
