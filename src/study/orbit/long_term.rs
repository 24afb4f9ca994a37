//! Sets up the jobs that cover a whole mission: the lifetime's and the Δv budget's.

use super::{
    Job, Orbit,
    budget::{self, settings::Disposal},
    cost::{self, DecayCost},
    lifetime::{
        self,
        advice::Adviser,
        decay::Decay,
        setup::{ActivityKind, HORIZON_YEARS, Setup},
        solve::{Remedy, Solver},
        sweep::{Sweep, Variable},
    },
    propagation::Propagation,
    scenario::Scenario,
    station_keeping::{self, Planner},
    thrust::Thrust,
};
use crate::{
    astro::{
        averaged::AveragedForces,
        forces::Dynamics,
        secular::MeanElements,
        solar_activity::{Activity, Cycle},
        time::YEAR,
    },
    format::error::{Checked, key},
    model::{orbit, regime::Regime},
};

/// About how many years of decay the trades take in all.
const TRADE_YEARS: f64 = 1100.0;

/// Returns the setup of the averaged propagation, for a checked scenario that asks for a lifetime or a budget.
pub fn setup(scenario: &Scenario, nominal: &Propagation) -> Checked<Setup> {
    let is_constant = scenario.lifetime.as_ref().is_some_and(|lifetime| lifetime.activity == ActivityKind::Constant);
    let constant = scenario.forces.drag.filter(|_| is_constant);
    let spacecraft = &scenario.spacecraft;
    let forces = AveragedForces {
        dynamics: Dynamics { drag: None, ..nominal.dynamics },
        cd_area_to_mass: spacecraft.cd * spacecraft.area_m2 / spacecraft.mass_kg,
        activity: constant.map_or(Activity::Cycle(Cycle::Mean), Activity::Constant),
    };

    let of_date = nominal.initial_state.rotated(&nominal.dynamics.environment(0.0).to_teme());
    let mean = scenario.orbit.mean_elements(nominal.dynamics.epoch).or_else(|| MeanElements::from_osculating(&of_date));
    let setup = Setup {
        forces,
        orbit: mean.ok_or_else(|| key("orbit").fault("has no mean elements, which a lifetime or a budget needs"))?,
        is_sun_synchronous: matches!(&scenario.orbit, orbit::Orbit::Mean(mean) if mean.local_time_h.is_some()),
        mission_end: scenario.mission_years * YEAR,
        is_held: scenario.budget.is_some_and(|budget| budget.drag_make_up),
        spacecraft: *spacecraft,
        has_radiation: scenario.forces.radiation,
        disposal_area: scenario.disposal_area_m2,
        disposal_burn: scenario.lifetime.as_ref().and_then(|lifetime| lifetime.disposal_burn_m_s),
    };

    let has_graveyard = nominal.is_geostationary() || Regime::of(&setup.orbit) == Regime::High;
    if scenario.budget.is_some_and(|budget| budget.disposal == Disposal::Graveyard) && !has_graveyard {
        return Err(
            key("budget.disposal").fault("is the graveyard, which needs a nearly circular orbit above 2,000 km")
        );
    }
    if scenario.budget.is_some_and(|budget| budget.disposal == Disposal::Decay) && !setup.is_in_low_orbit() {
        let other = if has_graveyard { "the graveyard" } else { "none, or a direct re-entry" };
        return Err(key("budget.disposal")
            .fault(format!("is set to meet the disposal rule, which applies only below 2,000 km: choose {other}")));
    }
    for (name, purpose, drift) in scenario.budget.iter().flat_map(|budget| budget.drifts()) {
        budget::drift::check(&key("budget").at(name), purpose, drift, &setup.orbit)?;
    }
    Ok(setup)
}

impl Orbit {
    /// Returns the lifetime's decay jobs: one for each solar cycle, or a single one for a constant activity.
    pub(super) fn decays(&self) -> Vec<Job> {
        let setups = self.long_term.filter(|_| self.scenario.lifetime.is_some()).map(Setup::under_each_cycle);
        setups
            .into_iter()
            .flatten()
            .map(|setup| Job::Lifetime(lifetime::Job::Decay(Decay::new(setup)).into()))
            .collect()
    }

