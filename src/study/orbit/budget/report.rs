//! The budget in the report: each item's Δv in the order in which it is spent, and its propellant as the mass falls.

use serde::Serialize;

use super::{
    Part,
    drift::DriftOrbit,
    purpose::Purpose,
    settings::{Budget, Disposal},
    upkeep::{DragUpkeep, MissionOrbit},
};
use crate::{
    astro::{
        geo::{self, GeoBelt},
        solar_activity::Cycle,
        time::YEAR,
    },
    model::spacecraft::MAX_AREA_TO_MASS,
    study::orbit::{
        lifetime::{setup::Setup, solve::Solution},
        scenario::Scenario,
        slot::{G0, Keeping},
        station_keeping::{
            self,
            burn::Direction,
            report::{Axis, StationKeeping},
        },
        thrust::Thrust,
    },
};

/// The perigee's height, m, of a controlled re-entry.
pub const REENTRY_PERIGEE: f64 = 50e3;
/// A graveyard orbit's perigee lies `GRAVEYARD_HEIGHT` above GEO, m, plus `GRAVEYARD_HEIGHT_PER_AREA` for each m²/kg of
/// Cr·A/m. The source is the IADC's "Space Debris Mitigation Guidelines" (2021), 5.3.1.
const GRAVEYARD_HEIGHT: f64 = 235e3;
const GRAVEYARD_HEIGHT_PER_AREA: f64 = 1000e3;
/// A graveyard outside GEO lies this far above the operational orbit, m. It is the least that ESA and EUSPA give for Galileo.
const MEO_GRAVEYARD_HEIGHT: f64 = 300e3;
/// The graveyard's height and the dry mass depend on each other, and are found in this many passes. Each pass gains
/// three digits for a usual spacecraft.
const DRY_MASS_PASSES: u32 = 6;

/// The combined results of the Δv budget's jobs.
#[derive(Debug, Default)]
pub struct Record {
    orbit: Option<MissionOrbit>,
    /// The drag make-up under each solar cycle, with the mean cycle first.
    drag: Vec<DragUpkeep>,
    disposal: Option<Solution>,
    pub keeping: station_keeping::Record,
}

