//! The 113 models of Greg Cook's CRC RevEng catalogue, and those of 5G and Mode S that it lacks.
//!
//! The parameters come from the crate `crc-catalog`, which has no names. The aliases are those that
//! the Python package `crccheck` lists, and the catalogue's X-CRC-12.

use std::sync::LazyLock;

use bitbench_bits::sorting;
use bitbench_registry::Preset;

/// A model with its names, and the check and the residue that verify it.
struct Listed {
    name: &'static str,
    aliases: &'static [&'static str],
    width: u8,
    poly: u128,
    init: u128,
    refin: bool,
    refout: bool,
    xorout: u128,
    /// The CRC of the text `123456789`.
    check: u128,
    #[cfg_attr(not(test), expect(dead_code, reason = "only the tests verify it"))]
    residue: u128,
}

macro_rules! listed {
    ($($name:literal $constant:ident $($alias:literal)*,)*) => {
        &[$({
            let model = crc_catalog::$constant;
            Listed {
                name: $name,
                aliases: &[$($alias),*],
                width: model.width,
                poly: model.poly as u128,
                init: model.init as u128,
                refin: model.refin,
                refout: model.refout,
                xorout: model.xorout as u128,
                check: model.check as u128,
                residue: model.residue as u128,
            }
        }),*]
    };
}

