//! How each kind of datum is written in a bytecode file, and read back without trusting it.

use crate::scalar::{Access, BinOp, Fault, Intrinsic, Ty, UnOp, Value};

/// A place where a file does not follow the format.
pub(super) struct Malformed {
    pub offset: usize,
    pub problem: &'static str,
}

/// A position in a file.
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8], offset: usize) -> Self {
        Self { bytes, offset }
    }

    pub(super) fn remaining(&self) -> usize {
        self.bytes.len().saturating_sub(self.offset)
    }

    #[cold]
    pub(super) fn error(&self, problem: &'static str) -> Malformed {
        Malformed { offset: self.offset, problem }
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N], Malformed> {
        let bytes = self.bytes.get(self.offset..).and_then(<[u8]>::first_chunk);
        let bytes = *bytes.ok_or_else(|| self.error("an unexpected end"))?;
        self.offset += N;
        Ok(bytes)
    }

    /// Reads a `Wide`, which must fit in a `Narrow`.
    fn narrow<Wide: Wire, Narrow: TryFrom<Wide>>(&mut self) -> Result<Narrow, Malformed> {
        Wide::read(self)?.try_into().map_err(|_| self.error("a number out of range"))
    }
}

/// A datum with a form in the file. Every form takes at least one byte.
pub(super) trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed>;
}

impl Wire for u8 {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        Ok(reader.take::<1>()?[0])
    }
}

/// LEB128: seven bits a byte, lowest first, with the top bit set on all bytes but the last.
impl Wire for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = u8::read(reader)?;
            let digit = u64::from(byte & 0x7f);
            if digit << shift >> shift != digit {
                break;
            }
            value |= digit << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(reader.error("a number out of range"))
    }
}

/// Zigzag: 0, -1, 1, -2 are written as 0, 1, 2, 3.
impl Wire for i64 {
    fn write(&self, out: &mut Vec<u8>) {
        (((self << 1) ^ (self >> 63)) as u64).write(out);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        let zigzag = u64::read(reader)?;
        Ok((zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
    }
}

macro_rules! narrow_numbers {
    ($($narrow:ty as $wide:ty),*) => {$(
        impl Wire for $narrow {
            fn write(&self, out: &mut Vec<u8>) {
                (*self as $wide).write(out);
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                reader.narrow::<$wide, Self>()
            }
        }
    )*};
}

narrow_numbers!(u32 as u64, usize as u64, i32 as i64);

macro_rules! coded_enums {
    ($($name:ident $problem:literal,)*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                out.push(*self as u8);
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
                Self::from_code(u8::read(reader)?).ok_or_else(|| reader.error($problem))
            }
        }
    )*};
}

coded_enums! {
    Ty "an unknown type",
    Access "an unknown kind of access",
    UnOp "an unknown unary operation",
    BinOp "an unknown binary operation",
    Intrinsic "an unknown intrinsic",
    Fault "an unknown fault",
}

impl Wire for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        u8::read(reader)?.try_into().map_err(|_| reader.error("a flag that is neither 0 nor 1"))
    }
}

impl Wire for Value {
    fn write(&self, out: &mut Vec<u8>) {
        self.ty().write(out);
        match self.as_int() {
            Some(number) => number.write(out),
            None => out.extend(&self.bits().to_le_bytes()[..self.ty().bits() as usize / 8]),
        }
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        Ok(match Ty::read(reader)? {
            Ty::I32 => i32::read(reader)?.into(),
            Ty::I64 => i64::read(reader)?.into(),
            Ty::F32 => Value::from_bits(Ty::F32, u32::from_le_bytes(reader.take()?).into()),
            Ty::F64 => Value::from_bits(Ty::F64, u64::from_le_bytes(reader.take()?)),
        })
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        self.iter().for_each(|item| item.write(out));
    }

    /// The length reserves nothing, so memory grows only with the items that are really there.
    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        (0..usize::read(reader)?).map(|_| T::read(reader)).collect()
    }
}

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend(self.as_bytes());
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        String::from_utf8(Vec::read(reader)?).map_err(|_| reader.error("a name that is not UTF-8"))
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        bool::read(reader)?.then(|| T::read(reader)).transpose()
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, Malformed> {
        Ok((A::read(reader)?, B::read(reader)?))
    }
}
