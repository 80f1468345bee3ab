//! How books name this scheme, and what they state of it.

use bitbench_bits::sorting;
use bitbench_registry::{Args, CodeSize, Error, Group, Labelled, Spec};

use crate::code::MAX_VARIABLES;

pub(crate) const TEXTBOOK: &[Labelled] =
    &[Labelled::new("r", "order r"), Labelled::new("m", "variables m")];

pub(crate) const GROUPS: &[Group] = &[Group::new("Decoding", &["mode"])];

/// Reads the (r,m) of RM(r,m). It cannot be an (n,k), where the first number is the larger.
pub(crate) fn order_and_variables(text: &str) -> Result<Option<Spec>, Error> {
    Ok(match CodeSize::read(text) {
        Some(CodeSize { n: r, k: m, third: None, .. }) if r <= m => {
            Some(Spec::default().with("r", r).with("m", m))
        }
        _ => None,
    })
}

/// RM(r,m) has n = 2^m, and a data bit for each of the C(m,0) + … + C(m,r) monomials.
pub(crate) fn by_size(size: CodeSize, _: &Args) -> Result<Spec, Error> {
    let m = (size.n.ilog2() as usize).clamp(1, MAX_VARIABLES);
    let mut sizes = Vec::new();
    let mut of_degree = 1;
    let mut k = 0;
    for r in 0..=m {
        k += of_degree;
        if size.n == 1 << m && size.k == k {
            return Ok(Spec::default().with("r", r).with("m", m));
        }
        sizes.push(CodeSize::new(1 << m, k));
        of_degree = of_degree * (m - r) / (r + 1);
    }
    sorting::sort_by_key(&mut sizes, |other| other.k.abs_diff(size.k));
    Err(size.refusal("Reed-Muller", &sizes[..2]))
}
