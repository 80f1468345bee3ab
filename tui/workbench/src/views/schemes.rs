//! Choosing a scheme: the searchable list, and what opens when one is chosen.

use bitbench_bits::sorting;
use bitbench_catalog::{Descriptor, Family, NamedChain, Preset, Spec, meanings};
use bitbench_link::Setup;
use bitbench_report::Page;
use bitbench_report::schemes::{self, Described};
use bitbench_session::{Action, Options, Screen, State};

use super::code::fit;
use super::tab_of;
use crate::demos;
use crate::dialogs::{Item, Pager, Picker};
use crate::effect::Effect;
use crate::search::{self, Match, Query};

const NOTE: &str = "Type a name, a size or a use: hamming(11,7), x^4+x+1, ethernet.";

/// Something that can be chosen, by the name that opens it.
struct Candidate {
    rating: Match,
    group: String,
    name: String,
    detail: String,
}

/// The schemes that match, and once anything is typed, their presets and chains. Any full name can
/// be typed.
fn candidates(typed: &str) -> Vec<Candidate> {
    let query = Query::new(typed);
    let mut found = Vec::new();
    // Only the host can read a file that is named, so nothing is known of such a scheme yet.
    if typed.contains('@') {
        found.push(as_typed(typed));
    }
    found.extend(schemes::all().filter_map(|scheme| scheme_matching(&query, scheme)));
    if query.is_empty() {
        return found;
    }
    for scheme in schemes::all() {
        let within = query.after(&format!("{}:", scheme.name));
        for preset in (scheme.presets)() {
            found.extend(preset_matching(within.as_ref().unwrap_or(&query), scheme, &preset));
        }
        found.extend(scheme.chains.iter().filter_map(|chain| chain_matching(&query, chain)));
    }
    add_meanings(typed, &mut found);
    found
}

/// Adds what the command line takes `typed` for, which comes first, and what else it may mean.
fn add_meanings(typed: &str, found: &mut Vec<Candidate>) {
    let is_accepted = Described::chain(typed).is_ok();
    for (index, name) in meanings(typed).into_iter().enumerate() {
        let listed = found.iter().position(|candidate| candidate.name == name);
        let is_meant = is_accepted && index == 0;
        match listed {
            Some(place) if is_meant => {
                let candidate = found.remove(place);
                found.insert(0, Candidate { rating: Match::Name, ..candidate });
            }
            Some(_) => {}
            None if is_meant => found.insert(0, meaning(name, Match::Name, "Read as")),
            None => found.push(meaning(name, Match::Near, "Did you mean")),
        }
    }
    // Settings that are refused stay on offer, so that the user can learn why.
    if !is_accepted && typed.contains('=') && !typed.contains('@') {
        found.insert(0, as_typed(typed));
    }
}

fn meaning(name: String, rating: Match, group: &str) -> Candidate {
    let detail = descriptor_of(&name).map_or("", |scheme| scheme.summary).into();
    Candidate { rating, group: group.into(), name, detail }
}

/// The descriptor of the first stage of the scheme with this tidy `name`.
fn descriptor_of(name: &str) -> Option<&'static Descriptor> {
    let spec = Spec::chain(name).ok()?.into_iter().next()?;
    schemes::all().find(|scheme| scheme.name == spec.name)
}

fn as_typed(typed: &str) -> Candidate {
    let name = typed.trim().into();
    Candidate { rating: Match::Name, group: "As typed".into(), name, detail: String::new() }
}

fn scheme_matching(query: &Query, scheme: &Descriptor) -> Option<Candidate> {
    let names = [scheme.name].into_iter().chain(scheme.aliases.iter().copied());
    let uses = scheme.uses.join(", ");
    let rating = query.rate(names, &format!("{} {uses}", scheme.summary))?;
    // What made it match is what the user must see.
    let is_by_use = rating == Match::Description && query.rate([], &uses).is_some();
    let detail = if is_by_use { format!("Used in {uses}") } else { scheme.summary.into() };
    Some(Candidate { rating, group: scheme.family.to_string(), name: scheme.name.into(), detail })
}

fn preset_matching(query: &Query, scheme: &Descriptor, preset: &Preset) -> Option<Candidate> {
    let description = [&preset.uses[..], std::slice::from_ref(&preset.summary)].concat().join(", ");
    let names = [&preset.name].into_iter().chain(&preset.aliases).map(String::as_str);
    let by_name = query.rate(names, &description);
    // A nickname is shared, so it ranks below the preset that has the same as a name.
    let by_nickname = query.rate(preset.nicknames.iter().map(String::as_str), "");
    let by_nickname = by_nickname.map(|rating| rating.max(Match::Nickname));
    let rating = [by_name, by_nickname].into_iter().flatten().min()?;

    let other_names = if preset.uses.is_empty() { &preset.aliases[..] } else { &[] };
    let detail = [other_names, &[description]].concat().join(", ");
    let name = format!("{}:{}", scheme.name, preset.name);
    Some(Candidate { rating, group: "Presets".into(), name, detail })
}