impl Record {
    pub fn add(&mut self, part: Part) {
        match part {
            Part::Orbit(orbit) => self.orbit = Some(orbit),
            Part::Drag(drag) => self.drag.push(drag),
            Part::Disposal(solution) => self.disposal = Some(solution),
            Part::Keeping(later) => self.keeping.append(&later),
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Item {
    pub purpose: Purpose,
    pub delta_v_m_s: f64,
    pub propellant_kg: f64,
}

/// The Δv of a recurring item of the budget, in each year of the mission.
#[derive(Debug, Serialize)]
pub struct Yearly {
    pub purpose: Purpose,
    /// The solar cycle of a drag make-up, whose Δv is given at the initial mass. It is null for station keeping.
    pub cycle: Option<Cycle>,
    pub delta_v_m_s: Vec<f64>,
}

#[derive(Debug, Serialize)]
pub struct BudgetReport {
    pub delta_v_m_s: f64,
    pub propellant_kg: f64,
    /// Whether the propellant is less than the spacecraft's mass. If the drag make-up alone needs more than the mass
    /// that is left, its Δv is given at the initial mass.
    pub feasible: bool,
    pub items: Vec<Item>,
    pub yearly: Vec<Yearly>,
    /// The orbits in which the satellite drifts to its plane and to its place.
    pub drift_orbits: Vec<DriftOrbit>,
    /// Whether the satellite re-enters before the mission's end.
    pub reenters_early: bool,
    pub keeping: Option<MissionKeeping>,
    /// The perigee's height after the disposal. For a graveyard orbit, it is the height above GEO, or above any other
    /// operational orbit.
    pub disposal_perigee_km: Option<f64>,
    pub longest_eclipse_s: f64,
}

/// The station keeping over the whole mission. [`StationKeeping`] gives the same figures for the duration of the
/// numerical propagation.
#[derive(Debug, Serialize)]
pub struct MissionKeeping {
    pub east_west: Axis,
    pub north_south: Axis,
    pub unsolved_cycles: usize,
    pub advice: Option<String>,
}

/// The spacecraft's mass and the budget's items so far, as the propellant is spent.
#[derive(Clone)]
struct Tank {
    initial_mass: f64,
    mass: f64,
    items: Vec<Item>,
}

impl Tank {
    /// Adds an item to the budget, with its propellant from the rocket equation.
    fn spend(&mut self, purpose: Purpose, delta_v_m_s: f64, isp_s: f64) {
        let propellant_kg = -self.mass.max(0.0) * (-delta_v_m_s / (G0 * isp_s)).exp_m1();
        self.take(Item { purpose, delta_v_m_s, propellant_kg });
    }

    /// Adds the drag make-up, whose `delta_v` is given at the initial mass. Drag is a force, so the propellant that
    /// cancels it does not fall with the mass.
    fn make_up_drag(&mut self, delta_v: f64, isp_s: f64) {
        let propellant_kg = self.initial_mass * delta_v / (G0 * isp_s);
        let delta_v_m_s =
            if propellant_kg < self.mass { -G0 * isp_s * (-propellant_kg / self.mass).ln_1p() } else { delta_v };
        self.take(Item { purpose: Purpose::DragMakeUp, delta_v_m_s, propellant_kg });
    }

    /// Adds the margin, which is a share of all the Δv so far. Each item's part of the margin is spent by that item's
    /// own thrusters.
    fn spend_margin(&mut self, share: f64, isp_s: f64, keeping: Option<Keeping>) {
        let isp_of = |item: &Item| match (item.purpose, keeping) {
            (Purpose::EastWest | Purpose::NorthSouth, Some(keeping)) => keeping.isp_s,
            _ => isp_s,
        };
        let effort: f64 = self.items.iter().map(|item| item.delta_v_m_s / isp_of(item)).sum();
        let mean_isp_s = if effort > 0.0 { self.delta_v() / effort } else { isp_s };
        self.spend(Purpose::Margin, share * self.delta_v(), mean_isp_s);
    }

    fn take(&mut self, item: Item) {
        self.mass -= item.propellant_kg;
        self.items.push(item);
    }

    fn delta_v(&self) -> f64 {
        self.items.iter().fold(0.0, |sum, item| sum + item.delta_v_m_s)
    }
}

/// Returns the Δv, m/s, that corrects the launcher's errors, as in a circular orbit of the same size.
fn insertion(budget: &Budget, thrust: Thrust, semi_major_axis: f64) -> f64 {
    let injected = semi_major_axis - 1e3 * budget.altitude_error_km;
    thrust.transfer(injected, semi_major_axis, budget.inclination_error_deg.to_radians())
}

struct DisposalPlan {
    delta_v: f64,
    /// The perigee's height after the disposal, m.
    perigee: f64,
}

/// Returns the disposal manoeuvre, or `None` if none is asked for or the satellite has already re-entered.
fn disposal(kind: Disposal, thrust: Thrust, record: &Record, graveyard_height: f64) -> Option<DisposalPlan> {
    let at_end = record.orbit?.at_end;
    let is_geostationary = (at_end.semi_major_axis - GeoBelt::radius()).abs() < geo::NEAR_RADIUS;
    match kind {
        _ if at_end.has_reentered() => None,
        Disposal::None => None,
        Disposal::Decay | Disposal::Reentry => match record.disposal.and_then(|solution| solution.found) {
            Some(trial) => Some(DisposalPlan { delta_v: trial.delta_v, perigee: trial.value }),
            // A direct re-entry is also the fallback when no slow decay meets the disposal rule.
            None => {
                let (_, delta_v) = thrust.lower_perigee(&at_end, REENTRY_PERIGEE);
                Some(DisposalPlan { delta_v, perigee: REENTRY_PERIGEE })
            }
        },
        Disposal::Graveyard if !is_geostationary => {
            let radius = at_end.semi_major_axis;
            let delta_v = thrust.transfer(radius, radius + MEO_GRAVEYARD_HEIGHT, 0.0);
            Some(DisposalPlan { delta_v, perigee: MEO_GRAVEYARD_HEIGHT })
        }
        Disposal::Graveyard => {
            let delta_v = thrust.transfer(GeoBelt::radius(), GeoBelt::radius() + graveyard_height, 0.0);
            Some(DisposalPlan { delta_v, perigee: graveyard_height })
        }
    }
}

/// Returns the graveyard's height above GEO, m. A budget that burns nearly the whole mass, which has its own warning,
/// gets the height for the greatest area-to-mass ratio that a spacecraft may have.
fn graveyard_height(scenario: &Scenario, dry_mass_kg: f64) -> f64 {
    let spacecraft = &scenario.spacecraft;
    let area_m2 = scenario.disposal_area_m2.unwrap_or(spacecraft.area_m2);
    let area_to_mass = (area_m2 / dry_mass_kg.max(f64::MIN_POSITIVE)).min(MAX_AREA_TO_MASS);
    GRAVEYARD_HEIGHT + GRAVEYARD_HEIGHT_PER_AREA * spacecraft.cr * area_to_mass
}

fn keeping_by_year(plan: &StationKeeping, direction: Direction, mission_end: f64) -> Vec<f64> {
    let mut yearly = vec![0.0; (mission_end / YEAR).ceil() as usize];
    for burn in
        plan.burns.iter().map(|dated| dated.burn).filter(|burn| burn.direction == direction && burn.t_s < mission_end)
    {
        yearly[(burn.t_s / YEAR) as usize] += burn.cost();
    }
    yearly
}

impl BudgetReport {
    /// Returns the budget's report, or `None` until all of the budget's jobs are done. `plan` is the station keeping
    /// through the mission.
    pub fn new(scenario: &Scenario, setup: &Setup, record: &Record, plan: Option<StationKeeping>) -> Option<Self> {
        let budget = scenario.budget?;
        let orbit = record.orbit?;
        let keeping = scenario.keeping();
        let is_waiting = (budget.drag_make_up && record.drag.len() < setup.under_each_cycle().len())
            || (budget.disposal == Disposal::Decay && record.disposal.is_none())
            || (keeping.is_some() && record.keeping.planned < setup.mission_end);
        if is_waiting {
            return None;
        }

        let isp_s = scenario.budget_isp_s()?;
        let thrust = Thrust::of(isp_s);
        let mass = scenario.spacecraft.mass_kg;
        let mut tank = Tank { initial_mass: mass, mass, items: Vec::new() };
        tank.spend(Purpose::Insertion, insertion(&budget, thrust, setup.orbit.semi_major_axis), isp_s);

        let drift_orbit = |(_, purpose, drift)| DriftOrbit::new(purpose, drift, &setup.orbit, thrust);
        let drift_orbits: Vec<DriftOrbit> = budget.drifts().map(drift_orbit).collect();
        for drift in &drift_orbits {
            tank.spend(drift.purpose, drift.delta_v_m_s, isp_s);
        }

        let mut yearly = Vec::new();
        if let Some((plan, keeping)) = plan.as_ref().zip(keeping) {
            if let Some(delta_v) = plan.acquisition_m_s {
                tank.spend(Purpose::Acquisition, delta_v, isp_s);
            }
            for (purpose, direction) in
                [(Purpose::NorthSouth, Direction::NorthSouth), (Purpose::EastWest, Direction::EastWest)]
            {
                let delta_v_m_s = keeping_by_year(plan, direction, setup.mission_end);
                tank.spend(purpose, delta_v_m_s.iter().sum(), keeping.isp_s);
                yearly.push(Yearly { purpose, cycle: None, delta_v_m_s });
            }
        }
        let drags = record.drag.iter().filter(|drag| drag.total() > 0.0);
        // A constant solar activity has only one entry.
        if let Some(drag) = drags.clone().find(|drag| drag.cycle == budget.solar_cycle).or(drags.clone().next()) {
            tank.make_up_drag(drag.total(), isp_s);
        }
        if let Some(tilt) = orbit.yearly_tilt.filter(|_| budget.hold_local_time) {
            let radius = setup.orbit.semi_major_axis;
            tank.spend(Purpose::LocalTime, thrust.transfer(radius, radius, tilt) * setup.mission_end / YEAR, isp_s);
        }
        if let Some(m_s_year) = budget.collision_avoidance_m_s_year {
            tank.spend(Purpose::CollisionAvoidance, m_s_year * setup.mission_end / YEAR, isp_s);
        }
        for drag in drags {
            yearly.push(Yearly {
                purpose: Purpose::DragMakeUp,
                cycle: Some(drag.cycle),
                delta_v_m_s: drag.yearly.clone(),
            });
        }

        let at_mission_end = tank.clone();
        let mut planned = None;
        for _ in 0..DRY_MASS_PASSES {
            let dry_mass_kg = budget.dry_mass_kg.unwrap_or(tank.mass);
            planned = disposal(budget.disposal, thrust, record, graveyard_height(scenario, dry_mass_kg));

            tank = at_mission_end.clone();
            if let Some(disposal) = &planned {
                tank.spend(Purpose::Disposal, disposal.delta_v, isp_s);
            }
            tank.spend_margin(budget.margin, isp_s, keeping);
        }

        Some(Self {
            delta_v_m_s: tank.delta_v(),
            propellant_kg: mass - tank.mass,
            feasible: tank.mass > 0.0,
            items: tank.items,
            yearly,
            drift_orbits,
            reenters_early: orbit.at_end.has_reentered(),
            keeping: plan.map(|StationKeeping { east_west, north_south, unsolved_cycles, advice, .. }| {
                MissionKeeping { east_west, north_south, unsolved_cycles, advice }
            }),
            disposal_perigee_km: planned.map(|disposal| 1e-3 * disposal.perigee),
            longest_eclipse_s: orbit.longest_eclipse,
        })
    }

    /// Returns the mission's Δv for drag make-up under a solar cycle, m/s, at the initial mass.
    pub fn drag_make_up(&self, cycle: Cycle) -> Option<f64> {
        Some(self.yearly.iter().find(|yearly| yearly.cycle == Some(cycle))?.delta_v_m_s.iter().sum())
    }

    pub fn item(&self, purpose: Purpose) -> Option<&Item> {
        self.items.iter().find(|item| item.purpose == purpose)
    }
}
