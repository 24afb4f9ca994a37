//! Each exploration against plain runs of the designs that it speaks of.

use serde_json::{Value, json};

use super::{cubesat, optical, row, run, typed};
use crate::{
    any_study,
    format::{document, word},
    trade::assignment::Assignment,
    view::{
        brief, form, inputs,
        sheet::{Panel, Sheet},
        tests::sheet_of,
    },
};

/// Returns the optical preset for two months over a coarse grid, with some changes.
fn brief_optical(changes: Value) -> Value {
    let mut mission = optical(json!({"years": 0.17, "area.spacing_km": 250}));
    changes.as_object().unwrap().iter().for_each(|(path, value)| document::set(&mut mission, path, value.clone()));
    mission
}

/// Returns a mission that has only coverage and a lifetime, which are quick.
fn small_fleet(changes: Value) -> Value {
    let revisit = json!({"figure": "mean_revisit", "scope": "worst_point", "limit_s": 110_000});
    let mut mission = cubesat(json!({"years": 0.3, "area.spacing_km": 300, "requirements.revisit": revisit}));
    changes.as_object().unwrap().iter().for_each(|(path, value)| document::set(&mut mission, path, value.clone()));
    mission
}

fn with(mission: &Value, assignments: &[(&str, String)]) -> Value {
    let mut changed = mission.clone();
    for (path, text) in assignments {
        Assignment { path: path.to_string(), text: text.clone() }.apply(&mut changed).unwrap();
    }
    changed
}

fn panel<'a>(sheet: &'a Sheet, id: &str) -> &'a Panel {
    sheet.panels.iter().find(|panel| panel.id == id).unwrap()
}

fn unmet(report: &Value) -> Vec<&str> {
    let rows = report["requirements"].as_array().unwrap().iter();
    rows.filter(|row| row["meets"] != true).map(|row| row["name"].as_str().unwrap()).collect()
}

/// Types a fix into the mission's form, in the field that its words name. `words` is as "Aperture from 0.3 m to 0.34 m".
fn typed_in(mission: &Value, words: &str) -> Option<Value> {
    let mut mission = any_study::complete(mission).unwrap();
    for clause in words.replace(", and satellites", ";Satellites").split(';') {
        let (label, values) = clause.split_once(" from ")?;
        let label = label.replace("Local time", "LTDN");
        let sections = inputs::sections(&mission).unwrap();
        let (_, field) = form::fields(&sections).find(|(_, field)| field.label.starts_with(&label)).expect(&label);
        let text = values.split_once(" to ")?.1.replace('\u{a0}', " ");
        (field.edit)(&mut mission, field.read(&text).expect(words)).unwrap();
    }
    Some(mission)
}

#[test]
fn each_fix_meets_its_row_when_typed_by_hand_and_breaks_just_what_it_says() {
    let missing = brief_optical(json!({
        "requirements.revisit.limit_s": 45_000, "propulsion.propellant_kg": 1, "requirements.system_mtf": 0.17,
        "requirements.contact_s_day": 9000, "requirements.power_margin": 0.6, "requirements.link_margin_db": 8,
    }));
    let before = run(&missing);
    let sheet = sheet_of(&with(&missing, &[("fixes", "true".into())]), vec!["/fixes".into()]).unwrap();
    let fixes = sheet.quoted("/fixes").unwrap();
    let table = &panel(&sheet, "fixes").tables[0];

    let mut mended = Vec::new();
    for (cells, offer) in table.rows.iter().zip(&table.offers) {
        let adopted = inputs::adopting(&missing, &offer.json).unwrap();
        if let Some(by_hand) = typed_in(&missing, &cells[1]) {
            assert_eq!(typed(&by_hand).mission, typed(&adopted).mission, "{cells:?}");
        }

        let after = run(&adopted);
        let name = &sheet.compliance.iter().find(|each| each.name == cells[0]).unwrap().metric;
        assert_eq!(row(&after, name)["meets"], true, "{cells:?}");
        let broken: Vec<&str> = unmet(&after).into_iter().filter(|name| !unmet(&before).contains(name)).collect();
        assert_eq!(!broken.is_empty(), cells[3].contains("✕ Breaks"), "{cells:?}: {broken:?}");

        if !cells[1].starts_with("Relax") {
            let is_it = |fix: &&Value| fix["name"] == *name && fix["value"] == row(&after, name)["value"];
            assert!(
                fixes.as_array().unwrap().iter().filter(is_it).any(|fix| fix["breaks"] == json!(broken)),
                "{cells:?}"
            );
            mended.push(name.as_str());
        }
    }
    mended.dedup();
    assert_eq!(mended, ["revisit", "contact", "system_mtf", "propellant", "link_margin", "power_margin"]);
    assert!(table.rows.iter().any(|cells| cells[3].contains("✕ Breaks")), "{:?}", table.rows);
}