    fn has_trades(&self) -> bool {
        self.scenario.lifetime.as_ref().is_some_and(|lifetime| lifetime.trades)
    }

    fn solver(&self, setup: Setup, remedy: Remedy) -> Solver {
        Solver::new(setup, remedy, self.scenario.disposal_rule_years * YEAR)
    }

    pub(super) fn trade_jobs(&self) -> Vec<Job> {
        let Some(setup) = self.long_term.filter(|setup| self.has_trades() && setup.is_in_low_orbit()) else {
            return Vec::new();
        };
        let sweep = |setup: Setup, variable: Variable| lifetime::Job::Sweep(Sweep::new(setup, variable));

        let mut jobs = Vec::new();
        jobs.extend(
            [Remedy::Altitude, Remedy::Area, Remedy::Burn]
                .map(|remedy| lifetime::Job::Advise(Adviser::new(self.solver(setup, remedy)))),
        );
        jobs.extend(setup.under_each_cycle().into_iter().map(|setup| sweep(setup, Variable::Altitude)));
        jobs.push(sweep(setup, Variable::LaunchDate));
        jobs.into_iter().map(|job| Job::Lifetime(job.into())).collect()
    }

    pub(super) fn budget_jobs(&self) -> Vec<Job> {
        let Some((settings, setup)) = self.scenario.budget.zip(self.long_term) else { return Vec::new() };

        let mut jobs = Vec::new();
        if let Some(control) = self.control().filter(|_| setup.mission_end > 0.0) {
            let mission = Propagation { duration: setup.mission_end, ..self.nominal };
            jobs.push(budget::Job::Keeping(Planner::new(mission, control).into()));
        }
        jobs.push(budget::Job::Orbit(setup));
        if settings.drag_make_up {
            jobs.extend(setup.under_each_cycle().into_iter().map(budget::Job::Drag));
        }
        if let Some(isp_s) = self.scenario.budget_isp_s().filter(|_| settings.disposal == Disposal::Decay) {
            let solver = self.solver(setup, Remedy::Burn).with_thrust(Thrust::of(isp_s));
            jobs.push(budget::Job::Disposal(solver.into()));
        }
        jobs.into_iter().map(|job| Job::Budget(job.into())).collect()
    }

    /// Returns about how long one core takes for all the jobs of the lifetime and the budget, s.
    pub(super) fn long_term_cost(&self) -> f64 {
        let Some(setup) = self.long_term else { return 0.0 };
        let decay = DecayCost::new(&setup);
        let mission = decay.until(self.scenario.mission_years);

        let mut seconds = self.decays().len() as f64 * decay.until(HORIZON_YEARS);
        if self.has_trades() && setup.is_in_low_orbit() {
            seconds += TRADE_YEARS * decay.year;
        }
        if let Some(budget) = self.scenario.budget {
            // The search for the longest eclipse costs about as much as one more decay.
            let cycles = if budget.drag_make_up { setup.under_each_cycle().len() } else { 0 };
            seconds += (2 + cycles) as f64 * mission;
            seconds += self.control().map_or(0.0, |control| station_keeping::cost(&control, setup.mission_end));
            if budget.disposal == Disposal::Decay {
                seconds += decay.disposal(self.scenario.disposal_rule_years);
            }
        }
        seconds
    }

    /// Returns about what share of the numerical propagation comes before a re-entry. The estimate errs on the high
    /// side.
    pub(super) fn share_before_reentry(&self) -> f64 {
        const LIFETIME_MARGIN: f64 = 2.0;

        let Some(weather) = self.scenario.forces.drag else { return 1.0 };
        let Ok(mut setup) = setup(&self.scenario, &self.nominal) else { return 1.0 };
        setup.forces.activity = Activity::Constant(weather);
        (LIFETIME_MARGIN * cost::rough_lifetime(&setup) * YEAR / self.nominal.duration).min(1.0)
    }
}
