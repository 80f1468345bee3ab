//! The table method (Sarwate's), a byte a step, as programs compute a CRC.
//!
//! The division is linear, so all that eight clocks add to the register depends on one byte: the
//! data XOR the bits that leave. With `refin` the register is kept backwards and shifts right,
//! which spares reversing each byte.

use bitbench_bits::text::join;
use bitbench_registry::Check;
use bitbench_registry::trace::{Cell, Grid, Role, Row, Step, Trace};

use super::CrcSteps;

/// A step lists at most this many of the bytes before it.
const SHOWN: usize = 64;

pub(super) fn trace(steps: CrcSteps) -> Trace {
    let bytes = steps.data.len() / 8;
    let trace = Trace::over(steps).appendix().steps("Byte by byte", bytes + 1, move |all, at| {
        if at < bytes { all.byte_step(at) } else { all.last_step() }
    });
    trace.finish().bytewise()
}

/// What one byte does. Registers are as the program keeps them.
struct Round {
    byte: u8,
    /// The bits of the register that meet the byte.
    leaving: u8,
    entry: u128,
    /// What stays of the register.
    shifted: u128,
}

impl Round {
    fn index(&self) -> u8 {
        self.byte ^ self.leaving
    }

    fn register(&self) -> u128 {
        self.entry ^ self.shifted
    }
}

impl CrcSteps {
    fn hex(&self, value: u128) -> String {
        format!("{value:00$x}", self.model().width.div_ceil(4))
    }

    /// The register of the division as the program keeps it, and the other way round.
    fn as_kept(&self, register: u128) -> u128 {
        if self.crc.is_reflected() { self.model().reflect(register) } else { register }
    }

    /// What the bits of `index` leave in an empty register.
    fn entry(&self, index: u8) -> u128 {
        let entering = if self.crc.is_reflected() { index.reverse_bits() } else { index };
        let mut register = 0;
        for place in (0..8).rev() {
            register = self.model().clock(register, entering >> place & 1 == 1);
        }
        self.as_kept(register)
    }

    fn round(&self, register: u128, byte: u8) -> Round {
        let width = self.model().width;
        let (leaving, shifted) = if self.crc.is_reflected() {
            (register as u8, register >> 8)
        } else if width >= 8 {
            ((register >> (width - 8)) as u8, register << 8 & self.model().mask())
        } else {
            ((register << (8 - width)) as u8, 0)
        };
        Round { byte, leaving, entry: self.entry(byte ^ leaving), shifted }
    }

    fn byte_step(&self, last: usize) -> Step<'_> {
        let first = last.saturating_sub(SHOWN);
        let mut register = self.as_kept(self.register(first * 8));
        let mut start = vec![Cell::default(); 5];
        if first == 0 {
            start[0] = Cell::new("start", Role::Faint);
        } else {
            start[0] = Cell::new("after", Role::Faint);
            start[1] = Cell::new(format!("byte {first}"), Role::Faint);
        }
        start[4] = Cell::new(self.hex(register), Role::Plain);
        let mut table = Grid::table(&["byte", "index", "entry", "shifted", "register"])
            .row(Row::cells("", start));
        let mut sentence = String::new();
        for at in first..=last {
            let round = self.round(register, self.data.as_bytes()[at]);
            register = round.register();
            let role = Role::Plain.or_active(at == last);
            let index = format!("{:02x}⊕{:02x} = {:02x}", round.byte, round.leaving, round.index());
            let mut cells = vec![
                Cell::new(format!("{:02x}", round.byte), Role::Data.or_active(at == last)),
                Cell::new(index, role),
            ];
            let values = [round.entry, round.shifted, register];
            cells.extend(values.map(|value| Cell::new(self.hex(value), role)));
            table = table.row(Row::cells("", cells));
            if at == last {
                sentence = self.narrate(&round);
            }
        }
        Step::new(sentence, table.focus_last())
    }

    fn narrate(&self, round: &Round) -> String {
        let leaving = match self.model().width {
            _ if self.crc.is_reflected() => "the register's low byte",
            8.. => "the register's top byte",
            _ => "the register moved to the top of a byte",
        };
        let direction = if self.crc.is_reflected() { "right" } else { "left" };
        format!(
            "{:02x} XOR {leaving} gives the table index {:02x}. XOR of the entry there, {}, with \
             the register shifted {direction} by a byte gives {}.",
            round.byte,
            round.index(),
            self.hex(round.entry),
            self.hex(round.register())
        )
    }

    /// From the last register to the check, and the receiver's verdict.
    fn last_step(&self) -> Step<'_> {
        let model = self.model();
        let remainder = self.register(self.data.len());
        let check = model.finish(remainder);
        let row = |label, value, role| Row::cells(label, [Cell::new(self.hex(value), role)]);
        let mut grid = Grid::new().row(row("register", self.as_kept(remainder), Role::Plain));
        let mut done = Vec::new();
        if model.refout != self.crc.is_reflected() {
            grid = grid.row(row("reflected", check ^ model.xorout, Role::Plain));
            done.push("reflected");
        }
        if model.xorout != 0 {
            grid = grid.row(row("XOR xorout", model.xorout, Role::Faint));
            done.push("XORed with xorout");
        }
        grid = grid.row(row("check", check, Role::Check));

        let how = if done.is_empty() { "as it is".into() } else { join(&done, " and ") };
        let mut sentence =
            format!("The final value of the register, {how}, is the CRC: {}.", self.hex(check));
        if let Some(received) = self.received {
            let passes = received == check;
            grid = grid.row(row("received", received, Role::Check).note(Cell::judged("", passes)));
            sentence += &if passes {
                " The received CRC is the same, so no error is detected.".into()
            } else {
                format!(" But the received CRC is {}, so an error is detected.", self.hex(received))
            };
        }
        Step::new(sentence, grid)
    }
}

#[cfg(test)]
mod tests {
    use bitbench_bits::Bits;
    use bitbench_registry::Check;

    use crate::{Crc, Model};

    fn sentences(model: Model, bytes: &[u8]) -> Vec<String> {
        let trace = Crc::new(model).explain(&Bits::from_bytes(bytes), None);
        let trace = trace.only(|title| title == "Byte by byte");
        (0..trace.len()).map(|index| trace.get(index).unwrap().sentence).collect()
    }

    #[test]
    fn the_entries_are_those_of_the_well_known_tables() {
        let xmodem = Model::new(16, 0x1021).unwrap();
        assert!(sentences(xmodem, &[0xff])[0].contains("entry there, 1ef0,"));
        let zip = Model::new(32, 0x04c1_1db7).unwrap().reflected(true, true);
        assert!(sentences(zip, &[0x01])[0].contains("entry there, 77073096,"));
    }

    #[test]
    fn the_last_round_gives_the_check_at_every_width() {
        let bytes: Vec<u8> = (0..70u8).map(|index| index.wrapping_mul(37) ^ 0x5a).collect();
        for width in [1, 3, 5, 8, 12, 16, 32, 64, 82, 128] {
            for is_reflected in [false, true] {
                let mask = u128::MAX >> (128 - width);
                let model = Model::new(width, 0x1234_5678_9abc_def1_3579_0427 & mask).unwrap();
                let model =
                    model.with_init(mask / 3).unwrap().reflected(is_reflected, is_reflected);
                let check = Crc::new(model).checksum(&bytes);
                let ending = format!("gives {check:00$x}.", width.div_ceil(4));
                let last = &sentences(model, &bytes)[bytes.len() - 1];
                assert!(last.ends_with(&ending), "{model}: {last}");
            }
        }
    }
}