const REVENG: &[Listed] = listed! {
    "CRC-3/GSM" CRC_3_GSM,
    "CRC-3/ROHC" CRC_3_ROHC,
    "CRC-4/G-704" CRC_4_G_704 "CRC-4/ITU",
    "CRC-4/INTERLAKEN" CRC_4_INTERLAKEN,
    "CRC-5/EPC-C1G2" CRC_5_EPC_C1G2 "CRC-5/EPC",
    "CRC-5/G-704" CRC_5_G_704 "CRC-5/ITU",
    "CRC-5/USB" CRC_5_USB,
    "CRC-6/CDMA2000-A" CRC_6_CDMA2000_A,
    "CRC-6/CDMA2000-B" CRC_6_CDMA2000_B,
    "CRC-6/DARC" CRC_6_DARC,
    "CRC-6/G-704" CRC_6_G_704 "CRC-6/ITU",
    "CRC-6/GSM" CRC_6_GSM,
    "CRC-7/MMC" CRC_7_MMC "CRC-7",
    "CRC-7/ROHC" CRC_7_ROHC,
    "CRC-7/UMTS" CRC_7_UMTS,
    "CRC-8/AUTOSAR" CRC_8_AUTOSAR,
    "CRC-8/BLUETOOTH" CRC_8_BLUETOOTH,
    "CRC-8/CDMA2000" CRC_8_CDMA2000,
    "CRC-8/DARC" CRC_8_DARC,
    "CRC-8/DVB-S2" CRC_8_DVB_S2,
    "CRC-8/GSM-A" CRC_8_GSM_A,
    "CRC-8/GSM-B" CRC_8_GSM_B,
    "CRC-8/HITAG" CRC_8_HITAG,
    "CRC-8/I-432-1" CRC_8_I_432_1 "CRC-8/ITU",
    "CRC-8/I-CODE" CRC_8_I_CODE,
    "CRC-8/LTE" CRC_8_LTE,
    "CRC-8/MAXIM-DOW" CRC_8_MAXIM_DOW "CRC-8/MAXIM" "DOW-CRC",
    "CRC-8/MIFARE-MAD" CRC_8_MIFARE_MAD,
    "CRC-8/NRSC-5" CRC_8_NRSC_5,
    "CRC-8/OPENSAFETY" CRC_8_OPENSAFETY,
    "CRC-8/ROHC" CRC_8_ROHC,
    "CRC-8/SAE-J1850" CRC_8_SAE_J1850,
    "CRC-8/SMBUS" CRC_8_SMBUS "CRC-8",
    "CRC-8/TECH-3250" CRC_8_TECH_3250 "CRC-8/AES" "CRC-8/EBU",
    "CRC-8/WCDMA" CRC_8_WCDMA,
    "CRC-10/ATM" CRC_10_ATM "CRC-10" "CRC-10/I-610",
    "CRC-10/CDMA2000" CRC_10_CDMA2000,
    "CRC-10/GSM" CRC_10_GSM,
    "CRC-11/FLEXRAY" CRC_11_FLEXRAY "CRC-11",
    "CRC-11/UMTS" CRC_11_UMTS,
    "CRC-12/CDMA2000" CRC_12_CDMA2000,
    "CRC-12/DECT" CRC_12_DECT "X-CRC-12" "CRC-12-X",
    "CRC-12/GSM" CRC_12_GSM,
    "CRC-12/UMTS" CRC_12_UMTS "CRC-12/3GPP",
    "CRC-13/BBC" CRC_13_BBC,
    "CRC-14/DARC" CRC_14_DARC,
    "CRC-14/GSM" CRC_14_GSM,
    "CRC-15/CAN" CRC_15_CAN "CRC-15",
    "CRC-15/MPT1327" CRC_15_MPT1327,
    "CRC-16/ARC" CRC_16_ARC "ARC" "CRC-16/LHA" "CRC-IBM" "CRC-16",
    "CRC-16/CDMA2000" CRC_16_CDMA2000,
    "CRC-16/CMS" CRC_16_CMS,
    "CRC-16/DDS-110" CRC_16_DDS_110,
    "CRC-16/DECT-R" CRC_16_DECT_R "R-CRC-16",
    "CRC-16/DECT-X" CRC_16_DECT_X "X-CRC-16",
    "CRC-16/DNP" CRC_16_DNP,
    "CRC-16/EN-13757" CRC_16_EN_13757,
    "CRC-16/GENIBUS" CRC_16_GENIBUS "CRC-16/DARC" "CRC-16/EPC" "CRC-16/EPC-C1G2" "CRC-16/I-CODE",
    "CRC-16/GSM" CRC_16_GSM,
    "CRC-16/IBM-3740" CRC_16_IBM_3740 "CRC-16/AUTOSAR" "CRC-16/CCITT-FALSE",
    "CRC-16/IBM-SDLC" CRC_16_IBM_SDLC "CRC-16/ISO-HDLC" "CRC-16/ISO-IEC-14443-3-B" "CRC-16/X-25" "CRC-B" "X-25",
    "CRC-16/ISO-IEC-14443-3-A" CRC_16_ISO_IEC_14443_3_A "CRC-A",
    "CRC-16/KERMIT" CRC_16_KERMIT "CRC-16/CCITT" "CRC-16/CCITT-TRUE" "CRC-16/V-41-LSB"
        "CRC-CCITT" "KERMIT" "CRC-16/BLUETOOTH",
    "CRC-16/LJ1200" CRC_16_LJ1200,
    "CRC-16/M17" CRC_16_M17,
    "CRC-16/MAXIM-DOW" CRC_16_MAXIM_DOW "CRC-16/MAXIM",
    "CRC-16/MCRF4XX" CRC_16_MCRF4XX,
    "CRC-16/MODBUS" CRC_16_MODBUS "MODBUS",
    "CRC-16/NRSC-5" CRC_16_NRSC_5,
    "CRC-16/OPENSAFETY-A" CRC_16_OPENSAFETY_A,
    "CRC-16/OPENSAFETY-B" CRC_16_OPENSAFETY_B,
    "CRC-16/PROFIBUS" CRC_16_PROFIBUS "CRC-16/IEC-61158-2",
    "CRC-16/RIELLO" CRC_16_RIELLO,
    "CRC-16/SPI-FUJITSU" CRC_16_SPI_FUJITSU "CRC-16/AUG-CCITT",
    "CRC-16/T10-DIF" CRC_16_T10_DIF,
    "CRC-16/TELEDISK" CRC_16_TELEDISK,
    "CRC-16/TMS37157" CRC_16_TMS37157,
    "CRC-16/UMTS" CRC_16_UMTS "CRC-16/BUYPASS" "CRC-16/VERIFONE",
    "CRC-16/USB" CRC_16_USB,
    "CRC-16/XMODEM" CRC_16_XMODEM "CRC-16/ACORN" "CRC-16/LTE" "CRC-16/NR" "CRC-16/V-41-MSB" "XMODEM" "ZMODEM",
    "CRC-17/CAN-FD" CRC_17_CAN_FD,
    "CRC-21/CAN-FD" CRC_21_CAN_FD,
    "CRC-24/BLE" CRC_24_BLE,
    "CRC-24/FLEXRAY-A" CRC_24_FLEXRAY_A,
    "CRC-24/FLEXRAY-B" CRC_24_FLEXRAY_B,
    "CRC-24/INTERLAKEN" CRC_24_INTERLAKEN,
    "CRC-24/LTE-A" CRC_24_LTE_A "CRC-24A" "CRC-24/NR-A",
    "CRC-24/LTE-B" CRC_24_LTE_B "CRC-24B" "CRC-24/NR-B",
    "CRC-24/OPENPGP" CRC_24_OPENPGP "CRC-24",
    "CRC-24/OS-9" CRC_24_OS_9,
    "CRC-30/CDMA" CRC_30_CDMA,
    "CRC-31/PHILIPS" CRC_31_PHILIPS,
    "CRC-32/AIXM" CRC_32_AIXM "CRC-32Q",
    "CRC-32/AUTOSAR" CRC_32_AUTOSAR,
    "CRC-32/BASE91-D" CRC_32_BASE91_D "CRC-32D",
    "CRC-32/BZIP2" CRC_32_BZIP2 "CRC-32/AAL5" "CRC-32/DECT-B" "B-CRC-32",
    "CRC-32/CD-ROM-EDC" CRC_32_CD_ROM_EDC,
    "CRC-32/CKSUM" CRC_32_CKSUM "CKSUM" "CRC-32/POSIX",
    "CRC-32/ISCSI" CRC_32_ISCSI "CRC-32/BASE91-C" "CRC-32/CASTAGNOLI" "CRC-32/INTERLAKEN" "CRC-32C" "CRC-32/NVME",
    "CRC-32/ISO-HDLC" CRC_32_ISO_HDLC "CRC-32" "CRC-32/ADCCP" "CRC-32/V-42" "CRC-32/XZ" "PKZIP",
    "CRC-32/JAMCRC" CRC_32_JAMCRC "JAMCRC",
    "CRC-32/MEF" CRC_32_MEF,
    "CRC-32/MPEG-2" CRC_32_MPEG_2,
    "CRC-32/XFER" CRC_32_XFER "XFER",
    "CRC-40/GSM" CRC_40_GSM,
    "CRC-64/ECMA-182" CRC_64_ECMA_182 "CRC-64",
    "CRC-64/GO-ISO" CRC_64_GO_ISO,
    "CRC-64/MS" CRC_64_MS,
    "CRC-64/NVME" CRC_64_NVME,
    "CRC-64/REDIS" CRC_64_REDIS,
    "CRC-64/WE" CRC_64_WE,
    "CRC-64/XZ" CRC_64_XZ "CRC-64/GO-ECMA",
    "CRC-82/DARC" CRC_82_DARC,
};

