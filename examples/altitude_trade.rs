//! Finds the altitudes at which a 6 kg cubesat stays up for its mission, and still re-enters within five years after it.
//!
//! Run it with `cargo run --release --example altitude_trade`.

use phase_zero::{InputError, Kind, Mission, Scenario, Station, Verdict};

const ALTITUDES_KM: [f64; 3] = [380.0, 460.0, 600.0];

fn cubesat() -> Result<Mission, InputError> {
    Mission::typical(Kind::Cubesat)
        .with_mass_kg(6.0)
        .with_country("Spain", 200.0)
        .with_stations([Station::new("Weilheim", 47.88, 11.08, 5.0)])
        .with_limit("disposal", Some(5.0))
}

/// Returns the keys of the requirements that are not met.
fn missed(verdict: &Verdict) -> Vec<&'static str> {
    verdict.requirements.iter().filter(|row| row.meets != Some(true)).map(|row| row.measure.key).collect()
}

fn main() -> Result<(), InputError> {
    for altitude_km in ALTITUDES_KM {
        let mission = cubesat()?.with_altitude_km(altitude_km);
        let verdict = mission.judge()?;
        if verdict.meets == Some(true) {
            println!(
                "{altitude_km} km meets every requirement: http://localhost:8080/{}",
                Scenario::from(mission).link()
            );
        } else {
            println!("{altitude_km} km misses {}", missed(&verdict).join(" and "));
        }
    }
    Ok(())
}

#[test]
fn the_lowest_orbit_falls_too_soon_and_the_highest_stays_too_long() {
    let misses =
        ALTITUDES_KM.map(|altitude_km| missed(&cubesat().unwrap().with_altitude_km(altitude_km).judge().unwrap()));
    assert!(misses[0].contains(&"lifetime") && !misses[0].contains(&"disposal"), "{misses:?}");
    assert_eq!(misses[1], [""; 0]);
    assert!(misses[2].contains(&"disposal") && !misses[2].contains(&"lifetime"), "{misses:?}");
}

#[test]
fn a_verdict_has_the_figures_of_the_scenario_that_its_link_opens() {
    let mission = cubesat().unwrap().with_altitude_km(460.0);
    let mut json: serde_json::Value = serde_json::from_str(&Scenario::from(mission.clone()).to_string()).unwrap();
    json["window"].take();
    let reopened: Scenario = phase_zero::link(&json.to_string()).unwrap().parse().unwrap();

    let report = reopened.run().unwrap();
    let verdict = mission.judge().unwrap();
    assert!(verdict.requirements.len() > 2);
    for row in &verdict.requirements {
        assert_eq!(report.metric(row.measure.key), row.measure.value, "{}", row.measure.key);
    }
    assert_eq!(Mission::try_from(reopened).unwrap().judge().unwrap(), verdict);
}

#[test]
fn a_refused_number_comes_with_its_key_and_its_bounds() {
    let error = cubesat().unwrap().with_years(80.0).judge().unwrap_err();
    assert_eq!((error.path(), error.value(), error.bounds()), ("years", Some(80.0), Some([0.01, 50.0])));
    assert!(cubesat().unwrap().with_limit("revisits", None).unwrap_err().to_string().contains("revisit, latency"));
}
