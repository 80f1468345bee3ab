//! Capture files of each format, byte order and link type, whole and spoilt.

use std::io::Read;

use bitbench_packet::capture::{CaptureError, Record, Records};
use bitbench_packet::{Packet, Verdict};

use super::{PAYLOAD, udp, v4, v6};

type Order = fn(u32) -> [u8; 4];

const ORDERS: [Order; 2] = [u32::to_le_bytes, u32::to_be_bytes];
const MICROSECONDS: u32 = 0xa1b2_c3d4;
const NANOSECONDS: u32 = 0xa1b2_3c4d;
const RAW: u32 = 101;

fn words(order: Order, words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|&word| order(word)).collect()
}

/// Two fields of 16 bits as one word.
fn halves(order: Order, first: u32, second: u32) -> u32 {
    if order(1)[0] == 1 { second << 16 | first } else { first << 16 | second }
}

/// A pcap file that keeps `snapshot_len` bytes of each of `frames`.
fn pcap(order: Order, magic: u32, link: u32, snapshot_len: usize, frames: &[&[u8]]) -> Vec<u8> {
    let mut file = words(order, &[magic, halves(order, 2, 4), 0, 0, snapshot_len as u32, link]);
    for frame in frames {
        let kept = &frame[..frame.len().min(snapshot_len)];
        file.extend(words(order, &[7, 7, kept.len() as u32, frame.len() as u32]));
        file.extend(kept);
    }
    file
}

/// A block of pcapng.
fn block(order: Order, kind: u32, fields: &[u32], data: &[u8]) -> Vec<u8> {
    let mut body = [&words(order, fields), data].concat();
    body.resize(body.len().next_multiple_of(4), 0);
    let len = body.len() as u32 + 12;
    [words(order, &[kind, len]), body, words(order, &[len])].concat()
}

/// The start of a section of pcapng, with an interface for each of `links`.
fn section(order: Order, links: &[u32], snapshot_len: u32) -> Vec<u8> {
    let mut file = block(order, 0x0a0d_0d0a, &[0x1a2b_3c4d, halves(order, 1, 0), !0, !0], &[]);
    for &link in links {
        file.extend(block(order, 1, &[halves(order, link, 0), snapshot_len], &[]));
    }
    file
}

fn enhanced(order: Order, interface: u32, frame: &[u8]) -> Vec<u8> {
    block(order, 6, &[interface, 7, 7, frame.len() as u32, frame.len() as u32], frame)
}

fn records(file: &[u8]) -> Vec<Result<Record, CaptureError>> {
    Records::new(file).map_or_else(|error| vec![Err(error)], Iterator::collect)
}

/// Each link type's number, a frame of it, and the layers before IP.
fn framed() -> Vec<(u32, Vec<u8>, &'static str)> {
    let [four, six] = [udp(v4(), PAYLOAD), udp(v6(), PAYLOAD)];
    let cooked = [0, 4, 0, 1, 0, 6, 2, 2, 2, 2, 2, 2, 0, 0];
    let cooked_2 = [0, 0, 0, 0, 0, 3, 0, 1, 4, 6, 2, 2, 2, 2, 2, 2, 0, 0];
    let tag = [0, 9, 8, 0];
    vec![
        (1, [&[2; 12][..], &[0x81, 0], &tag, &four].concat(), "Ethernet, VLAN 9, "),
        (0x2400_0001, [&[2; 12][..], &[0x86, 0xdd], &six, &[0; 4]].concat(), "Ethernet, "),
        (113, [&cooked[..], &[8, 0], &four].concat(), "Linux cooked v1, "),
        (113, [&cooked[..], &[0x81, 0], &tag, &four].concat(), "Linux cooked v1, VLAN 9, "),
        (276, [&[0x86, 0xdd][..], &cooked_2, &six].concat(), "Linux cooked v2, "),
        (276, [&[0x81, 0][..], &cooked_2, &tag, &four].concat(), "Linux cooked v2, VLAN 9, "),
        (0, [&[30, 0, 0, 0][..], &six].concat(), "loopback, "),
        (108, [&[0, 0, 0, 2][..], &four].concat(), "loopback, "),
        (RAW, six, ""),
        (228, four, ""),
    ]
}

#[test]
fn every_link_type_is_read_in_every_format_and_guessed_without_one() {
    for (link, frame, layers) in framed() {
        let guessed = Packet::read(&frame).unwrap();
        assert!(guessed.layers.join(", ").starts_with(&format!("{layers}IPv")), "{guessed:?}");
        assert_eq!(guessed.fields.last().unwrap().verdict, Verdict::Holds);
        for order in ORDERS {
            let files = [
                pcap(order, MICROSECONDS, link, 999, &[&frame]),
                pcap(order, NANOSECONDS, link, 999, &[&frame]),
                [section(order, &[147, link & 0xffff], 0), enhanced(order, 1, &frame)].concat(),
            ];
            for file in files {
                assert!(bitbench_bits::file::is_capture(&file));
                let [Ok(record)] = &records(&file)[..] else { panic!("link type {link}") };
                assert_eq!((&record.bytes, record.is_snapped), (&frame, false));
                assert_eq!(record.packet().as_ref(), Some(&guessed));
            }
        }
    }
}