/// The CRCs of 5G NR (3GPP TS 38.212, section 5.1) that LTE does not have.
const NR: &[Listed] = &[
    plain_division("CRC-6/NR", &[], 6, 0x21, 0x15),
    plain_division("CRC-11/NR", &[], 11, 0x621, 0x5ca),
    plain_division("CRC-24/NR-C", &["CRC-24C"], 24, 0xb2b117, 0xf48279),
];

/// The parity of the Mode S replies of aircraft. ADS-B messages carry it as it is.
const MODE_S: Listed = plain_division("CRC-24/MODE-S", &["CRC-24/ADS-B"], 24, 0xfff409, 0x054268);

/// A model whose register starts at zero, with nothing reflected or inverted.
const fn plain_division(
    name: &'static str,
    aliases: &'static [&'static str],
    width: u8,
    poly: u128,
    check: u128,
) -> Listed {
    Listed {
        name,
        aliases,
        width,
        poly,
        init: 0,
        refin: false,
        refout: false,
        xorout: 0,
        check,
        residue: 0,
    }
}

fn models() -> impl Iterator<Item = &'static Listed> {
    REVENG.iter().chain(NR).chain([&MODE_S])
}

/// Names that data sheets use for several models, with the usual meaning first.
const LOOSE: &[(&[&str], &[&str])] = &[
    (
        &["CCITT", "CRC-CCITT", "CRC-16/CCITT"],
        &[
            "CRC-16/KERMIT",
            "CRC-16/IBM-3740",
            "CRC-16/XMODEM",
            "CRC-16/IBM-SDLC",
            "CRC-16/SPI-FUJITSU",
        ],
    ),
    (
        &["CRC-16", "CRC-16/IBM", "CRC-16/ANSI"],
        &["CRC-16/ARC", "CRC-16/MODBUS", "CRC-16/UMTS", "CRC-16/USB"],
    ),
    (&["CRC-11"], &["CRC-11/FLEXRAY", "CRC-11/NR"]),
    (&["ETHERNET", "ZLIB", "PNG"], &["CRC-32/ISO-HDLC"]),
];

