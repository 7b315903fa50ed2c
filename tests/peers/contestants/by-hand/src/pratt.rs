//! Precedence climbing straight on the bytes, with no tokens and no error messages.

/// The wrapping sum of the expressions.
pub fn expr(input: &str) -> Option<u64> {
    let mut parser = Parser { bytes: input.as_bytes(), at: 0 };
    let mut sum = 0u64;
    while parser.peek().is_some() {
        sum = sum.wrapping_add(parser.expression(0)?);
        parser.expect(b';')?;
    }
    Some(sum)
}

struct Parser<'input> {
    bytes: &'input [u8],
    at: usize,
}

impl Parser<'_> {
    /// The next byte that is not white space.
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b' ' | b'\t' | b'\r' | b'\n' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.peek()? == byte).then(|| self.at += 1)
    }

    /// Takes the operators that bind tighter than `floor`.
    fn expression(&mut self, floor: u8) -> Option<u64> {
        let mut left = self.operand()?;
        loop {
            let operator = self.peek()?;
            let (power, length) = match operator {
                b'|' => (1, 1),
                b'^' => (2, 1),
                b'&' => (3, 1),
                b'<' | b'>' if self.bytes.get(self.at + 1) == Some(&operator) => (4, 2),
                b'+' | b'-' => (5, 1),
                b'*' => (6, 1),
                _ => return Some(left),
            };
            if power <= floor {
                return Some(left);
            }
            self.at += length;
            let right = self.expression(power)?;
            left = match operator {
                b'|' => left | right,
                b'^' => left ^ right,
                b'&' => left & right,
                b'<' => left << (right & 63),
                b'>' => left >> (right & 63),
                b'+' => left.wrapping_add(right),
                b'-' => left.wrapping_sub(right),
                _ => left.wrapping_mul(right),
            };
        }
    }

    #[inline]
    fn operand(&mut self) -> Option<u64> {
        let first = self.peek()?;
        self.at += 1;
        match first {
            b'0'..=b'9' => {
                let mut value = u64::from(first - b'0');
                while let Some(&digit @ b'0'..=b'9') = self.bytes.get(self.at) {
                    value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
                    self.at += 1;
                }
                Some(value)
            }
            b'-' => self.operand().map(u64::wrapping_neg),
            b'(' => {
                let value = self.expression(0)?;
                self.expect(b')').map(|()| value)
            }
            _ => None,
        }
    }
}
