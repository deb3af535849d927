//! Pseudo-random generators that give glibc's sequences, since programs print what they draw.

/// The generator of `rand` and `random`: each word is the sum of those 3 and 31 steps back.
pub(super) struct Additive {
    /// The latest words, in a ring.
    words: [u32; 32],
    step: usize,
}

impl Additive {
    pub(super) fn new(seed: u32) -> Self {
        let mut words = [seed.max(1); 32];
        for index in 1..31 {
            words[index] =
                (i64::from(words[index - 1] as i32) * 16807).rem_euclid(i32::MAX.into()) as u32;
        }
        // The sequence repeats its first three words before the sums begin.
        for step in 31..34 {
            words[step % 32] = words[step - 31];
        }
        let mut generator = Self { words, step: 34 };
        for _ in 0..310 {
            generator.next();
        }
        generator
    }

    /// A number of 31 bits.
    #[inline]
    pub(super) fn next(&mut self) -> i32 {
        let back = |distance| self.words[self.step.wrapping_sub(distance) % 32];
        let word = back(3).wrapping_add(back(31));
        self.words[self.step % 32] = word;
        self.step = self.step.wrapping_add(1);
        (word >> 1) as i32
    }
}

/// The 48-bit linear congruential generator that POSIX specifies for `drand48`.
#[derive(Clone, Copy)]
pub(super) struct Rand48 {
    pub state: u64,
    pub multiplier: u64,
    pub addend: u64,
}

impl Rand48 {
    pub(super) fn new(state: u64) -> Self {
        Self { state, multiplier: 0x5_deec_e66d, addend: 11 }
    }

    /// A number of 48 bits.
    pub(super) fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_mul(self.multiplier).wrapping_add(self.addend) % (1 << 48);
        self.state
    }

    /// A number of 31 bits.
    pub(super) fn next_natural(&mut self) -> u64 {
        self.next() >> 17
    }

    /// A number of 32 bits, with a sign.
    pub(super) fn next_signed(&mut self) -> i64 {
        ((self.next() >> 16) as i32).into()
    }

    /// A number from 0 up to 1.
    pub(super) fn next_fraction(&mut self) -> f64 {
        self.next() as f64 / (1u64 << 48) as f64
    }
}

/// The generator of `rand_r`: 11, 10 and 10 bits from three linear congruential steps.
pub(super) fn next_reentrant(seed: &mut u32) -> i32 {
    [11, 10, 10].into_iter().fold(0, |number, bits| {
        *seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12345);
        number << bits | ((*seed >> 16) % (1 << bits)) as i32
    })
}
