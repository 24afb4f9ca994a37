//! The charts of the ranging study.

use crate::{
    chart::{Axis, Chart, Ink, Layer, Mark, Symbol, Xy},
    format::number::{counted, figure, hertz, percent, quantity},
    numeric::{log_spaced, spaced},
    study::ranging::{
        Ranging,
        link::ratio,
        pass::Moment,
        report::{Report, SimulationReport},
        scenario::{ErrorPart, Motion},
        tracking::{RangeError, Tracking},
    },
};

struct Charts<'a> {
    study: &'a Ranging,
    tracking: &'a Tracking,
    report: &'a Report,
    moments: Vec<Moment>,
    /// The metres in the unit of error that is shown, and its symbol.
    unit: (f64, &'static str),
}

pub fn all(study: &Ranging, report: &Report) -> Vec<Chart> {
    let unit = if study.scenario.view.degrees { (report.link.metres_per_degree, "°") } else { (1.0, "m") };
    let charts = Charts { study, tracking: &study.tracking, report, moments: study.tracking.pass.descent(), unit };
    let simulation = report.simulation.as_ref().map(|run| charts.simulation(run));
    let rest = [charts.strength(), charts.acceleration(), charts.schedule(), charts.gain(), charts.motion()];
    let optional = [charts.modes(), charts.range_rate()].into_iter().flatten();
    [charts.trade(), charts.pass()].into_iter().chain(simulation).chain(rest).chain(optional).collect()
}

