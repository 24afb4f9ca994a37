//! Tests of latency, passes and sun-synchronous designs.

use serde_json::{Value, json};

use super::{Coverage, report::ConstellationReport};
use crate::study::threads::{solved_with, warned_keys};

fn stations() -> Value {
    json!([
        {"lat_deg": 67.9, "lon_deg": 21.0, "min_elevation_deg": 5},
        {"lat_deg": -15.6, "lon_deg": -56.1, "min_elevation_deg": 10, "horizon": [
            {"azimuth_deg": 0, "elevation_deg": 35}, {"azimuth_deg": 180, "elevation_deg": 0},
        ]},
    ])
}

fn imager() -> Value {
    json!({
        "start": "2027-01-01", "days": 6, "list_windows": true,
        "constellations": [{"kind": "walker", "code": "D:500:97.4:6/3/1"}],
        "sensor": {"kind": "optical", "max_off_nadir_deg": 45},
        "area": {"kind": "points", "points": [
            {"lat_deg": -3.1, "lon_deg": -60.0}, {"lat_deg": 35.7, "lon_deg": 139.7}, {"lat_deg": -77.8, "lon_deg": 166.7},
        ]},
    })
}

fn run(changes: Value) -> ConstellationReport {
    solved_with::<Coverage>(imager(), changes).unwrap().constellations.remove(0)
}

/// Each satellite's windows and passes come from runs of their own, and are matched here by the definition.
#[test]
fn latency_is_the_wait_from_each_window_to_the_same_satellites_next_pass() {
    let slots = [json!({"raan_deg": 0, "phase_deg": 0}), json!({"raan_deg": 70, "phase_deg": 200})];
    let fleet = |slots: &[Value]| json!([{"kind": "slots", "altitude_km": 600, "inclination_deg": 82, "slots": slots}]);

    let mut waits = vec![Vec::new(); 3];
    let mut undelivered = [0; 3];
    for slot in slots.chunks(1) {
        let over_stations = json!({
            "constellations": fleet(slot), "list_passes": true, "area": {"kind": "points", "points": stations()},
            "sensor": {"kind": "elevation", "min_elevation_deg": 0},
        });
        let passes = run(over_stations).contacts.unwrap().schedule.passes;

        for (index, point) in run(json!({"constellations": fleet(slot)})).points.iter().enumerate() {
            for &[_, end] in point.windows_s.as_ref().unwrap().iter() {
                match passes.iter().find(|pass| pass.set_s >= end) {
                    Some(pass) => waits[index].push((pass.rise_s - end).max(0.0)),
                    None => undelivered[index] += 1,
                }
            }
        }
    }
    assert!(waits[0].contains(&0.0) && undelivered.iter().sum::<usize>() > 0);

    let together = run(json!({"constellations": fleet(&slots), "downlink": {"stations": stations()}}));
    for ((point, waits), undelivered) in together.points.iter().zip(waits).zip(undelivered) {
        let mean = waits.iter().sum::<f64>() / waits.len() as f64;
        let max = waits.into_iter().fold(0.0, f64::max);
        let figures = serde_json::to_value(point).unwrap();

        assert!((figures["mean_latency_s"].as_f64().unwrap() - mean).abs() < 0.05, "{figures} {mean}");
        assert!((figures["max_latency_s"].as_f64().unwrap() - max).abs() < 0.05, "{figures} {max}");
        assert_eq!(point.undelivered_windows, Some(undelivered));
    }
}

#[test]
fn a_latency_requirement_fails_when_no_station_is_ever_reached() {
    let requirement = json!({"figure": "max_latency", "scope": "worst_point", "limit_s": 86_400});
    let over = |lat_deg: f64| {
        json!({
            "constellations": [{"kind": "walker", "code": "D:500:10:2/1/0"}],
            "area": {"kind": "points", "points": [{"lat_deg": 0, "lon_deg": 0}]},
            "downlink": {"stations": [{"lat_deg": lat_deg, "lon_deg": 15}], "requirement": requirement},
        })
    };

    assert_eq!(run(over(5.0)).summary.meets_requirement, Some(true));
    assert_eq!(run(over(78.0)).summary.meets_requirement, Some(false));
    assert!(warned_keys::<Coverage>(imager(), over(78.0)).iter().any(|key| key.starts_with("downlink")));
}

/// A sun-synchronous circle at 500 km has an inclination of 97.40°: Wertz, *Mission Geometry*, 2001.
#[test]
fn a_walker_by_ltdn_reports_its_inclination_and_its_planes_local_times() {
    for (spread_h, ltan_h) in [(None, [22.5, 6.5, 14.5]), (Some(3), [22.5, 0.0, 1.5])] {
        let orbit = json!({"local_time_h": 10.5, "node": "descending", "local_time_spread_h": spread_h});
        let report = run(json!({"constellations": [{"kind": "walker", "code": "D:500:45:6/3/1", "orbit": orbit}]}));
        let [shell] = &report.shells[..] else { panic!("one shell") };

        assert_eq!(shell.ltan_h.as_deref(), Some(&ltan_h[..]));
        assert!(shell.altitude_km == 500.0 && (shell.inclination_deg - 97.40).abs() < 0.01, "{shell:?}");
    }
}