fn chain_matching(query: &Query, chain: &NamedChain) -> Option<Candidate> {
    let rating = query.rate([chain.name, &chain.name.replace('-', " ")], chain.summary)?;
    let name = chain.scheme.into();
    Some(Candidate { rating, group: "Chains".into(), name, detail: chain.summary.into() })
}

impl Candidate {
    fn rated(self, choose: impl Fn(&str) -> Effect + Clone + 'static) -> (Match, Item) {
        let Self { rating, group, name, detail } = self;
        let label = name.clone();
        let pick = move || {
            let name = name.clone();
            let choose = choose.clone();
            Effect::with_files(move |files| Ok(choose(&files.expand_files(&name)?)))
        };
        (rating, Item::new(group, label, detail, pick))
    }
}

/// The items for `candidates` and `others`. If there are none, the registry is to say why.
fn items(
    typed: &str,
    mut candidates: Vec<Candidate>,
    others: Vec<(Match, Item)>,
    choose: &(impl Fn(&str) -> Effect + Clone + 'static),
) -> Vec<Item> {
    if candidates.is_empty() && others.is_empty() {
        candidates.push(as_typed(typed));
    }
    let rated = candidates.into_iter().map(|candidate| candidate.rated(choose.clone()));
    search::best_first(rated.chain(others).collect())
}

/// The list of schemes by purpose, which hands the name that is picked to `choose`.
pub(super) fn picker(
    title: &'static str,
    choose: impl Fn(&str) -> Effect + Clone + 'static,
) -> Effect {
    let source = move |typed: &str| items(typed, candidates(typed), Vec::new(), &choose);
    Effect::open(Picker::new(title, source).with_note(NOTE))
}

/// The picker that opens a code in the Code view and a protocol in the Link view, or plays a demo.
pub(super) fn pick() -> Effect {
    Effect::with_state(|state| {
        let screen = state.screen();
        let source = move |typed: &str| everything(typed, screen);
        let picker = Picker::new("Schemes", source).with_note(NOTE);
        Effect::open(picker.pointing_at(in_use(state).unwrap_or_default()))
    })
}

/// The name of the code or the protocol that is shown.
fn in_use(state: &State) -> Option<&'static str> {
    if tab_of(state.screen()) == tab_of(Screen::Link) {
        return Some(state.lab().ok()?.setup.protocol_args().descriptor().name);
    }
    Some(state.bench().ok()?.word.coder.stages()[0].args.descriptor().name)
}

fn everything(typed: &str, screen: Screen) -> Vec<Item> {
    let query = Query::new(typed);
    if !query.is_empty() {
        let mut demos = demos::find(&query, |_| "Demos");
        // This is a search for a scheme, so a demo comes first only by its whole name.
        for (rating, _) in demos.iter_mut().filter(|(rating, _)| *rating != Match::Name) {
            *rating = Match::Near;
        }
        return items(typed, candidates(typed), demos, &open_later);
    }
    let mut all = candidates(typed);
    if tab_of(screen) == tab_of(Screen::Link) {
        let protocols = Family::Retransmit.to_string();
        sorting::sort_by_key(&mut all, |candidate| candidate.group != protocols);
    }
    items(typed, all, Vec::new(), &open_later)
}

fn open_later(name: &str) -> Effect {
    let name = name.to_owned();
    Effect::with_state(move |state| open(state, &name))
}

/// Opens a protocol on the present link, and a code on the user's own data or else on its example.
pub(super) fn open(state: &State, name: &str) -> Effect {
    let protocol = descriptor_of(name).filter(|scheme| scheme.family == Family::Retransmit);
    let Some(scheme) = protocol else { return fit::pick(state, name) };
    let protocol = match scheme.examples.first() {
        Some(example) if scheme.name == name => example.scheme,
        _ => name,
    };
    let options = match state.lab() {
        Ok(lab) => lab.setup.options().spec().settings.clone(),
        Err(_) => Vec::new(),
    };
    let link = |options| Action::Link { protocol: protocol.into(), options: Options(options) };
    if Setup::new(protocol, options.clone()).is_ok() {
        return link(options).into();
    }
    let notice =
        "The options of the link did not suit this protocol, and are reset. Press u to undo.";
    Effect::from(link(Vec::new())).then(Effect::say(notice))
}

/// The page of `bitbench describe`, under any `notes` on the present word.
pub(super) fn about(name: &str, notes: &[String]) -> Effect {
    match Described::chain(name) {
        Ok(stages) => {
            let mut pages = Vec::new();
            if !notes.is_empty() {
                pages.push(Page::default().notes(notes.to_vec()).take());
            }
            pages.extend(stages.iter().map(Described::page));
            Effect::open(Pager::new("About", pages.into_iter().collect()))
        }
        Err(error) => Effect::Fail(error.into()),
    }
}
