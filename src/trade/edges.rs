//! Finds where a run of good altitudes ends, by bisection, and tries the altitudes within a run that may be notches.

/// An altitude to try, with what may fail there. All else is met on both sides of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Probe<Suspect> {
    pub altitude_km: f64,
    pub suspects: Vec<Suspect>,
}

struct Known<Suspect> {
    altitude_km: f64,
    meets: bool,
    failing: Vec<Suspect>,
}

/// The altitudes that have been judged so far, in order.
pub struct Edges<Suspect> {
    known: Vec<Known<Suspect>>,
    /// The altitudes at which a run may have a notch.
    doubts: Vec<Probe<Suspect>>,
}

impl<Suspect: Clone> Edges<Suspect> {
    /// Starts from some altitudes, each with whether it meets everything and with what fails there.
    pub fn new(samples: impl Iterator<Item = (f64, bool, Vec<Suspect>)>, doubts: Vec<Probe<Suspect>>) -> Self {
        let mut known: Vec<_> =
            samples.map(|(altitude_km, meets, failing)| Known { altitude_km, meets, failing }).collect();
        known.sort_by(|a, b| a.altitude_km.total_cmp(&b.altitude_km));
        Self { known, doubts }
    }

    /// Returns what to try next: each doubt within a run, and a whole kilometre halfway across each edge that still has one.
    pub fn next_round(&self) -> Vec<Probe<Suspect>> {
        let mut probes = Vec::new();
        for pair in self.known.windows(2) {
            let [low, high] = [&pair[0], &pair[1]];
            let is_between = |km: f64| low.altitude_km < km && km < high.altitude_km;
            if low.meets && high.meets {
                probes.extend(self.doubts.iter().filter(|doubt| is_between(doubt.altitude_km)).cloned());
            } else if low.meets || high.meets {
                let suspects = if low.meets { &high.failing } else { &low.failing };
                let halfway_km = (0.5 * (low.altitude_km + high.altitude_km)).round();
                if is_between(halfway_km) && !suspects.is_empty() {
                    probes.push(Probe { altitude_km: halfway_km, suspects: suspects.clone() });
                }
            }
        }
        probes
    }

    /// Records what fails at an altitude that was tried.
    pub fn record(&mut self, altitude_km: f64, failing: Vec<Suspect>) {
        let index = self.known.partition_point(|known| known.altitude_km < altitude_km);
        self.known.insert(index, Known { altitude_km, meets: failing.is_empty(), failing });
    }

    /// Returns the lowest and the highest altitude of each run that meets everything.
    pub fn runs(&self) -> Vec<[f64; 2]> {
        let runs = self.known.chunk_by(|a, b| a.meets == b.meets).filter(|run| run[0].meets);
        runs.map(|run| [run[0].altitude_km, run[run.len() - 1].altitude_km]).collect()
    }

    /// Returns the doubts that have failed.
    pub fn notches_km(&self) -> Vec<f64> {
        let is_doubt = |km: &f64| self.doubts.iter().any(|doubt| doubt.altitude_km == *km);
        self.known.iter().filter(|known| !known.meets).map(|known| known.altitude_km).filter(is_doubt).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_edge_and_each_notch_is_found_to_a_kilometre() {
        let failing =
            |km: f64| if !(432.4..=777.7).contains(&km) || (km - 561.0).abs() < 3.5 { vec![()] } else { Vec::new() };
        let samples = [400.0, 500.0, 600.0, 700.0, 800.0].map(|km| (km, failing(km).is_empty(), failing(km)));
        let doubts = [561.02, 720.3, 410.0].map(|altitude_km| Probe { altitude_km, suspects: vec![()] });
        let mut edges = Edges::new(samples.into_iter(), doubts.into());

        for _ in 0..10 {
            for probe in edges.next_round() {
                edges.record(probe.altitude_km, failing(probe.altitude_km));
            }
        }
        assert_eq!(edges.next_round(), []);
        assert_eq!((edges.runs(), edges.notches_km()), (vec![[433.0, 557.0], [565.0, 777.0]], vec![561.02]));
    }
}