#[test]
fn the_step_before_a_fix_misses() {
    let report = run(&cubesat(json!({"constellation.code": "D:600:97.3:1/1/0", "sensor": null, "fixes": true})));
    let lower = report["fixes"].as_array().unwrap().iter().find(|fix| fix["input"] == "altitude").unwrap();
    let meets = |km: f64| run(&cubesat(json!({"constellation.code": format!("D:{km}:97.3:1/1/0"), "sensor": null})));
    let altitude_km = lower["to"].as_f64().unwrap();
    assert_eq!([altitude_km, altitude_km + 10.0].map(|km| row(&meets(km), "disposal")["meets"] == true), [true, false]);
}

#[test]
fn the_search_agrees_with_brute_force() {
    let search = json!({"max_satellites": 4, "max_planes": 2, "altitude_km": {"from": 400, "to": 560, "count": 3}});
    let found = run(&small_fleet(json!({"search": search})))["search"].take();

    let mut best = Vec::new();
    for (satellites, all_planes) in [(1, &[1][..]), (2, &[1, 2]), (3, &[1]), (4, &[1, 2])] {
        let mut meeting = Vec::new();
        for (planes, km) in all_planes.iter().flat_map(|&planes| [400, 480, 560].map(|km| (planes, km))) {
            let code = format!("D:{km}:97.3:{satellites}/{planes}/{}", planes - 1);
            let report =
                run(&small_fleet(json!({"constellation.code": code, "constellation.orbit.local_time_spread_h": 3})));
            let is_it = |each: &&Value| {
                each["satellites"] == satellites && each["planes"] == planes && each["altitude_km"] == f64::from(km)
            };
            let screened = found["designs"].as_array().unwrap().iter().find(is_it).unwrap();
            assert!(
                screened["meets"].is_null() || screened["meets"] == (report["meets"] == true),
                "{code}: {screened}"
            );
            meeting.extend(
                (report["meets"] == true)
                    .then(|| (screened["value"].as_f64().unwrap(), json!([satellites, planes, f64::from(km)]))),
            );
        }
        best.extend(meeting.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, design)| design));
    }

    let design = |each: &Value| json!([each["satellites"], each["planes"], each["altitude_km"]]);
    assert_eq!(found["best"].as_array().unwrap().iter().map(design).collect::<Vec<_>>(), best);
    assert!(best[0][0] != 1 && found["grid"] == 18, "{best:?}");
    assert!(found["designs"].as_array().unwrap().iter().any(|each| each["misses"] == "disposal"));
}

#[test]
fn each_design_of_a_trade_is_the_verdict_with_those_keys_set() {
    let [x, y] = ["constellation.satellites", "spacecraft.mass_kg"];
    let trade = json!({"x": {"key": x, "from": 1, "to": 4, "count": 3}, "y": {"key": y, "from": 4, "to": 16, "count": 2}, "metrics": ["latency"]});
    let low = small_fleet(json!({"constellation.code": "D:420:97.1:1/1/0"}));
    let found = run(&with(&low, &[("trade", trade.to_string())]))["trade"].take();
    assert_eq!(found["x"], json!([1.0, 3.0, 4.0]));

    let mut verdicts = Vec::new();
    for design in found["designs"].as_array().unwrap() {
        let alone = run(&with(&low, &[(x, design["x"].to_string()), (y, design["y"].to_string())]));
        assert_eq!(design["meets"], alone["meets"]);
        assert!(["revisit", "disposal"].iter().all(|name| row(design, name)["value"] == row(&alone, name)["value"]));
        assert!(row(design, "latency")["value"].is_number());
        verdicts.push(design["meets"] == true);
    }
    assert!(verdicts.contains(&true) && verdicts.contains(&false), "{verdicts:?}");

    let misspelt =
        run(&small_fleet(json!({"trade": {"x": {"key": "spacecraft.mas_kg", "from": 1, "to": 2, "count": 2}}})));
    assert!(misspelt["warnings"].as_array().unwrap().iter().any(|each| each["key"] == "trade.x.key"));
}

