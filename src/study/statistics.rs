//! The mean, the median and a confidence interval of a sample of counts.

const RESAMPLES: usize = 2000;

pub struct Summary {
    pub mean: f64,
    pub median: f64,
    /// The 95% confidence interval of the mean. `None` for a sample of one.
    pub interval: Option<[f64; 2]>,
}

impl Summary {
    /// None for an empty sample. The interval is a percentile bootstrap, as the counts are far from normal.
    pub fn of(counts: impl Iterator<Item = usize>) -> Option<Summary> {
        let mut sample = Vec::from_iter(counts.map(|count| count as f64));
        sample.sort_by(f64::total_cmp);
        let (size, mut random) = (sample.len(), fastrand::Rng::with_seed(0));
        let median = (sample.get(size / 2)? + sample[(size - 1) / 2]) / 2.0;
        let resampled = |_| (0..size).map(|_| sample[random.usize(..size)]).sum::<f64>() / size as f64;
        let mut means = Vec::from_iter((0..RESAMPLES).map(resampled));
        means.sort_by(f64::total_cmp);
        let interval = (size > 1).then(|| [means[RESAMPLES / 40], means[RESAMPLES - 1 - RESAMPLES / 40]]);
        Some(Summary { mean: sample.iter().sum::<f64>() / size as f64, median, interval })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_holds_the_true_mean_about_as_often_as_it_says() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut holds = |_: &usize| {
            let [low, high] = Summary::of((0..40).map(|_| random.usize(..=10))).unwrap().interval.unwrap();
            (low..=high).contains(&5.0)
        };
        let count = (0..100).filter(&mut holds).count();
        assert!((88..100).contains(&count), "{count}");
        let summary = Summary::of([7, 1, 2, 30].into_iter()).unwrap();
        assert_eq!((summary.mean, summary.median), (10.0, 4.5));
    }
}