/// What uses a model, where its names do not say.
const USES: &[(&str, &[&str])] = &[
    ("CRC-32/ISO-HDLC", &["Ethernet", "Wi-Fi", "ZIP", "gzip", "PNG"]),
    ("CRC-32/ISCSI", &["iSCSI", "SCTP", "ext4", "Btrfs"]),
    ("CRC-16/IBM-SDLC", &["HDLC", "PPP", "X.25"]),
    ("CRC-8/MAXIM-DOW", &["1-Wire"]),
    ("CRC-7/MMC", &["SD cards"]),
    ("CRC-6/NR", &["5G"]),
    ("CRC-11/NR", &["5G"]),
    ("CRC-24/NR-C", &["5G"]),
    ("CRC-24/MODE-S", &["Mode S", "ADS-B"]),
];

pub(crate) fn presets() -> Vec<Preset> {
    static PRESETS: LazyLock<Vec<Preset>> =
        LazyLock::new(|| models().map(preset).chain([stm32()]).collect());
    PRESETS.clone()
}

/// The CRC unit of an STM32, as it is after a reset. It computes CRC-32/MPEG-2 over 32-bit words,
/// which the processor reads from its memory low byte first.
fn stm32() -> Preset {
    let mut preset = Preset::new(
        "CRC-32/STM32",
        "width=32,poly=0x4c11db7,init=0xffffffff,refin=false,refout=false,xorout=0x0,swap=4,\
         endian=little",
        "The CRC unit of an STM32 over words in memory",
    );
    preset.nicknames.push("STM32".into());
    preset
}

/// The different polynomials of the models that have this width.
pub(crate) fn polynomials(width: usize) -> Vec<u128> {
    let of_width = models().filter(|model| usize::from(model.width) == width);
    let mut polynomials: Vec<u128> = of_width.map(|model| model.poly).collect();
    sorting::sort(&mut polynomials);
    polynomials.dedup();
    polynomials
}

fn preset(model: &Listed) -> Preset {
    let &Listed { name, aliases, width, poly, init, refin, refout, xorout, check, .. } = model;
    let settings = format!(
        "width={width},poly={poly:#x},init={init:#x},refin={refin},refout={refout},xorout={xorout:\
         #x}"
    );
    let mut preset = Preset::new(name, &settings, &format!("poly {poly:#x}, check {check:#x}"));
    preset.aliases.extend(aliases.iter().map(|alias| alias.to_string()));
    // What follows the slash is often all that people say: `CCITT-FALSE`, `USB`.
    let tails = [name]
        .into_iter()
        .chain(aliases.iter().copied())
        .filter_map(|name| Some(name.split_once('/')?.1));
    preset.nicknames.extend(tails.map(String::from));
    for (names, models) in LOOSE.iter().filter(|(_, models)| models.contains(&name)) {
        let list = if models[0] == name { &mut preset.aliases } else { &mut preset.nicknames };
        list.extend(
            names.iter().filter(|name| !aliases.contains(name)).map(|name| name.to_string()),
        );
    }
    match USES.iter().find(|&&(model, _)| model == name) {
        Some((_, uses)) => preset.uses(uses),
        None => preset,
    }
}

#[cfg(test)]
mod tests {
    use bitbench_bits::Bits;
    use bitbench_registry::Coder;

    use super::*;

    #[test]
    fn every_model_gives_its_published_check_and_residue() {
        assert_eq!(REVENG.len(), 113);
        for Listed { name, aliases, check, residue, .. } in models() {
            for alias in [name].into_iter().chain(*aliases) {
                let coder =
                    Coder::named(&format!("crc:{alias},check={check:#x},residue={residue:#x}"))
                        .unwrap();
                assert!(
                    coder.to_string().starts_with(&format!("crc:{name},")),
                    "{alias} is taken for {coder}"
                );
            }
        }
    }

    /// The polynomials are those that TS 38.212 prints in section 5.1.
    #[test]
    fn the_crcs_of_5g_divide_by_the_polynomials_of_the_standard() {
        let data = "110100111010001".parse().unwrap();
        for (name, polynomial) in [
            ("CRC-6/NR", "D^6+D^5+1"),
            ("CRC-11/NR", "D^11+D^10+D^9+D^5+1"),
            ("CRC-16/NR", "D^16+D^12+D^5+1"),
            ("CRC24A", "D^24+D^23+D^18+D^17+D^14+D^11+D^10+D^7+D^6+D^5+D^4+D^3+D+1"),
            ("CRC24B", "D^24+D^23+D^6+D^5+D+1"),
            ("CRC24C", "D^24+D^23+D^21+D^20+D^17+D^15+D^13+D^12+D^8+D^4+D^2+D+1"),
        ] {
            let by_name = Coder::named(&format!("crc:{name}")).unwrap();
            let by_polynomial = Coder::named(&format!("crc:poly={polynomial}")).unwrap();
            assert_eq!(by_name.encode(&data), by_polynomial.encode(&data), "{name}");
        }
    }

