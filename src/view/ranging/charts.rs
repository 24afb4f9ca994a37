//! The charts of the ranging study.

use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::number::{counted, figure, hertz, percent, quantity},
    numeric::{log_spaced, spaced},
    study::ranging::{
        Ranging,
        link::from_decibels,
        pass::RangeState,
        range_rate::CarrierPll,
        report::Report,
        scenario::{ErrorPart, Motion, Scenario},
        tracking::{Tracking, TrackingError, WorstError},
    },
};

/// What every chart is drawn from.
struct Charts<'a> {
    scenario: &'a Scenario,
    tracking: &'a Tracking,
    report: &'a Report,
    /// From closest approach down to the mask.
    states: Vec<RangeState>,
    /// The unit in which errors are shown, and its size in metres.
    unit: &'static str,
    metres_per_unit: f64,
}

pub fn all(study: &Ranging, report: &Report) -> Vec<Chart> {
    let in_degrees = study.scenario.view.degrees;
    let source = Charts {
        scenario: &study.scenario,
        tracking: &study.tracking,
        report,
        states: study.tracking.pass.descent(),
        unit: if in_degrees { "°" } else { "m" },
        metres_per_unit: if in_degrees { report.link.metres_per_degree } else { 1.0 },
    };

    let mut charts = vec![source.bandwidth_trade(), source.error_against_elevation()];
    charts.extend(source.simulation());
    charts.push(source.noise_against_sn0());
    charts.push(source.bias_against_acceleration());
    charts.push(source.schedule());
    charts.push(source.schedule_gain());
    charts.push(source.pass_dynamics());
    charts.extend(source.telemetry_loss());
    charts.extend(source.range_rate());
    charts
}