impl Charts<'_> {
    fn shown(&self, metres: f64) -> f64 {
        metres / self.unit.0
    }

    fn requirement(&self) -> Option<Layer> {
        self.study.scenario.requirement_m.map(|limit| Layer::limit("Requirement", Mark::RuleY(self.shown(limit))))
    }

    fn elevation_axis(&self) -> Axis {
        Axis::linear("Elevation", "°")
            .range(self.study.scenario.min_elevation_deg, self.study.scenario.max_elevation_deg)
    }

    fn time_axis(&self) -> Axis {
        Axis::linear("Time from culmination", "s")
            .range(-self.tracking.pass.half_duration, self.tracking.pass.half_duration)
    }

    fn whole_pass(&self) -> impl Iterator<Item = Moment> {
        let rising = self.moments.iter().rev().map(|moment| self.tracking.pass.at(-moment.t));
        rising.chain(self.moments[1..].iter().copied())
    }

    fn by_elevation(&self, metres: impl Fn(&Moment) -> f64) -> Vec<Xy> {
        self.moments.iter().rev().map(|moment| [moment.elevation.to_degrees(), self.shown(metres(moment))]).collect()
    }

    /// A curve for each of the scenario's bandwidths.
    fn each_loop(&self, curve: impl Fn(f64) -> Vec<Xy>) -> Vec<Layer> {
        self.study
            .scenario
            .bandwidths_hz
            .iter()
            .enumerate()
            .map(|(index, &bandwidth)| Layer::curve(hertz(bandwidth), index, curve(bandwidth)))
            .collect()
    }

    fn trade(&self) -> Chart {
        let (loops, optimum) = (&self.report.loops, &self.report.optimum);
        let [low, high] =
            loops.iter().fold([optimum.bandwidth_hz / 4.0, optimum.bandwidth_hz * 8.0], |[low, high], each| {
                [low.min(0.7 * each.bandwidth_hz), high.max(1.5 * each.bandwidth_hz)]
            });
        let worst: Vec<_> = log_spaced(low, high, 120)
            .map(|bandwidth| (bandwidth, self.tracking.worst(bandwidth, &self.moments)))
            .collect();
        let curve = |name: &str, ink, dash, pick: fn(f64, f64, f64) -> f64| {
            let points = worst
                .iter()
                .map(|(bandwidth, (parts, total, _))| [*bandwidth, self.shown(pick(parts.noise, parts.bias, *total))]);
            Layer::new(name, ink, Mark::Lines(vec![points.collect()])).dashed(dash)
        };
        let top =
            worst.iter().map(|(_, (_, total, _))| *total).chain(self.study.scenario.requirement_m).fold(0.0, f64::max);
        let bottom =
            self.study.scenario.requirement_m.map_or(optimum.max_error_m, |limit| limit.min(optimum.max_error_m)) / 8.0;
        let yours = loops.iter().enumerate().flat_map(|(index, each)| {
            let at = [each.bandwidth_hz, self.shown(each.max_error_m)];
            [Mark::Points(vec![at], Symbol::Dot), Mark::Label(at)]
                .map(|mark| Layer::new(hertz(each.bandwidth_hz), Ink::Series(index), mark).unlisted())
        });
        let y = Axis::log("Worst error in the pass", self.unit.1).range(self.shown(bottom), self.shown(1.5 * top));
        Chart::new("trade", "The trade", Axis::log("Loop bandwidth", "Hz").range(low, high), y)
            .caption(
                "Widening the loop cuts its bias and lets in noise. The two peak at \
                 different elevations, so the total is less than their sum.",
            )
            .with([
                curve("Total", Ink::Text, 0, |_, _, total| total),
                curve("Noise", Ink::Muted, 2, |noise, _, _| noise),
                curve("Bias", Ink::Muted, 3, |_, bias, _| bias),
            ])
            .with(self.requirement())
            .with([Layer::new(
                "Optimum",
                Ink::Highlight,
                Mark::Points(vec![[optimum.bandwidth_hz, self.shown(optimum.max_error_m)]], Symbol::Star),
            )
            .sized(7.0)])
            .with(yours)
    }

    fn pass(&self) -> Chart {
        let part = self.study.scenario.view.error;
        let (title, caption) = match part {
            ErrorPart::Total => {
                ("Error", "Noise leads near the mask, and bias near culmination. Rising and setting are alike.")
            }
            ErrorPart::Noise => ("Noise, 1σ", "The tone grows stronger as the satellite comes nearer."),
            ErrorPart::Bias => ("Bias", "The range accelerates most at culmination."),
        };
        let curves = self.each_loop(|bandwidth| {
            self.by_elevation(|moment| {
                let error = self.tracking.error(bandwidth, moment);
                [error.total(), error.noise, error.bias][part as usize]
            })
        });
        let y = if part == ErrorPart::Total {
            Axis::log(title, self.unit.1)
        } else {
            Axis::linear(title, self.unit.1).starting_at(0.0)
        };
        let limit = self.requirement().filter(|_| part == ErrorPart::Total);
        Chart::new("pass", "Along the pass", self.elevation_axis(), y).caption(caption).with(curves).with(limit)
    }

    /// The paper's Fig. 12.
    fn modes(&self) -> Option<Chart> {
        let left = self.study.scenario.link.modulation().filter(|each| each.telemetry_rad > 0.0)?.left_by_telemetry();
        let caption = format!(
            "Telemetry takes {} from the tone. Each bandwidth has one colour.",
            quantity(self.report.link.telemetry_loss_db?, "dB")
        );
        let y = Axis::linear("Noise, 1σ", self.unit.1).starting_at(0.0);
        let mut chart =
            Chart::new("modes", "Noise with telemetry and without", self.elevation_axis(), y).caption(caption);
        for (index, &bandwidth) in self.study.scenario.bandwidths_hz.iter().enumerate() {
            let noise = |scale: f64| self.by_elevation(|moment| scale * self.tracking.error(bandwidth, moment).noise);
            let alone = format!("{}, ranging only", hertz(bandwidth));
            chart.layers.push(Layer::curve(hertz(bandwidth), index, noise(1.0)).dashed(0));
            chart.layers.push(Layer::curve(alone, index, noise(left.sqrt())).dashed(1).unlisted());
        }
        Some(chart.with([Layer::new("Ranging only", Ink::Text, Mark::Lines(Vec::new())).dashed(1).guide()]))
    }

    fn range_rate(&self) -> Option<Chart> {
        let carrier = self.study.carrier_loop()?;
        let curve = |name: &str, index: usize, part: fn(RangeError) -> f64| {
            let point = |moment: &Moment| [moment.elevation.to_degrees(), 1e3 * part(carrier.error(moment))];
            Layer::curve(name, index, self.moments.iter().rev().map(point))
        };
        let y = Axis::linear("Range-rate error", "mm/s").starting_at(0.0);
        let chart = Chart::new("range-rate", "Range rate from Doppler", self.elevation_axis(), y)
            .caption(
                "A longer count averages more noise away, but smears the changing rate: that bias follows the jerk.",
            )
            .with([
                curve("Total", 0, RangeError::total),
                curve("Noise, 1σ", 1, |error| error.noise),
                curve("Bias", 2, |error| error.bias),
            ]);
        Some(chart)
    }

    fn simulation(&self, run: &SimulationReport) -> Chart {
        let theory = |sigmas: f64| -> Vec<Xy> {
            let level = |moment: &Moment| {
                self.tracking.lag(run.bandwidth_hz, moment.acceleration)
                    + sigmas * self.tracking.error(run.bandwidth_hz, moment).noise
            };
            self.whole_pass().map(|moment| [moment.t, self.shown(level(&moment))]).collect()
        };
        let band = theory(1.0).into_iter().chain(theory(-1.0).into_iter().rev()).collect();
        let samples = run.pass.iter().map(|stretch| [stretch.t_s, self.shown(stretch.sample_m)]);
        let slips: Vec<Xy> =
            samples.clone().zip(&run.pass).filter(|(_, stretch)| stretch.cycle_slips > 0).map(|(at, _)| at).collect();
        let caption = run.variance_ratio.map_or("The simulation is starting.".into(), |ratio| {
            format!(
                "At {}: {}. The variance is {} times the theory's, and the greatest lag is {} against {}.",
                hertz(run.bandwidth_hz),
                counted(run.cycle_slips as usize, "cycle slip", "cycle slips"),
                figure(ratio, 3),
                quantity(run.max_lag_m, "m"),
                quantity(run.theory_max_lag_m, "m")
            )
        });
        Chart::new(
            "simulation",
            "The real loop, simulated",
            self.time_axis(),
            Axis::linear("True less measured range", self.unit.1),
        )
        .wide()
        .caption(caption)
        .with([
            Layer::new("Theory ± 1σ", Ink::Series(0), Mark::Fill(vec![band])).guide(),
            Layer::curve("Theory's bias", 0, theory(0.0)),
            Layer::new("Single readings", Ink::Muted, Mark::Points(samples.collect(), Symbol::Dot)).sized(1.8),
            Layer::new(
                "Running mean",
                Ink::Series(1),
                Mark::Lines(vec![run.pass.iter().map(|stretch| [stretch.t_s, self.shown(stretch.mean_m)]).collect()]),
            )
            .sized(1.3),
        ])
        .with(
            (!slips.is_empty()).then(|| Layer::new("Cycle slips", Ink::Highlight, Mark::Points(slips, Symbol::Cross))),
        )
    }

    fn strength(&self) -> Chart {
        let (link, per_degree) = (&self.report.link, self.report.link.metres_per_degree);
        let bench = self
            .report
            .simulation
            .iter()
            .flat_map(|run| &run.bench)
            .map(|point| [point.sn0_db_hz, self.shown(point.noise_deg * per_degree)]);
        let bench: Vec<Xy> = bench.collect();
        let [low, high] =
            bench.iter().fold([link.mask_sn0_db_hz - 20.0, link.culmination_sn0_db_hz + 5.0], |[low, high], at| {
                [low.min(at[0] - 2.0), high.max(at[0] + 2.0)]
            });
        let noise = |bandwidth, level| {
            self.shown(self.tracking.metres_per_radian * self.tracking.phase_noise(bandwidth, ratio(level)))
        };
        let simulated = self.report.simulation.as_ref().map(|run| {
            Layer::new(format!("Simulated, {}", hertz(run.bandwidth_hz)), Ink::Text, Mark::Points(bench, Symbol::Dot))
                .sized(3.0)
        });
        Chart::new(
            "strength",
            "Noise against signal strength",
            Axis::linear("Tone S/N₀", "dB-Hz").range(low, high),
            Axis::log("Noise, 1σ", self.unit.1),
        )
        .caption("Each 20 dB cuts the noise tenfold. On a weak tone the real loop does worse than the theory.")
        .with(self.each_loop(|bandwidth| spaced(low, high, 60).map(|level| [level, noise(bandwidth, level)]).collect()))
        .with([Layer::limit("At the mask", Mark::RuleX(link.mask_sn0_db_hz))])
        .with(simulated)
    }

    fn acceleration(&self) -> Chart {
        let most = self.report.pass.max_acceleration_m_s2;
        let curve =
            |bandwidth| spaced(0.0, 1.2 * most, 49).map(|a| [a, self.shown(self.tracking.lag(bandwidth, a))]).collect();
        Chart::new(
            "acceleration",
            "Bias against acceleration",
            Axis::linear("Range acceleration", "m/s²").range(0.0, 1.2 * most),
            Axis::linear("Bias", self.unit.1),
        )
        .caption("Doubling the bandwidth quarters the bias.")
        .with(self.each_loop(curve))
        .with([Layer::limit("At culmination", Mark::RuleX(most))])
    }

    fn schedule(&self) -> Chart {
        let settings = self.report.schedule.points.iter().map(|setting| [setting.elevation_deg, setting.bandwidth_hz]);
        Chart::new(
            "schedule",
            "The best bandwidth at each elevation",
            self.elevation_axis(),
            Axis::linear("Loop bandwidth", "Hz").starting_at(0.0),
        )
        .caption("A receiver that can change its loop in the pass starts narrow, and widens as the satellite climbs.")
        .with([
            Layer::curve("Scheduled", 0, settings),
            Layer::limit("Best fixed", Mark::RuleY(self.report.optimum.bandwidth_hz)),
        ])
    }

    fn gain(&self) -> Chart {
        let (schedule, fixed) = (&self.report.schedule, &self.report.optimum);
        let caption = format!(
            "Scheduling cuts the mean error by {}, to {}, and the worst by {}, to {}.",
            percent(schedule.mean_error_gain.max(0.0)),
            quantity(schedule.mean_error_m, "m"),
            percent(schedule.max_error_gain.max(0.0)),
            quantity(schedule.max_error_m, "m")
        );
        Chart::new(
            "gain",
            "What a schedule gains",
            self.elevation_axis(),
            Axis::linear("Error", self.unit.1).starting_at(0.0),
        )
        .caption(caption)
        .with([
            Layer::curve(
                "Scheduled",
                0,
                schedule.points.iter().map(|setting| [setting.elevation_deg, self.shown(setting.error_m)]),
            ),
            Layer::curve(
                "Best fixed",
                1,
                self.by_elevation(|moment| self.tracking.error(fixed.bandwidth_hz, moment).total()),
            ),
        ])
    }

    fn motion(&self) -> Chart {
        type Pick = fn(&Moment, [f64; 3]) -> f64;
        let (title, unit, pick): (_, _, Pick) = match self.study.scenario.view.motion {
            Motion::Elevation => ("Elevation", "°", |moment, _| moment.elevation.to_degrees()),
            Motion::Range => ("Range", "km", |moment, _| 1e-3 * moment.range),
            Motion::RangeRate => ("Range rate", "km/s", |moment, _| 1e-3 * moment.rate),
            Motion::Acceleration => ("Range acceleration", "m/s²", |moment, _| moment.acceleration),
            Motion::Jerk => ("Jerk", "m/s³", |moment, _| moment.jerk),
            Motion::Doppler => ("Two-way Doppler", "kHz", |_, doppler| 1e-3 * doppler[0]),
            Motion::DopplerRate => ("Doppler rate", "Hz/s", |_, doppler| doppler[1]),
            Motion::DopplerAcceleration => ("Doppler acceleration", "Hz/s²", |_, doppler| doppler[2]),
        };
        let carrier = 1e6 * self.study.scenario.carrier_mhz;
        let y = match self.study.scenario.view.motion {
            Motion::Elevation => Axis::linear(title, unit).within(0.0, 90.0),
            _ => Axis::linear(title, unit),
        };
        Chart::new("motion", "The pass's motion", self.time_axis(), y)
            .caption(
                "Range rate and Doppler are negative on approach: Doppler is \
                 the frequency at rest less the one received.",
            )
            .with([Layer::curve(
                "",
                0,
                self.whole_pass().map(|moment| [moment.t, pick(&moment, moment.doppler(carrier))]),
            )])
    }
}