    /// The frames are the ADS-B examples of "The 1090 Megahertz Riddle" (mode-s.org).
    #[test]
    fn published_ads_b_messages_pass_under_mode_s() {
        let mode_s = Coder::named("crc:mode-s").unwrap();
        for frame in ["hex:8D4840D6202CC371C32CE0576098", "hex:8D40621D58C382D690C8AC2863A7"] {
            let frame: Bits = frame.parse().unwrap();
            assert_eq!(mode_s.encode(&frame.slice(0..88)).unwrap(), frame);
        }
    }

    /// The words and the check are those of the CRC example in ST's STM32Cube packages.
    #[test]
    fn the_example_of_the_stm32_gets_its_published_check() {
        let words = "hex:\
            00001021 20423063 408450a5 60c670e7 9129a14a b16bc18c d1ade1ce f1ef1231 32732252 \
            52b54294 72f762d6 93398318 a35ad3bd c39cf3ff e3de2462 34430420 64e674c7 44a45485 \
            a56ab54b 85289509 f5cfc5ac d58d3653 26721611 063076d7 569546b4 b75ba77a 97198738 \
            f7dfe7fe c7bc48c4 58e56886 78a70840 18612802 c9ccd9ed e98ef9af 89489969 a90ab92b \
            4ad47ab7 6a961a71 0a503a33 2a12dbfd fbbfeb9e 9b798b58 bb3bab1a 6ca67c87 5cc52c22 \
            3c030c60 1c41edae fd8fcdec ad2abd0b 8d689d49 7e976eb6 5ed54ef4 2e321e51 0e70ff9f \
            efbedfdd cffcbf1b 9f598f78 918881a9 b1caa1eb d10cc12d e16f1080 00a130c2 20e35004 \
            40257046 83b99398 a3fbb3da c33dd31c e37ff35e 129022f3 32d24235 52146277 7256b5ea \
            95a88589 f56ee54f d52cc50d 34e224c3 04817466 64475424 4405a7db b7fa8799 e75ff77e \
            c71dd73c 26d336f2 069116b0 76764615 5634d94c c96df90e e92f99c8 b98aa9ab 58444865 \
            78066827 18c008e1 28a3cb7d db5ceb3f fb1e8bf9 9bd8abbb 4a755a54 6a377a16 0af11ad0 \
            2ab33a92 ed0fdd6c cd4dbdaa ad8b9de8 8dc97c26 5c644c45 3ca22c83 1ce00cc1 ef1fff3e \
            df7caf9b bfba8fd9 9ff86e17 7e364e55 2e933eb2 0ed11ef0";
        let words: Bits = words.parse().unwrap();
        let in_memory: Vec<u8> =
            words.values(32).flat_map(|word| (word as u32).to_le_bytes()).collect();
        let sealed =
            Coder::named("crc:stm32").unwrap().encode(&Bits::from_bytes(in_memory)).unwrap();
        assert!(sealed.as_bytes().ends_with(&0x379e_9f06_u32.to_le_bytes()));
    }

    #[test]
    fn a_part_of_a_crc_is_taken_from_its_published_check() {
        let check = |name: &str| {
            let data = Bits::from_bytes(*b"123456789");
            Coder::named(name).unwrap().check_value(&data).unwrap().to_string()
        };
        assert_eq!(check("crc:CRC-16/MODBUS,check-width=8"), "0x37");
        assert_eq!(check("crc:CRC-16/MODBUS,shift=8"), "0x4b");
        assert_eq!(check("crc:CRC-32,shift=8,check-width=16"), "0xf439");
        assert!(Coder::named("crc:CRC-16/MODBUS,shift=9,check-width=8").is_err());
    }

    #[test]
    fn a_loose_name_says_which_model_it_took() {
        let note = Coder::named("crc:ccitt").unwrap().notes().concat();
        assert!(
            note.contains("taken as CRC-16/KERMIT") && note.contains("CRC-16/IBM-3740"),
            "{note}"
        );
    }
}