impl Charts<'_> {
    /// An error in the unit that is shown.
    fn shown(&self, metres: f64) -> f64 {
        metres / self.metres_per_unit
    }

    fn requirement(&self) -> Option<Layer> {
        self.scenario.requirement_m.map(|limit| Layer::limit("Requirement", Mark::RuleY(self.shown(limit))))
    }

    fn elevation_axis(&self) -> Axis {
        Axis::linear("Elevation", "°").range(self.scenario.min_elevation_deg, self.scenario.max_elevation_deg)
    }

    fn time_axis(&self) -> Axis {
        let half_duration = self.tracking.pass.half_duration;
        Axis::linear("Time from closest approach", "s").range(-half_duration, half_duration)
    }

    /// The states from rise to set.
    fn whole_pass(&self) -> impl Iterator<Item = RangeState> {
        let rising = self.states.iter().rev().map(|state| self.tracking.pass.at(-state.t));
        rising.chain(self.states[1..].iter().copied())
    }

    /// An error against elevation, from the mask up.
    fn by_elevation(&self, metres: impl Fn(&RangeState) -> f64) -> Vec<Xy> {
        self.states.iter().rev().map(|state| [state.elevation.to_degrees(), self.shown(metres(state))]).collect()
    }

    /// A curve for each of the scenario's bandwidths.
    fn each_bandwidth(&self, curve: impl Fn(f64) -> Vec<Xy>) -> Vec<Layer> {
        let bandwidths = self.scenario.bandwidths_hz.iter().enumerate();
        bandwidths.map(|(series, &bandwidth)| Layer::curve(hertz(bandwidth), series, curve(bandwidth))).collect()
    }

    fn bandwidth_trade(&self) -> Chart {
        let optimum = &self.report.optimum;
        let requirement = self.scenario.requirement_m;

        // The axes leave room about the optimum, each of the scenario's bandwidths and the requirement.
        let mut low = optimum.bandwidth_hz / 4.0;
        let mut high = optimum.bandwidth_hz * 8.0;
        for bandwidth in &self.scenario.bandwidths_hz {
            low = low.min(0.7 * bandwidth);
            high = high.max(1.5 * bandwidth);
        }

        let bandwidths = log_spaced(low, high, 120);
        let errors: Vec<WorstError> =
            bandwidths.clone().map(|bandwidth| self.tracking.worst(bandwidth, &self.states)).collect();
        let line = |part: fn(&WorstError) -> f64| {
            let points = bandwidths.clone().zip(&errors).map(|(bandwidth, error)| [bandwidth, self.shown(part(error))]);
            Mark::Lines(vec![points.collect()])
        };

        let top = 1.5 * errors.iter().map(|error| error.total).chain(requirement).fold(0.0, f64::max);
        let bottom = optimum.max_error_m.min(requirement.unwrap_or(f64::INFINITY)) / 8.0;
        let x = Axis::log("PLL bandwidth", "Hz").range(low, high);
        let y = Axis::log("Worst error in the pass", self.unit).range(self.shown(bottom), self.shown(top));

        Chart::new("trade", "Error against PLL bandwidth", x, y)
            .caption(
                "Widening the PLL cuts its bias and lets in noise. The two peak at different elevations, so the \
                 total is less than their sum.",
            )
            .with([
                Layer::new("Total", Ink::Text, line(|error| error.total)).dashed(0),
                Layer::new("Noise", Ink::Muted, line(|error| error.noise)).dashed(2),
                Layer::new("Bias", Ink::Muted, line(|error| error.bias)).dashed(3),
            ])
            .with(self.requirement())
            .with(self.bandwidth_markers())
    }

    /// The optimum, and a labelled dot for each of the scenario's bandwidths.
    fn bandwidth_markers(&self) -> Vec<Layer> {
        let optimum = &self.report.optimum;
        let star = Mark::Points(vec![[optimum.bandwidth_hz, self.shown(optimum.max_error_m)]], Symbol::Star);
        let mut layers = vec![Layer::new("Optimum", Ink::Highlight, star).sized(7.0)];

        for (series, pll) in self.report.loops.iter().enumerate() {
            let at = [pll.bandwidth_hz, self.shown(pll.max_error_m)];
            for mark in [Mark::Points(vec![at], Symbol::Dot), Mark::Label(at)] {
                layers.push(Layer::new(hertz(pll.bandwidth_hz), Ink::Series(series), mark).unlisted());
            }
        }
        layers
    }

    fn error_against_elevation(&self) -> Chart {
        let chart = |y: Axis, part: fn(TrackingError) -> f64| {
            let curve = |bandwidth| self.by_elevation(|state| part(self.tracking.error(bandwidth, state)));
            Chart::new("pass", "Range error along the pass", self.elevation_axis(), y).with(self.each_bandwidth(curve))
        };

        match self.scenario.view.error {
            ErrorPart::Total => chart(Axis::log("Error", self.unit), TrackingError::total)
                .caption("Noise leads near the mask, and bias near maximum elevation. Rising and setting are alike.")
                .with(self.requirement()),
            ErrorPart::Noise => chart(Axis::linear("Noise, 1σ", self.unit).starting_at(0.0), |error| error.noise)
                .caption("The tone grows stronger as the satellite comes nearer."),
            ErrorPart::Bias => chart(Axis::linear("Bias", self.unit).starting_at(0.0), |error| error.bias)
                .caption("The range accelerates most at closest approach."),
        }
    }

    /// The paper's Fig. 12, if there is telemetry.
    fn telemetry_loss(&self) -> Option<Chart> {
        let modulation = self.scenario.link.modulation().filter(|modulation| modulation.telemetry_rad > 0.0)?;
        let ranging_only_scale = modulation.telemetry_suppression().sqrt();

        let mut layers = Vec::new();
        for (series, &bandwidth) in self.scenario.bandwidths_hz.iter().enumerate() {
            let noise = |scale: f64| self.by_elevation(|state| scale * self.tracking.error(bandwidth, state).noise);
            let ranging_only = format!("{}, ranging only", hertz(bandwidth));
            layers.push(Layer::curve(hertz(bandwidth), series, noise(1.0)).dashed(0));
            layers.push(Layer::curve(ranging_only, series, noise(ranging_only_scale)).dashed(1).unlisted());
        }
        // One entry in the legend stands for all the dashed curves.
        layers.push(Layer::new("Ranging only", Ink::Text, Mark::Lines(Vec::new())).dashed(1).guide());

        let caption = format!(
            "Telemetry takes {} from the tone. Each bandwidth has one colour.",
            quantity(self.report.link.telemetry_loss_db?, "dB")
        );
        let y = Axis::linear("Noise, 1σ", self.unit).starting_at(0.0);
        let chart = Chart::new("modes", "Noise with telemetry and without", self.elevation_axis(), y);
        Some(chart.caption(caption).with(layers))
    }

    fn range_rate(&self) -> Option<Chart> {
        let carrier = CarrierPll::new(self.scenario, self.tracking)?;
        let curve = |name: &str, series: usize, part: fn(TrackingError) -> f64| {
            let point = |state: &RangeState| [state.elevation.to_degrees(), 1e3 * part(carrier.error(state))];
            Layer::curve(name, series, self.states.iter().rev().map(point))
        };

        let y = Axis::linear("Range-rate error", "mm/s").starting_at(0.0);
        let chart = Chart::new("range-rate", "Range rate from Doppler", self.elevation_axis(), y)
            .caption(
                "A longer count averages more noise away, but smears the changing rate: that bias follows the jerk.",
            )
            .with([
                curve("Total", 0, TrackingError::total),
                curve("Noise, 1σ", 1, |error| error.noise),
                curve("Bias", 2, |error| error.bias),
            ]);
        Some(chart)
    }

    fn simulation(&self) -> Option<Chart> {
        let run = self.report.simulation.as_ref()?;

        let mut samples = Vec::new();
        let mut means = Vec::new();
        let mut slips = Vec::new();
        for interval in &run.pass {
            let sample = [interval.t_s, self.shown(interval.sample_m)];
            samples.push(sample);
            means.push([interval.t_s, self.shown(interval.mean_m)]);
            if interval.cycle_slips > 0 {
                slips.push(sample);
            }
        }

        let theory = |sigmas: f64| self.predicted_error(run.bandwidth_hz, sigmas);
        let band = theory(1.0).into_iter().chain(theory(-1.0).into_iter().rev()).collect();
        let mut layers = vec![
            Layer::new("Theory ± 1σ", Ink::Series(0), Mark::Fill(vec![band])).guide(),
            Layer::curve("Theory's bias", 0, theory(0.0)),
            Layer::new("Samples", Ink::Muted, Mark::Points(samples, Symbol::Dot)).sized(1.8),
            Layer::new("Running mean", Ink::Series(1), Mark::Lines(vec![means])).sized(1.3),
        ];
        if !slips.is_empty() {
            layers.push(Layer::new("Cycle slips", Ink::Highlight, Mark::Points(slips, Symbol::Cross)));
        }

        let caption = match run.variance_ratio {
            None => "The simulation is starting.".into(),
            Some(ratio) => format!(
                "At {}: {}. The variance is {} times the theory's, and the maximum lag is {} against {}.",
                hertz(run.bandwidth_hz),
                counted(run.cycle_slips as usize, "cycle slip", "cycle slips"),
                figure(ratio, 3),
                quantity(run.max_lag_m, "m"),
                quantity(run.theory_max_lag_m, "m")
            ),
        };
        let y = Axis::linear("True less measured range", self.unit);
        let chart = Chart::new("simulation", "The nonlinear PLL, simulated", self.time_axis(), y);
        Some(chart.wide().caption(caption).with(layers))
    }

    /// The linear theory's signed lag plus some sigmas of noise, against time.
    fn predicted_error(&self, bandwidth: f64, sigmas: f64) -> Vec<Xy> {
        let point = |state: RangeState| {
            let lag = self.tracking.lag(bandwidth, state.acceleration);
            let noise = self.tracking.error(bandwidth, &state).noise;
            [state.t, self.shown(lag + sigmas * noise)]
        };
        self.whole_pass().map(point).collect()
    }

    fn noise_against_sn0(&self) -> Chart {
        let link = &self.report.link;
        let mut low = link.mask_sn0_db_hz - 20.0;
        let mut high = link.culmination_sn0_db_hz + 5.0;

        let mut simulated = None;
        if let Some(run) = &self.report.simulation {
            let mut points = Vec::new();
            for point in &run.bench {
                low = low.min(point.sn0_db_hz - 2.0);
                high = high.max(point.sn0_db_hz + 2.0);
                points.push([point.sn0_db_hz, self.shown(point.noise_deg * link.metres_per_degree)]);
            }
            let name = format!("Simulated, {}", hertz(run.bandwidth_hz));
            simulated = Some(Layer::new(name, Ink::Text, Mark::Points(points, Symbol::Dot)).sized(3.0));
        }

        let noise = |bandwidth: f64, sn0_db_hz: f64| {
            self.shown(self.tracking.metres_per_radian * self.tracking.phase_noise(bandwidth, from_decibels(sn0_db_hz)))
        };
        let curve = |bandwidth| spaced(low, high, 60).map(|level| [level, noise(bandwidth, level)]).collect();

        let x = Axis::linear("Tone S/N₀", "dB-Hz").range(low, high);
        let y = Axis::log("Noise, 1σ", self.unit);
        Chart::new("strength", "Noise against signal strength", x, y)
            .caption("Each 20 dB cuts the noise tenfold. On a weak tone a real PLL does worse than the linear theory.")
            .with(self.each_bandwidth(curve))
            .with([Layer::limit("At the mask", Mark::RuleX(link.mask_sn0_db_hz))])
            .with(simulated)
    }

    fn bias_against_acceleration(&self) -> Chart {
        let max_acceleration = self.report.pass.max_acceleration_m_s2;
        let extent = 1.2 * max_acceleration;
        let curve =
            |bandwidth| spaced(0.0, extent, 49).map(|a| [a, self.shown(self.tracking.lag(bandwidth, a))]).collect();

        let x = Axis::linear("Range acceleration", "m/s²").range(0.0, extent);
        let y = Axis::linear("Bias", self.unit);
        Chart::new("acceleration", "Bias against acceleration", x, y)
            .caption("Doubling the bandwidth quarters the bias.")
            .with(self.each_bandwidth(curve))
            .with([Layer::limit("At closest approach", Mark::RuleX(max_acceleration))])
    }

    fn schedule(&self) -> Chart {
        let scheduled = self.report.schedule.points.iter().map(|point| [point.elevation_deg, point.bandwidth_hz]);

        let y = Axis::linear("PLL bandwidth", "Hz").starting_at(0.0);
        Chart::new("schedule", "The optimum bandwidth at each elevation", self.elevation_axis(), y)
            .caption(
                "A receiver that can retune its PLL in the pass starts narrow, and widens as the satellite climbs.",
            )
            .with([
                Layer::curve("Scheduled", 0, scheduled),
                Layer::limit("Fixed optimum", Mark::RuleY(self.report.optimum.bandwidth_hz)),
            ])
    }

    fn schedule_gain(&self) -> Chart {
        let schedule = &self.report.schedule;
        let scheduled = schedule.points.iter().map(|point| [point.elevation_deg, self.shown(point.error_m)]);
        let fixed = self.by_elevation(|state| self.tracking.error(self.report.optimum.bandwidth_hz, state).total());

        let caption = format!(
            "Scheduling cuts the mean error by {}, to {}, and the worst by {}, to {}.",
            percent(schedule.mean_error_gain.max(0.0)),
            quantity(schedule.mean_error_m, "m"),
            percent(schedule.max_error_gain.max(0.0)),
            quantity(schedule.max_error_m, "m")
        );
        let y = Axis::linear("Error", self.unit).starting_at(0.0);
        Chart::new("gain", "Scheduled against fixed bandwidth", self.elevation_axis(), y)
            .caption(caption)
            .with([Layer::curve("Scheduled", 0, scheduled), Layer::curve("Fixed optimum", 1, fixed)])
    }

    fn pass_dynamics(&self) -> Chart {
        let doppler = |state: RangeState| state.doppler(self.scenario.carrier_hz());
        let chart = |y: Axis, value: &dyn Fn(RangeState) -> f64| {
            Chart::new("motion", "Pass dynamics", self.time_axis(), y)
                .caption(
                    "Range rate and Doppler are negative on approach: Doppler is the frequency at rest less the one \
                     received.",
                )
                .with([Layer::curve("", 0, self.whole_pass().map(|state| [state.t, value(state)]))])
        };

        match self.scenario.view.motion {
            Motion::Elevation => {
                chart(Axis::linear("Elevation", "°").within(0.0, 90.0), &|state| state.elevation.to_degrees())
            }
            Motion::Range => chart(Axis::linear("Range", "km"), &|state| 1e-3 * state.range),
            Motion::RangeRate => chart(Axis::linear("Range rate", "km/s"), &|state| 1e-3 * state.rate),
            Motion::Acceleration => chart(Axis::linear("Range acceleration", "m/s²"), &|state| state.acceleration),
            Motion::Jerk => chart(Axis::linear("Jerk", "m/s³"), &|state| state.jerk),
            Motion::Doppler => chart(Axis::linear("Two-way Doppler", "kHz"), &|state| 1e-3 * doppler(state).shift),
            Motion::DopplerRate => chart(Axis::linear("Doppler rate", "Hz/s"), &|state| doppler(state).rate),
            Motion::DopplerAcceleration => {
                chart(Axis::linear("Doppler acceleration", "Hz/s²"), &|state| doppler(state).acceleration)
            }
        }
    }
}
