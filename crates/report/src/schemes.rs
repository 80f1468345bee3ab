//! What a scheme says about itself, as a page.

use bitbench_bits::sorting;
use bitbench_bits::text::list;
use bitbench_registry::{
    Args, Coder, Descriptor, Error, Fact, Family, NamedChain, Param, Preset, Spec, codes, protocol,
    recognise,
};

use crate::Page;

/// Up to this many presets get a line each.
const MAX_LISTED: usize = 8;

/// Every code and then every protocol, grouped by purpose and in the order of teaching.
pub fn all() -> impl Iterator<Item = &'static Descriptor> {
    let codes = codes().iter().map(|entry| entry.descriptor());
    let protocols = protocol::all().iter().map(|entry| entry.descriptor());
    let mut all: Vec<_> = codes.chain(protocols).collect();
    sorting::sort_by_key(&mut all, |scheme| (scheme.family, scheme.rank));
    all.into_iter()
}

/// A scheme or a channel with the settings in force.
#[non_exhaustive]
pub struct Described {
    /// The value of each parameter.
    pub args: Args,
    /// What follows from them.
    pub facts: Vec<Fact>,
    /// What is ambiguous or unwise about them.
    pub notes: Vec<String>,
}

impl Described {
    /// Each stage of what `name` describes. A bare name is described even if it needs settings.
    pub fn chain(name: &str) -> Result<Vec<Self>, Error> {
        Spec::chain(name)?.iter().map(Self::one).collect()
    }

    fn one(spec: &Spec) -> Result<Self, Error> {
        let known: Vec<&Descriptor> = all().chain(bitbench_channel::descriptors()).collect();
        let (index, spec) = recognise(&known, "scheme or channel", spec)?;
        let descriptor = known[index];
        let args = Args::resolve(descriptor, &spec)?;
        let mut described = Self { args, facts: Vec::new(), notes: Vec::new() };
        let name = spec.to_string();
        let is_bare = spec.preset.is_none() && spec.settings.is_empty();
        match descriptor.family {
            Family::Channel => {}
            Family::Retransmit => {
                let (protocol, _) = protocol::named(&name)?;
                described.facts.push(Fact::new("sequence bits", protocol.seq_bits()));
                described.notes = protocol.warnings();
            }
            _ => match Coder::named(&name) {
                Ok(coder) => {
                    described.facts = coder.facts();
                    described.notes = coder.notes();
                }
                Err(_) if is_bare => {}
                Err(error) => return Err(error),
            },
        }
        Ok(described)
    }

    /// The label and the text of one parameter.
    fn setting(&self, param: &Param) -> (String, String) {
        let keys = [&[param.key], param.aliases].concat().join(", ");
        let mut text = format!("[{}] {}", param.kind, param.help);
        if let Some(value) = self.args.text(param.key) {
            text += &format!(" In force: {}.", Spec::brief_value(value));
        }
        (format!("  {keys}"), text)
    }

    /// The summary, the parameters, the presets, the conventions and an example.
    pub fn page(&self) -> Page {
        let descriptor = self.args.descriptor();
        let mut page = Page::default();
        page.heading(self.args.spec().brief()).prose(format!("{}.", descriptor.summary));
        if !descriptor.aliases.is_empty() {
            page.prose(format!("Also called {}.", list(descriptor.aliases)));
        }
        page.notes(self.notes.clone());
        if !self.facts.is_empty() {
            page.gap().fields(self.facts.iter().map(|fact| (fact.label, &fact.value)));
        }
        if !descriptor.params.is_empty() {
            let setting = |param| self.setting(param);
            page.heading("Parameters").fields(descriptor.params.iter().map(setting));
        }
        list_presets(&mut page, &(descriptor.presets)());
        if !descriptor.chains.is_empty() {
            let chain = |chain: &NamedChain| {
                (format!("  {}", chain.name), format!("{}: {}", chain.summary, chain.scheme))
            };
            page.heading("In standards").fields(descriptor.chains.iter().map(chain));
        }
        if !descriptor.conventions.is_empty() {
            page.heading("Conventions").bullets(descriptor.conventions);
        }
        if let Some(example) = descriptor.examples.first() {
            page.heading("Example").prose(match descriptor.family {
                Family::Channel => format!("bitbench simulate SCHEME --channel {}", example.scheme),
                Family::Retransmit => {
                    format!("bitbench arq {} --frames 6 --lose 2", example.scheme)
                }
                _ => format!(
                    "bitbench encode {} '{}'\ngives {}",
                    example.scheme, example.data, example.codeword
                ),
            });
        }
        page
    }
}

fn list_presets(page: &mut Page, presets: &[Preset]) {
    if presets.len() > MAX_LISTED {
        let names: Vec<&str> = presets.iter().map(|preset| preset.name.as_str()).collect();
        page.heading(format!("{} presets", presets.len())).prose(names.join(" "));
    } else if !presets.is_empty() {
        let field = |preset: &Preset| {
            (format!("  {}", preset.name), format!("{}: {}", preset.summary, preset.settings))
        };
        page.heading("Presets").fields(presets.iter().map(field));
    }
}
