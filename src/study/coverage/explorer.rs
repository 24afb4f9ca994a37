//! The design search's rounds: the Walker patterns from the fewest satellites up, then a seeded genetic algorithm.
//!
//! Every design that has been tried is kept. Each generation breeds new ones from the Pareto front in
//! mean revisit, maximum gap, number of satellites and the requirement's figure of merit. A round
//! depends only on the seed and on the results before it, so any number of workers gives the same answer.

use std::{array::from_fn, collections::HashSet};

use super::{
    design::{self, Candidate, Design, Trial, Tried},
    design_space::{Bounds, DIGITS, MAX_DESIGNS, Search},
    genetic::{Breeder, Genes},
    scenario::Scenario,
};
use crate::{
    astro::{secular::MeanElements, time::Instant},
    format::{
        error::{Checked, Key},
        number::{decimals, grouped, rounded},
        walker::Shell,
    },
    model::{
        constellation::{DesignedShell, Slot},
        shape::Shape,
    },
    numeric::Noise,
    study::access::path::Member,
};

/// An altitude or an inclination that is derived from the orbit's [`Shape`] is shown to this many decimals.
const DERIVED_DECIMALS: i32 = 2;

/// A checked design search.
pub struct Explorer {
    /// The scenario's search, with a single value for each variable that is kept or that `shape` determines.
    pub space: Search,
    /// The orbit settings that every design inherits from the starting constellation.
    pub shape: Shape,
    /// The genes of the design that is nearest the starting constellation.
    own: Option<Genes>,
    tries_patterns: bool,
    start: Instant,
}

/// A shell's values of the search's variables, in the order of their genes.
fn variables_of(shell: &DesignedShell) -> [f64; 6] {
    let first = shell.slots[0];
    let planes: HashSet<u64> = shell.slots.iter().map(|slot| slot.raan_deg.to_bits()).collect();
    let next = shell.slots.iter().find(|slot| slot.raan_deg != first.raan_deg).unwrap_or(&first);

    let raan_step_deg = (next.raan_deg - first.raan_deg).rem_euclid(360.0);
    let phase_step_deg = (next.phase_deg - first.phase_deg).rem_euclid(360.0);
    [
        shell.inclination_deg,
        shell.altitude_km,
        shell.slots.len() as f64,
        planes.len() as f64,
        raan_step_deg,
        phase_step_deg,
    ]
}

impl Explorer {
    /// Prepares the design search. The values of `search` and the scenario's constellations must already be checked.
    pub fn new(key: &Key, search: &Search, scenario: &Scenario, start: Instant) -> Checked<Self> {
        let mut origin = None;
        if let Some(index) = search.constellation {
            let constellation = &scenario.constellations[index as usize];
            constellation.check_movable(&key.at("constellation"))?;
            origin = constellation.shells().into_iter().next();
        }
        let shape = origin.as_ref().map_or_else(Shape::default, |shell| shell.shape);

        let mut space = search.clone();
        if let Some(shell) = &origin {
            if search.keep_altitude {
                space.altitude_km = Bounds::fixed(shell.altitude_km, search.altitude_km.step);
            }
            if search.keep_inclination {
                space.inclination_deg = Bounds::fixed(shell.inclination_deg, search.inclination_deg.step);
            }
        }
        for (is_set, bounds) in [
            (shape.local_time_h.is_some(), &mut space.inclination_deg),
            (shape.repeat.is_some(), &mut space.altitude_km),
            (shape.local_time_spread_h.is_some(), &mut space.raan_step_deg),
        ] {
            if is_set {
                *bounds = Bounds::fixed(bounds.from, bounds.step);
            }
        }

        let tries_patterns = search.walker_patterns && scenario.requirements().leading().is_some();
        let mut explorer = Self { space, shape, own: None, tries_patterns, start };
        explorer.own = origin.map(|shell| explorer.nearest_genes(variables_of(&shell)));
        explorer.check(key)?;
        Ok(explorer)
    }