#[test]
fn the_search_keeps_sun_synchronism_and_finds_the_fewest_satellites_of_any_walker_pattern() {
    let orbit = json!({"local_time_h": 10.5, "node": "descending"});
    let walker = |pattern: &str| json!([{"kind": "walker", "code": pattern, "orbit": orbit}]);
    let requirement = json!({"figure": "max_revisit", "scope": "worst_point", "limit_s": 30_000});
    let range = |from: f64, to: f64| json!({"from": from, "to": to, "step": 1});

    let meets = |code: String| {
        let report = run(json!({"constellations": walker(&code), "requirement": requirement}));
        report.summary.meets_requirement == Some(true)
    };
    let any_pattern_meets = |&count: &u32| {
        let planes = (1..=count).filter(|planes| count % planes == 0);
        let patterns = planes.flat_map(|planes| (0..planes).map(move |phasing| format!("{count}/{planes}/{phasing}")));
        patterns.flat_map(|pattern| ["D", "S"].map(|kind| format!("{kind}:500:97:{pattern}"))).any(meets)
    };
    let fewest = (1..=12).find(any_pattern_meets).unwrap();
    assert!(fewest > 2);

    let search = json!({
        "inclination_deg": range(30.0, 60.0), "altitude_km": range(500.0, 500.0), "satellites": range(1.0, 12.0),
        "planes": range(1.0, 12.0), "raan_step_deg": range(0.0, 180.0), "phase_step_deg": range(0.0, 180.0),
        "worst_gap": "grid", "population": 4, "generations": 1, "constellation": 0, "walker_patterns": true,
    });
    let changes = json!({"constellations": walker("D:500:97:12/3/1"), "requirement": requirement, "search": search});
    let report = serde_json::to_value(solved_with::<Coverage>(imager(), changes).unwrap().search).unwrap();

    let found = &report["fewest"];
    assert!(found["satellites"].as_u64().unwrap() <= fewest.into(), "{report}");
    assert_eq!(found["inclination_deg"], 97.4);
}

/// An order is placed every 20 s, and is followed through each satellite's own windows and passes by the definition.
#[test]
fn the_time_from_order_to_delivery_and_its_split_agree_with_brute_force() {
    let slots = [json!({"raan_deg": 0, "phase_deg": 0}), json!({"raan_deg": 70, "phase_deg": 200})];
    let fleet = |slots: &[Value]| json!([{"kind": "slots", "altitude_km": 600, "inclination_deg": 82, "slots": slots}]);
    let uplink = json!([{"lat_deg": 47.9, "lon_deg": 11.1, "min_elevation_deg": 5}]);
    let area = json!({"kind": "points", "points": [{"lat_deg": 52, "lon_deg": 5}]});

    let passes = |slot: &[Value], stations: Value| -> Vec<[f64; 2]> {
        let report =
            run(json!({"constellations": fleet(slot), "list_passes": true, "downlink": {"stations": stations}}));
        report.contacts.unwrap().schedule.passes.iter().map(|pass| pass.window()).collect()
    };
    let alone = |slot: &[Value]| {
        let windows = run(json!({"constellations": fleet(slot), "area": area})).points.remove(0).windows_s.unwrap();
        (passes(slot, uplink.clone()), windows, passes(slot, stations()))
    };
    let satellites: Vec<_> = slots.chunks(1).map(alone).collect();

    let next_contact =
        |passes: &[[f64; 2]], t: f64| passes.iter().find(|[_, set]| *set >= t).map(|[rise, _]| rise.max(t));
    let waits_at = |t: f64| {
        let waits = satellites.iter().filter_map(|(uplinks, windows, downlinks)| {
            let received = next_contact(uplinks, t)?;
            let &[_, imaged] = windows.iter().find(|[start, _]| *start > received)?;
            Some([received - t, imaged - received, next_contact(downlinks, imaged)? - imaged])
        });
        waits.min_by(|a, b| a.iter().sum::<f64>().total_cmp(&b.iter().sum()))
    };
    let orders: Vec<[f64; 3]> = (0..6 * 4320).filter_map(|index| waits_at(20.0 * (f64::from(index) + 0.5))).collect();
    let mean = |wait: usize| orders.iter().map(|waits| waits[wait]).sum::<f64>() / orders.len() as f64;
    let longest = orders.iter().map(|waits| waits.iter().sum()).fold(0.0, f64::max);

    let links = json!({"constellations": fleet(&slots), "area": area, "downlink": {"stations": stations()}, "uplink": {"stations": uplink}});
    let report = run(links);
    let split = report.summary.order_to_delivery.unwrap();
    for (wait, found) in [split.uplink_s, split.imaging_s, split.downlink_s].into_iter().enumerate() {
        assert!((found - mean(wait)).abs() < 20.0 && found > 0.0, "{wait}: {found} against {}", mean(wait));
    }
    assert!((report.points[0].figures.max_order_to_delivery_s.unwrap() - longest).abs() < 20.0);

    let sampled: f64 = report.drawing.orders.shares().map(|([from, to], share)| 0.5 * (from + to) * share).sum();
    assert!((sampled / split.total() - 1.0).abs() < 0.02, "{sampled}");
}

#[test]
fn an_uplink_needs_a_downlink_and_an_order_that_is_never_sent_misses_its_limit() {
    assert_eq!(solved_with::<Coverage>(imager(), json!({"uplink": {}})).unwrap_err().path(), "uplink");

    let limit = json!({"figure": "mean_order_to_delivery", "limit_s": 1e6});
    let uplink = json!({"stations": [{"lat_deg": 90, "lon_deg": 0, "min_elevation_deg": 80}], "requirement": limit});
    let summary = run(json!({"downlink": {"stations": stations()}, "uplink": uplink})).summary;
    assert_eq!((summary.meets_requirement, summary.grid.census.never_answered), (Some(false), 3));
}
