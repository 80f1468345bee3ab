//! Random keys, clicks, pastes and resizes, in every scheme.

use bitbench_bits::text::printable;
use bitbench_channel::Random;
use bitbench_report::schemes;

use super::{Timeout, User, key};
use crate::Input;

/// The keys that are pressed, each as often as it is listed. What they save stays in memory.
const KEYS: &str = "left right up down home end pageup pagedown space enter enter enter esc esc \
                    tab backspace n n n p N P d e o / ] [ + - r b f w z F x a i I J K L H u U c E \
                    R D ? t v v v m . g 0 1 2 7 , = q ctrl-o B T s < > C y y X S ctrl-s : l k \
                    A G h";

const PASTES: &[&str] = &[
    "1011",
    "1?0?11",
    "soft:0.5,-3,0,1e30,2,-1",
    "text:é世\x1b[2J",
    "0xFFFF",
    "dec:1,2,3",
    "",
    "-1",
    "0",
    "99999999999999999999",
    "crc:CRC-82/DARC",
    "hamming:block=4+interleave:rows=2",
    "awgn:ebn0=-9",
    "bsc:p=0,1",
    "stuck:position=1",
];

/// The things that a user does in each scheme.
const ACTS: usize = 300;

fn below(random: &mut Random, limit: u16) -> u16 {
    random.below(limit.into()) as u16
}

/// One random resize, paste, click or key.
fn act(user: &mut User, random: &mut Random) {
    let area = user.buffer.area;
    match random.below(20) {
        0 => user.resize(1 + below(random, 90), 1 + below(random, 30)),
        1 | 2 => {
            // Half of the sides are the least that work, where most can go wrong.
            let width = 80 + below(random, 70) * below(random, 2);
            let height = 24 + below(random, 20) * below(random, 2);
            user.resize(width, height)
        }
        3 | 4 => user.send(Input::Paste(PASTES[random.below(PASTES.len())].into())),
        5 | 6 => match random.below(5) {
            4 => user.send(Input::WheelDown),
            _ => user.send(Input::Click {
                column: below(random, area.width),
                row: below(random, area.height),
            }),
        },
        _ => {
            let keys: Vec<&str> = KEYS.split(' ').collect();
            match keys[random.below(keys.len())] {
                "q" => user.press("esc q esc"),
                name => user.send(key(name)),
            }
        }
    };
}

fn shows_control_character(user: &User) -> bool {
    let mut shown = String::new();
    for cell in &user.buffer.content {
        shown += cell.symbol();
    }
    printable(&shown) != shown
}

#[test]
fn nothing_that_a_user_does_panics_the_workbench() {
    let rounds = std::env::var("BITBENCH_CHAOS_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for round in 0..rounds {
        for (index, scheme) in schemes::all().enumerate() {
            let mut random = Random::new(round, index as u64);
            let mut user = User::at(crate::library::opening(), Timeout::Short);
            user.press("/").enter(scheme.name);
            for _ in 0..ACTS {
                act(&mut user, &mut random);
                assert!(!shows_control_character(&user));
            }
            let session = user.app.document.session();
            assert_eq!(&bitbench_session::Session::parse(&session.to_ron()).unwrap(), session);
        }
    }
}