    fn check(&self, key: &Key) -> Checked {
        let Search { altitude_km, inclination_deg, satellites, .. } = self.space;
        for (end, altitude) in [("from", altitude_km.from), ("to", altitude_km.to)] {
            for inclination in [inclination_deg.from, inclination_deg.to] {
                let orbit = self.shape.orbit(&Key::ROOT, altitude, inclination, self.start);
                orbit.map_err(|error| {
                    key.at("altitude_km").at(end).fault(format!("does not suit the constellation, whose {error}"))
                })?;
            }
        }

        let allowed = format_args!("low enough to give at most {} Walker patterns", grouped(MAX_DESIGNS as usize));
        key.at("satellites.to").require(self.pattern_count() <= MAX_DESIGNS as usize, satellites.to, allowed)
    }

    /// The number of Walker patterns that may be tried, counted to just past the limit.
    fn pattern_count(&self) -> usize {
        let patterns = self.space.satellites.values().flat_map(|count| self.patterns(count as u32));
        patterns.take(MAX_DESIGNS as usize + 1).count()
    }

    /// The most designs that will be tried.
    pub fn max_runs(&self) -> usize {
        self.pattern_count() + self.space.budget()
    }

    fn nearest_genes(&self, values: [f64; 6]) -> Genes {
        let bounds = self.space.bounds();
        from_fn(|variable| bounds[variable].nearest(values[variable]))
    }

    /// Returns the first plane's orbit, with `shape` applied. The ranges' ends are checked, so every design has one.
    fn orbit(&self, altitude_km: f64, inclination_deg: f64) -> MeanElements {
        let Search { altitude_km: altitudes, inclination_deg: inclinations, .. } = self.space;
        let orbit = |km: f64, degrees: f64| self.shape.orbit(&Key::ROOT, km, degrees, self.start);
        orbit(altitude_km, inclination_deg).or_else(|_| orbit(altitudes.from, inclinations.from)).unwrap_or_default()
    }

    /// Returns the design with these genes. Values that `shape` determines replace those of the genes.
    pub fn design(&self, genes: Genes) -> Design {
        let bounds = self.space.bounds();
        let [inclination_deg, altitude_km, satellites, planes, raan_step_deg, phase_step_deg] =
            from_fn(|variable| bounds[variable].value(genes[variable]));
        let planes = planes.min(satellites) as u32;

        let orbit = self.orbit(altitude_km, inclination_deg);
        let derived =
            |is_set: bool, given: f64, value: f64| if is_set { decimals(value, DERIVED_DECIMALS) } else { given };
        Design {
            inclination_deg: derived(
                self.shape.local_time_h.is_some(),
                inclination_deg,
                orbit.inclination.to_degrees(),
            ),
            altitude_km: derived(self.shape.repeat.is_some(), altitude_km, orbit.altitude_km()),
            satellites: satellites as u32,
            planes,
            raan_step_deg: self.shape.raan_step_deg(planes).map_or(raan_step_deg, |step| rounded(step, DIGITS)),
            phase_step_deg,
        }
    }

    pub fn members(&self, design: &Design) -> Vec<Member> {
        let orbit = self.orbit(design.altitude_km, design.inclination_deg);
        let elements = |slot: Slot| MeanElements {
            raan: orbit.raan + slot.raan_deg.to_radians(),
            arg_latitude: slot.phase_deg.to_radians(),
            ..orbit
        };
        design.slots().into_iter().map(elements).map(Member::Designed).collect()
    }

    /// Returns the design whose altitude and inclination all the Walker patterns have.
    pub fn pattern_orbit(&self) -> Design {
        self.design(self.own.unwrap_or_default())
    }

    /// Whether the search tries every Walker pattern of every size from one satellite to just under `satellites`.
    pub fn tries_every_pattern_below(&self, satellites: u32) -> bool {
        // A fleet of n has a pattern in n planes, so each count must be among both the sizes and the planes.
        let has = |bounds: Bounds, count: u32| bounds.values().any(|value| value == f64::from(count));
        self.tries_patterns
            && (1..satellites).all(|count| has(self.space.satellites, count) && has(self.space.planes, count))
    }