#[test]
fn each_section_has_its_own_byte_order_and_interfaces() {
    let [little, big] = ORDERS;
    let packet = udp(v4(), PAYLOAD);
    let first = [section(little, &[147], 0), enhanced(little, 0, &packet)].concat();
    let unknown = block(big, 0x777, &[1, 2], &[]);
    let second = [section(big, &[RAW], 0), unknown, enhanced(big, 0, &packet)].concat();
    let found = records(&[first, second].concat());
    let are_packets: Vec<bool> =
        found.into_iter().map(|it| it.unwrap().packet().is_some()).collect();
    assert_eq!(are_packets, [false, true]);
}

#[test]
fn a_snapped_payload_is_never_judged() {
    let order = ORDERS[0];
    let packet = udp(v4(), PAYLOAD);
    // A sender that leaves segmentation to its network card states a length of 0.
    let mut unstated = Vec::new();
    v4().tcp(20, 80, 1, 512).write(&mut unstated, &[7; 9]).unwrap();
    unstated[2..4].fill(0);
    let simple = block(order, 3, &[packet.len() as u32], &packet[..38]);
    let files = [
        pcap(order, MICROSECONDS, RAW, 30, &[&packet]),
        pcap(order, MICROSECONDS, RAW, 44, &[&unstated]),
        [section(order, &[RAW], 38), simple].concat(),
    ];
    for (file, kept) in files.iter().zip([30, 44, 38]) {
        let record = records(file).remove(0).unwrap();
        assert_eq!((record.bytes.len(), record.is_snapped), (kept, true));
        assert_eq!(record.packet().unwrap().fields.len(), 1);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_gives_its_whole_records_and_says_so() {
    let order = ORDERS[0];
    let packet = udp(v4(), PAYLOAD);
    let of_pcapng = enhanced(order, 0, &packet);
    let files = [
        (pcap(order, MICROSECONDS, RAW, 999, &[&packet, &packet]), 16 + packet.len()),
        ([&section(order, &[RAW], 0)[..], &of_pcapng, &of_pcapng].concat(), of_pcapng.len()),
    ];
    for (file, record_len) in files {
        let second = file.len() - record_len;
        for len in second + 1..file.len() {
            let found = records(&file[..len]);
            assert!(found[0].is_ok());
            assert_eq!(found[1..], [Err(CaptureError::CutShort(second as u64))], "{len}");
        }
        assert_eq!(records(&file[..20]), [Err(CaptureError::CutShort(0))]);
    }
}

#[test]
fn a_record_that_makes_no_sense_ends_the_file() {
    let order = ORDERS[0];
    let mut huge = pcap(order, MICROSECONDS, RAW, 999, &[b"frame"]);
    huge[32..36].fill(0xff);
    assert_eq!(records(&huge), [Err(CaptureError::Damaged(24))]);
    let start = section(order, &[RAW], 0);
    let after_start = |block: Vec<u8>| records(&[start.clone(), block].concat());
    assert_eq!(after_start(enhanced(order, 1, b"frame")), [Err(CaptureError::Damaged(48))]);
    assert_eq!(after_start(block(order, 2, &[0; 5], &[])), [Err(CaptureError::Obsolete(48))]);

    let whole = enhanced(order, 0, b"frame");
    // The block's length at its start and at its end, and the frame's captured length.
    for (offset, value) in [(4, 8), (whole.len() - 4, 36), (20, 9)] {
        let mut spoilt = whole.clone();
        spoilt[offset] = value;
        assert_eq!(after_start(spoilt), [Err(CaptureError::Damaged(48))], "byte {offset}");
    }
    for kind in [1, 3, 6] {
        assert_eq!(after_start(block(order, kind, &[], &[])), [Err(CaptureError::Damaged(48))]);
    }
}

#[test]
fn the_longer_records_of_a_patched_tcpdump_are_read() {
    for order in ORDERS {
        let mut file = pcap(order, 0xa1b2_cd34, RAW, 999, &[]);
        file.extend(words(order, &[7, 7, 5, 5, 0, 0]));
        file.extend(b"frame");
        let [Ok(record)] = &records(&file)[..] else { panic!("one record") };
        assert_eq!(record.bytes, b"frame");
    }
}

#[test]
fn a_pipe_may_give_a_few_bytes_at_a_time_of_a_file_longer_than_the_buffer() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let len = buffer.len().min(if self.0.len().is_multiple_of(2) { 7 } else { 9999 });
            self.0.read(&mut buffer[..len])
        }
    }
    let frame = vec![0x5a; 300_001];
    let file = pcap(ORDERS[1], NANOSECONDS, RAW, frame.len(), &[&frame[..]; 5]);
    for records in [Records::new(Trickle(&file)), Records::new(&file[..])] {
        let lengths: Vec<usize> = records.unwrap().map(|it| it.unwrap().bytes.len()).collect();
        assert_eq!(lengths, [300_001; 5]);
    }
}
