//! Work that is cancelled ends, and what it returns is still true.

use bitbench_analysis::{Counts, Effort, Errors, Simulation, Stop};
use bitbench_channel::Channel;
use bitbench_job::Job;

use super::{coder, study};

/// Does `work`, and cancels it as soon as it reports progress. Returns how far it had come at its end.
fn interrupt<T: Send>(work: impl FnOnce(&Job) -> T + Send) -> (T, f64) {
    let job = Job::new();
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| work(&job));
        while job.progress() == 0.0 && !worker.is_finished() {
            std::thread::yield_now();
        }
        job.cancel();
        (worker.join().unwrap(), job.progress())
    })
}

#[test]
fn a_search_for_the_distance_keeps_its_bounds() {
    // Koopman's tables give 6, which takes a search through 360 million sums to show.
    let study = study("crc:CRC-32C", 4000);
    let (bounds, progress) = interrupt(|job| study.distance_with(Effort::FULL, job));
    assert!(progress < 1.0 && bounds.exact().is_none() && bounds.allow(6), "{bounds}");
}

#[test]
fn a_sample_keeps_what_was_drawn_and_half_of_a_count_is_dropped() {
    let study = study("convolutional", 64);
    let outcomes =
        |weight, job: &Job| study.outcomes_with(Errors::Weight(weight), Effort::FULL, job);
    let (sample, progress) = interrupt(|job| outcomes(9, job).unwrap().unwrap());
    assert!(progress < 1.0 && !sample.exact && sample.patterns < 200_000u32.into());
    assert_eq!(interrupt(|job| outcomes(3, job)).0, Ok(None));
}

#[test]
fn a_cancelled_job_proves_nothing_and_spoils_no_later_answer() {
    let job = Job::new();
    job.cancel();
    let study = study("hamming:block=4+hamming", 4);
    assert_eq!(study.weights_with(Effort::FULL, &job), None);
    assert_eq!(study.fool_with(Effort::FULL, &job), None);
    assert_eq!(study.protection(Effort::FULL, &job), study.claimed_protection());
    assert!(study.weights(Effort::FULL).is_some() && study.fool(Effort::FULL).is_some());
}

#[test]
fn a_simulation_goes_on_from_where_it_was_cancelled() {
    let simulation = Simulation::new(coder("hamming"), 11, 7).unwrap();
    let channel = Channel::named("gilbert").unwrap();
    let endless = Stop { frames: 1 << 40, errors: u64::MAX };
    let job = Job::new();
    let part = simulation.run_with(&channel, Counts::default(), endless, &job, |_| job.cancel());
    let part = part.unwrap();
    assert!(part.frames > 0);

    let stop = Stop { frames: part.frames + 5000, ..endless };
    let from = |counts| simulation.run(&channel, counts, stop, |_| true).unwrap();
    assert_eq!(from(part), from(Counts::default()));
}

#[test]
fn a_simulation_that_goes_on_after_a_short_chunk_sends_new_frames() {
    let simulation = Simulation::new(coder("uncoded"), 1000, 7).unwrap();
    let channel = Channel::named("bsc:p=0.3").unwrap();
    let mut counts = Counts::default();
    let mut errors = Vec::new();
    for frames in 1..=6 {
        let before = counts.bit_errors;
        counts =
            simulation.run(&channel, counts, Stop { frames, errors: u64::MAX }, |_| true).unwrap();
        errors.push(counts.bit_errors - before);
    }
    errors.dedup();
    assert!(errors.len() > 4, "the frames had {errors:?} errors");
}
