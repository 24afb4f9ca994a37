//! The design search: a seeded genetic algorithm with several objectives.
//!
//! Every design that has been tried is kept. Each generation breeds new ones from those that no
//! other beats in mean revisit, worst gap, number of satellites and the requirement's figure. A
//! generation depends only on the seed and on the results before it, so any number of workers
//! gives the same answer.

use std::collections::BTreeSet;

use rand::Rng;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{
    constellation::{Slot, check_altitude, check_inclination},
    figures::{Figure, Scope},
    path::Member,
    report::Summary,
    scenario::Requirement,
};
use crate::{
    astro::{earth::RADIUS, secular::MeanElements},
    format::{
        error::{Checked, Key},
        number::rounded,
    },
    numeric::Noise,
};

const MAX_SATELLITES: f64 = 2000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Search {
    pub inclination_deg: Bounds,
    pub altitude_km: Bounds,
    pub satellites: Bounds,
    /// A design never has more planes than satellites.
    pub planes: Bounds,
    /// From one plane to the next, in node and in phase.
    pub raan_step_deg: Bounds,
    pub phase_step_deg: Bounds,
    /// Whose worst gap counts: the area's, or the longest at any point of the grid.
    pub worst_gap: Scope,
    pub population: u32,
    pub generations: u32,
    #[serde(default)]
    pub seed: u32,
}

/// Values a step apart. With `to` equal to `from`, the value is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Bounds {
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

impl Bounds {
    fn count(self) -> u32 {
        1 + ((self.to - self.from) / self.step + 1e-9) as u32
    }
}

/// The index of each variable's value.
pub type Genes = [u32; 6];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design {
    pub inclination_deg: f64,
    pub altitude_km: f64,
    pub satellites: u32,
    pub planes: u32,
    pub raan_step_deg: f64,
    pub phase_step_deg: f64,
}

impl Design {
    /// Satellites are dealt to the planes in turn, and spread evenly in each.
    pub fn slots(&self) -> Vec<Slot> {
        let slot = |index: u32| {
            let (plane, seat) = (index % self.planes, index / self.planes);
            let phase = f64::from(plane) * self.phase_step_deg
                + 360.0 * f64::from(seat) / f64::from((self.satellites - plane).div_ceil(self.planes));
            Slot {
                raan_deg: rounded((f64::from(plane) * self.raan_step_deg) % 360.0, 12),
                phase_deg: rounded(phase % 360.0, 12),
            }
        };
        (0..self.satellites).map(slot).collect()
    }

    pub fn members(&self) -> Vec<Member> {
        let orbit = MeanElements {
            semi_major_axis: RADIUS + 1e3 * self.altitude_km,
            inclination: self.inclination_deg.to_radians(),
            ..MeanElements::default()
        };
        self.slots()
            .iter()
            .map(|slot| {
                Member::Designed(MeanElements {
                    raan: slot.raan_deg.to_radians(),
                    arg_latitude: slot.phase_deg.to_radians(),
                    ..orbit
                })
            })
            .collect()
    }
}

/// A design that has been tried.
#[derive(Clone, Debug, Serialize)]
pub struct Candidate {
    #[serde(flatten)]
    pub design: Design,
    /// Unbroken cover counts as 0, and null is no revisit at all.
    pub mean_revisit_s: Option<f64>,
    pub worst_gap_s: Option<f64>,
    pub never_revisited: usize,
    pub meets_requirement: Option<bool>,
    #[serde(skip)]
    genes: Genes,
    /// The mean, the worst gap, the satellites and the requirement's figure; less is better.
    #[serde(skip)]
    costs: [f64; 4],
}

#[derive(Debug, Serialize)]
pub struct SearchReport {
    pub designs_tried: usize,
    /// The designs that no other beats in mean, worst gap and satellites, by rising mean.
    pub front: Vec<Candidate>,
    /// Of the designs tried that meet the requirement, the best with the fewest satellites.
    pub fewest: Option<Candidate>,
    #[serde(skip)]
    pub tried: Vec<Candidate>,
}

/// Those that none beats in the first `objectives` costs, among those that miss the fewest points.
fn unbeaten(all: &[Candidate], objectives: usize) -> Vec<&Candidate> {
    let least_missed = all.iter().map(|candidate| candidate.never_revisited).min();
    let mut sorted: Vec<&Candidate> =
        all.iter().filter(|candidate| Some(candidate.never_revisited) == least_missed).collect();
    sorted
        .sort_by(|a, b| a.costs.partial_cmp(&b.costs).unwrap_or(std::cmp::Ordering::Equal).then(a.genes.cmp(&b.genes)));
    let mut front: Vec<&Candidate> = Vec::new();
    for candidate in sorted {
        let beaten = front.iter().any(|better| (0..objectives).all(|cost| better.costs[cost] <= candidate.costs[cost]));
        front.extend((!beaten).then_some(candidate));
    }
    front
}

impl Search {
    fn bounds(&self) -> [Bounds; 6] {
        [self.inclination_deg, self.altitude_km, self.satellites, self.planes, self.raan_step_deg, self.phase_step_deg]
    }