#[test]
fn the_sites_are_ranked_by_what_plain_runs_give() {
    let latency = json!({"figure": "mean_latency", "scope": "grid", "limit_s": 3600});
    let tropical = json!({"years": 0.05, "area": {"kind": "points", "points": [{"lat_deg": -14, "lon_deg": -55}]}, "requirements.latency": latency});
    let mission = small_fleet(tropical);
    let found = run(&with(&mission, &[("choose_stations", r#"{"by": "latency"}"#.into())]))["choose_stations"].take();

    let sites = found["sites"].as_array().unwrap();
    let latencies: Vec<f64> = sites.iter().map(|site| row(site, "latency")["value"].as_f64().unwrap()).collect();
    assert!(latencies.is_sorted() && sites.len() == 31, "{latencies:?}");
    assert_eq!((&sites[0]["name"], latencies[0]), (&json!("Cuiabá"), 0.0));

    let mut with_last = mission.clone();
    let last =
        crate::model::sites::known_stations().into_iter().find(|site| site.label(0) == sites[20]["name"]).unwrap();
    with_last["stations"].as_array_mut().unwrap().push(crate::format::typed::write(&last));
    assert_eq!(row(&run(&with_last), "latency")["value"], latencies[20]);
    assert_eq!(found["best"][2]["sites"].as_array().unwrap().len(), 3);
}

#[test]
fn a_part_of_the_fleet_is_judged_as_those_satellites_alone() {
    let slots =
        [[0, 0], [0, 100], [45, 30], [45, 250]].map(|[raan, phase]| json!({"raan_deg": raan, "phase_deg": phase}));
    let fleet = |slots: &[Value]| {
        let constellation = json!({"kind": "slots", "altitude_km": 480, "inclination_deg": 97, "slots": slots, "orbit": {"local_time_h": 10.5}});
        small_fleet(json!({"constellation": constellation}))
    };
    let revisit = |report: &Value| row(report, "revisit")["value"].as_f64().unwrap();
    let found = run(&with(&fleet(&slots), &[("partial_fleets", "true".into())]))["partial_fleets"].take();

    assert_eq!(revisit(&found["launches"][0]["verdict"]), revisit(&run(&fleet(&slots[..2]))));
    assert_eq!(revisit(&found["launches"][1]["verdict"]), revisit(&run(&fleet(&slots))));
    let losses = (0..4).map(|lost| revisit(&run(&fleet(&[&slots[..lost], &slots[lost + 1..]].concat()))));
    assert_eq!(revisit(&found["worst_loss"]["verdict"]), losses.fold(0.0, f64::max));
}

#[test]
fn a_shared_launch_adds_its_drifts_to_the_propellant_of_every_plane() {
    let launch = |satellites: u32| json!({"satellites": satellites, "phasing_days": 30, "plane_drift_days": 365});
    let report = |changes: Value| {
        let mut mission = brief_optical(changes);
        mission.as_object_mut().unwrap().retain(|key, _| {
            !["sensor", "imaging", "payload", "radio", "gps", "downlink", "power"].contains(&key.as_str())
        });
        mission["constellation"]["orbit"]["local_time_h"] = 12.into();
        run(&mission)
    };
    let propellant = |report: &Value| row(report, "propellant")["value"].as_f64().unwrap();
    let [apart, by_plane, together] =
        [json!({}), json!({"launch": launch(2)}), json!({"launch": launch(4)})].map(report);

    let drifts = &together["studies"]["orbit"]["report"]["budget"]["drift_orbits"];
    assert_eq!([&drifts[0]["angle_deg"], &drifts[1]["angle_deg"]], [45.0, 90.0]);
    // The second plane is the costlier to hold, and still pays the rocket equation's propellant for the phasing, with its margin.
    let expected = 1.1 * 150.0 * drifts[1]["delta_v_m_s"].as_f64().unwrap() / (9.806_65 * 220.0);
    assert!(((propellant(&by_plane) - propellant(&apart)) / expected - 1.0).abs() < 0.05, "{expected}");
    assert!(propellant(&together) > propellant(&by_plane) + 5.0);
}

#[test]
fn kept_designs_have_their_own_verdicts_and_reach_the_brief_as_text() {
    let press = |mission: &mut Value, label: &str| {
        let sections = inputs::sections(mission).unwrap();
        (form::fields(&sections).find(|(_, field)| field.label == label).unwrap().1.edit)(mission, Value::Null)
            .unwrap();
    };
    let first = any_study::complete(&small_fleet(json!({}))).unwrap();
    let mut mission = first.clone();
    press(&mut mission, "Keep to compare");
    mission["constellation"]["code"] = "D:480:97.3:4/1/0".into();
    mission["designs"][0]["name"] = "<b>One & only".into();

    let sheet = sheet_of(&mission, vec!["/designs/0/verdict".into()]).unwrap();
    assert_eq!(
        row(&sheet.quoted("/designs/0/verdict").unwrap(), "revisit")["value"],
        row(&run(&first), "revisit")["value"]
    );
    assert_eq!(panel(&sheet, "compare").tables[0].rows[0], ["Fleet", "4 satellites in 1 plane", "1 satellite"]);

    let document =
        brief::document(&sheet, None, &inputs::sections(&mission).unwrap(), "link", &|_| String::new()).unwrap();
    assert!(document.contains("&lt;b&gt;One &amp; only") && word::file(&document).is_some());
    assert!(document.contains("<h3>Lifetime</h3>") && !document.contains("<h3>Station keeping</h3>"));

    press(&mut mission, "Open design 1");
    assert_eq!(typed(&mission).mission, typed(&first).mission);
}

#[test]
fn the_time_from_order_to_delivery_is_a_row_whose_worst_value_exceeds_the_longest_gap() {
    let limit = |figure: &str| json!({"figure": figure, "scope": "worst_point", "limit_s": 3600});
    let limits = json!({"requirements.order_to_delivery": limit("max_order_to_delivery"), "requirements.revisit": limit("max_revisit")});
    let report = run(&small_fleet(limits));
    let order = row(&report, "order_to_delivery");
    assert!(order["meets"] == false && order["value"].as_f64() > row(&report, "revisit")["value"].as_f64(), "{order}");
}
