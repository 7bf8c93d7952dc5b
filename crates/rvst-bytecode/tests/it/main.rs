//! Chosen and random programs do the same once they are shortened.

mod cases;
mod compare;
mod programs;

use compare::{compile, load, same_log};

#[test]
fn random_programs_log_the_same() {
    let seeds = std::env::var("RVST_SEEDS").map_or(1500, |count| count.parse().unwrap());
    let mut logged = 0;
    for seed in 0..seeds {
        let mut random = fastrand::Rng::with_seed(seed);
        logged += same_log(&programs::program(&mut |count| random.usize(..count))).len();
    }
    assert!(logged as u64 > seeds * 10, "the programs did too little to show anything");
}
