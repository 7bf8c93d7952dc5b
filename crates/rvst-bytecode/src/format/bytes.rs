//! Reads and writes the format's numbers.

/// What is left to read.
pub(super) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    /// Seven bits a byte, the lowest first.
    pub fn number(&mut self) -> Option<usize> {
        let mut value = 0;
        for shift in (0..32).step_by(7) {
            let byte = self.byte()?;
            value |= u32::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(value as usize);
            }
        }
        None
    }

    /// A number whose lowest bit is its sign.
    pub fn signed(&mut self) -> Option<i32> {
        let value = self.number()? as u32;
        Some((value >> 1) as i32 ^ -((value & 1) as i32))
    }

    pub fn skip_numbers(&mut self, count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.number().map(drop))
    }

    /// Bytes that follow their count.
    pub fn counted(&mut self) -> Option<&'a [u8]> {
        let count = self.number()?;
        self.take(count)
    }

    /// Latin-1 or UTF-16.
    pub fn string(&mut self) -> Option<&'a [u8]> {
        let header = self.number()?;
        self.take(header >> 1 << (header & 1))
    }

    /// Runs `read`, and returns the bytes that it took too.
    pub fn spanning<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<(T, &'a [u8])> {
        let before = self.0;
        let value = read(self)?;
        Some((value, &before[..before.len() - self.0.len()]))
    }
}

pub(super) fn put_number(out: &mut Vec<u8>, mut value: usize) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

pub(super) fn put_signed(out: &mut Vec<u8>, value: i32) {
    put_number(out, (value << 1 ^ value >> 31) as u32 as usize);
}