    pub fn check(&self, key: &Key) -> Checked {
        type Check = fn(&Key, f64) -> Checked;
        let count: Check = |key, value| {
            key.between(value, 1.0, MAX_SATELLITES)
                .and_then(|()| key.require(value.fract() == 0.0, value, "a whole number"))
        };
        let angle: Check = |key, value| key.between(value, 0.0, 360.0);
        let checks: [(&str, Check); 6] = [
            ("inclination_deg", check_inclination),
            ("altitude_km", check_altitude),
            ("satellites", count),
            ("planes", count),
            ("raan_step_deg", angle),
            ("phase_step_deg", angle),
        ];
        for ((name, check), Bounds { from, to, step }) in checks.into_iter().zip(self.bounds()) {
            check(&key.at(name).at("from"), from)?;
            check(&key.at(name).at("to"), to)?;
            key.at(name).at("to").require(to >= from, to, format_args!("at least from ({from})"))?;
            key.at(name).at("step").between(step, 0.001, 1e5)?;
            key.at(name).at("step").require(name.contains('_') || step.fract() == 0.0, step, "a whole number")?;
        }
        key.at("population").between(self.population, 2.0, 500.0)?;
        key.at("generations").between(self.generations, 1.0, (20_000 / self.population).min(500).into())
    }

    /// The most designs that will be tried.
    pub fn budget(&self) -> usize {
        self.bounds()
            .iter()
            .map(|bounds| f64::from(bounds.count()))
            .product::<f64>()
            .min((self.population * self.generations).into()) as usize
    }

    pub fn design(&self, genes: Genes) -> Design {
        let bounds = self.bounds();
        let [inclination_deg, altitude_km, satellites, planes, raan_step_deg, phase_step_deg] =
            std::array::from_fn(|i| rounded(bounds[i].from + f64::from(genes[i]) * bounds[i].step, 12));
        Design {
            inclination_deg,
            altitude_km,
            satellites: satellites as u32,
            planes: planes.min(satellites) as u32,
            raan_step_deg,
            phase_step_deg,
        }
    }

    pub fn candidate(&self, genes: Genes, summary: &Summary, requirement: Option<Requirement>) -> Candidate {
        let (design, grid) = (self.design(genes), &summary.grid);
        let worst = summary.worst_gap(self.worst_gap);
        let (mean, asked) = (
            grid.figures.score(Figure::MeanRevisit),
            requirement.map_or(Some(0.0), |asked| summary.ranked(asked.figure, asked.scope)),
        );
        // To a hundredth of a second, so that no platform's last digit steers the search.
        let costs = [mean, worst, Some(design.satellites.into()), asked]
            .map(|cost| cost.map_or(f64::MAX, |cost| (100.0 * cost).round()));
        Candidate {
            design,
            mean_revisit_s: mean,
            worst_gap_s: worst,
            never_revisited: grid.census.never_revisited,
            meets_requirement: summary.meets_requirement,
            genes,
            costs,
        }
    }

    /// The next generation, none of which has been tried; empty when the search is over.
    pub fn breed(&self, tried: &[Candidate]) -> Vec<Genes> {
        let (counts, parents, mut noise) =
            (self.bounds().map(Bounds::count), unbeaten(tried, 4), Noise::new(self.seed, tried.len() as u32));
        let wanted = (self.population as usize).min(self.budget().saturating_sub(tried.len()));
        let (mut seen, mut children) = (BTreeSet::new(), Vec::new());
        seen.extend(tried.iter().map(|candidate| candidate.genes));
        let free = counts.iter().filter(|&&count| count > 1).count().max(1) as f64;
        for attempt in 0..200 * wanted {
            let [mother, father] = [(); 2].map(|()| {
                parents.get(noise.0.random_range(0..parents.len().max(1) as u32) as usize).map(|parent| parent.genes)
            });
            // Some are drawn afresh, and all are once breeding gives only designs already tried.
            let stranger = attempt > 20 * wanted || noise.0.random_bool(0.15);
            let (spread, crossed) = (0.3 * 0.02_f64.powf(noise.0.random()), noise.0.random_bool(0.4));
            let gene = |i: usize| match mother.zip(father).filter(|_| !stranger) {
                None => noise.0.random_range(0..counts[i]),
                Some((mother, father)) => {
                    let inherited = f64::from(if crossed && noise.0.random() { father[i] } else { mother[i] });
                    let shift = if noise.0.random_bool((1.5 / free).min(0.9)) {
                        noise.normal() * (spread * f64::from(counts[i])).max(0.8)
                    } else {
                        0.0
                    };
                    ((inherited + shift).round() as u32).min(counts[i] - 1)
                }
            };
            let child: Genes = std::array::from_fn(gene);
            children.extend((children.len() < wanted && seen.insert(child)).then_some(child));
            if children.len() == wanted {
                break;
            }
        }
        // Chance would be slow to find the last few designs of a small space.
        let nth = |mut index: u32| {
            counts.map(|count| {
                let gene = index % count;
                index /= count;
                gene
            })
        };
        let untried = (0..self.budget() as u32).map(nth).filter(|genes| !seen.contains(genes));
        children.extend(untried.take(wanted - children.len()));
        children
    }
}

impl SearchReport {
    pub fn new(tried: Vec<Candidate>) -> Self {
        let meeting = tried.iter().filter(|candidate| candidate.meets_requirement == Some(true));
        let fewest = meeting
            .min_by(|a, b| a.design.satellites.cmp(&b.design.satellites).then(a.costs[3].total_cmp(&b.costs[3])))
            .cloned();
        Self { designs_tried: tried.len(), front: unbeaten(&tried, 3).into_iter().cloned().collect(), fewest, tried }
    }
}