    /// Returns every Walker Delta and Star pattern with this many satellites whose number of planes is in range. The
    /// list is empty if the search tries no patterns.
    fn patterns(&self, satellites: u32) -> Vec<Shell> {
        let mut shells = Vec::new();
        if !self.tries_patterns {
            return shells;
        }

        let Design { altitude_km, inclination_deg, .. } = self.pattern_orbit();
        let plane_counts = self.space.planes.values().map(|planes| planes as u32);
        for planes in plane_counts.filter(|&planes| satellites.is_multiple_of(planes)) {
            // A Star differs from a Delta only in how it spreads its planes.
            let has_star = planes > 1 && self.shape.local_time_spread_h.is_none();
            for star in [false, true].into_iter().filter(|&star| has_star || !star) {
                let shell = |phasing| Shell {
                    star,
                    altitude_km,
                    inclination_deg,
                    satellites,
                    planes,
                    phasing,
                    first_phase_deg: 0.0,
                };
                shells.extend((0..planes).map(shell));
            }
        }
        shells
    }

    fn pattern_trial(&self, shell: Shell) -> Trial {
        let Shell { altitude_km, inclination_deg, satellites, planes, .. } = shell;
        let raan_step_deg = rounded(self.shape.raan_step_deg(planes).unwrap_or(shell.raan_step_deg()) % 360.0, DIGITS);
        let phase_step_deg = rounded(shell.lead_deg(), DIGITS);

        let variables = [inclination_deg, altitude_km, satellites.into(), planes.into(), raan_step_deg, phase_step_deg];
        Trial {
            design: Design { inclination_deg, altitude_km, satellites, planes, raan_step_deg, phase_step_deg },
            genes: self.nearest_genes(variables),
            walker_code: Some(shell.to_string()),
            early: None,
        }
    }

    /// The patterns of the next number of satellites that has any, unless a pattern has met the requirement.
    fn next_patterns(&self, tried: &[Candidate]) -> Option<Vec<Trial>> {
        let patterns = || tried.iter().filter(|candidate| candidate.walker_code.is_some());
        if patterns().any(|candidate| candidate.meets_requirement == Some(true)) {
            return None;
        }

        let last_count = patterns().map(|candidate| candidate.design.satellites).max().unwrap_or(0);
        let counts = self.space.satellites.values().map(|count| count as u32).filter(|&count| count > last_count);
        let shells = counts.map(|count| self.patterns(count)).find(|shells| !shells.is_empty())?;
        Some(shells.into_iter().map(|shell| self.pattern_trial(shell)).collect())
    }

    /// Breeds the next generation, with no design that was bred before. The first generation includes the design that
    /// the search starts from.
    fn breed(&self, Tried { finished, dropped }: &Tried) -> Vec<Genes> {
        let bred = finished.iter().filter(|candidate| candidate.walker_code.is_none());
        let mut known: HashSet<Genes> = bred.map(|candidate| candidate.genes).chain(dropped.iter().copied()).collect();
        let breeder = Breeder {
            value_counts: self.space.bounds().map(Bounds::count),
            parents: design::parents(finished).iter().map(|parent| parent.genes).collect(),
            noise: Noise::new(self.space.seed, (finished.len() + dropped.len()) as u32),
        };
        let wanted = (self.space.population as usize).min(self.space.budget().saturating_sub(known.len()));

        let mut generation: Vec<Genes> = self.own.filter(|_| known.is_empty()).into_iter().collect();
        known.extend(&generation);
        generation.extend(breeder.generation(wanted - generation.len(), known, self.space.budget()));
        generation
    }

    /// Returns the designs to try next. The list is empty when the search is over.
    pub fn next_round(&self, tried: &Tried) -> Vec<Trial> {
        let bred = |genes: Genes| Trial { design: self.design(genes), genes, walker_code: None, early: None };
        self.next_patterns(&tried.finished).unwrap_or_else(|| self.breed(tried).into_iter().map(bred).collect())
    }
}
