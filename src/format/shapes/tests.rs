//! One outline in every format.

use super::*;
use crate::format::import::{
    self, Import, Takes,
    choices::{Choices, LongEdges, Reading},
};

pub const GEOJSON: &str = r#"{"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"name": "Ring & hole"}, "geometry": {"type": "MultiPolygon", "coordinates":
            [[[[170, 0], [-170, 0], [-170, 10, 5], [170, 10], [170, 0]], [[178, 2], [178, 4], [-178, 4], [-178, 2], [178, 2]]]]}},
        {"type": "Feature", "properties": null, "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}}]}"#;
pub const KML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>File</name><Placemark><name>Ring &amp; hole</name><MultiGeometry><Polygon>
        <innerBoundaryIs><LinearRing><coordinates>178,2 178,4 -178,4 -178,2 178,2</coordinates></LinearRing></innerBoundaryIs>
        <outerBoundaryIs><LinearRing><coordinates>
            170,0,0 -170, 0, 0
            -170,10,5 170,10,0 170,0,0
        </coordinates></LinearRing></outerBoundaryIs></Polygon><LineString/></MultiGeometry></Placemark></Document></kml>"#;

pub const WKT: &str =
    "SRID=4326;GEOMETRYCOLLECTION (POINT EMPTY, MultiPolygon (((170 0, -170 0, -170 10, 170 10, 170 0),
    (178 2, 178 4, -178 4, -178 2, 178 2))))";

fn read(text: &str) -> Result<(Import, Reading), String> {
    let mut reading = Reading::new(Choices::default());
    let import = import::read(text.as_bytes(), Takes::Anything, &mut reading).map_err(|problem| problem.text)?;
    Ok((import, reading))
}

fn parts(text: &str) -> Vec<Polygon> {
    match read(text) {
        Ok((Import::Area(_, parts), _)) => parts,
        other => panic!("{text}: {:?}", other.err()),
    }
}

#[test]
fn every_format_gives_the_same_outline() {
    let clean = parts(GEOJSON);
    assert_eq!((clean.len(), clean[0].len(), clean[0][1][0]), (1, 2, [178.0, 2.0]));
    let dressed = [
        KML.into(),
        format!("\n\n{KML}"),
        KML.replace("<Document>", "<Document xsi:schemaLocation=\"a b\"><gx:Tour/>"),
        KML.replace("-170,10,5 ", "-170,10,5 <!-- a corner --> "),
        KML.replace("178,2 178,4 -178,4 -178,2 178,2", "178,2,178,4,-178,4,-178,2,178,2"),
        KML.replace("<LineString/>", "<Polygon/><Point><coordinates/></Point>"),
        WKT.into(),
        format!("id,geometry\n1,\"{}\"", WKT.split_once(';').unwrap().1),
        GEOJSON.replacen('{', "{\"name\": \"study\", \"study\": \"x\",", 1),
        GEOJSON.replace("[[0, 0], [1, 1]]", "[]"),
    ];
    for text in dressed {
        assert_eq!(parts(&text), clean, "{text}");
    }
}

#[test]
fn a_box_may_be_written_in_any_usual_way() {
    let clean = parts("POLYGON ((20.5 -1, 30 -1, 30 10, 20.5 10, 20.5 -1))");
    for text in [
        "20.5,-1,30,10",
        "bbox=20.5, -1, 30, 10",
        "[20.5, -1, 30, 10]",
        "BOX(20.5 -1,30 10)",
        "{\"north\": 10, \"south\": -1, \"east\": 30, \"west\": 20.5}",
        "min_lat,max_lat,min_lon,max_lon\n-1,10,20.5,30",
        "LINESTRING (20.5 -1 0, 30 -1 0, 30 10 0, 20.5 10 0, 20.5 -1 0)",
    ] {
        assert_eq!(parts(text), clean, "{text}");
    }
    assert_eq!(parts("170,0,-170,10")[0][0][1], [190.0, 0.0]);
}

#[test]
fn a_long_edge_takes_its_plausible_reading() {
    let cases = [
        ("179 0, -179 0, -179 2, 179 2", LongEdges::Short),
        ("-179 0, 179 0, 179 2, -179 2", LongEdges::Short),
        ("-179.9 -60, 179.9 -60, 179.9 75, -179.9 75", LongEdges::AsWritten),
        ("-179.9 -60, -179.9 75, 179.9 75, 179.9 -60", LongEdges::AsWritten),
        ("-180 -23, 180 -23, 180 23, -180 23", LongEdges::AsWritten),
        ("-100 0, 100 0, 100 50, -100 50", LongEdges::AsWritten),
        ("120 -40, -120 -40, -120 40, 120 40", LongEdges::Short),
        ("0 -80, 120 -80, -120 -80", LongEdges::Short),
        ("-180 -60, -60 -50, 60 -65, 180 -60, 180 70, -180 70", LongEdges::AsWritten),
        ("100 -40, 290 -40, 290 40, 100 40", LongEdges::AsWritten),
    ];
    for (ring, way) in cases {
        let (_, reading) = read(&format!("POLYGON (({ring}))")).unwrap();
        assert_eq!(reading.offers.long_edges, Some(way), "{ring}");
    }
}

#[test]
fn projected_coordinates_are_told_how_to_export_and_swapped_ones_are_refused() {
    let point = |pair: &str, crs: &str| {
        read(&format!(r#"{{"type": "Point", "coordinates": {pair}, "crs": {{"properties": {{"name": "{crs}"}}}}}}"#))
            .err()
    };
    assert!(point("[37.5, 127]", "EPSG:4326").unwrap().contains("a longitude and then a latitude"));
    assert!(point("[500000, 4100000]", "EPSG:4326").unwrap().contains("ogr2ogr"));
    for projected in ["EPSG:32633", "EPSG:3857", "EPSG:4807"] {
        assert!(point("[5, 41]", projected).unwrap().contains("ogr2ogr"));
    }
    assert_eq!(point("[5, 41]", "urn:ogc:def:crs:EPSG::4230"), None);
    assert!(
        crs::check_definition(r#"PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984",UNIT["Degree",0.017]]]"#)
            .is_err()
    );
}

#[test]
fn a_points_height_and_mask_come_from_its_geometry_or_its_properties() {
    let first = |text: &str| match read(text) {
        Ok((Import::Places(places), _)) => (places[0].height_m, places[0].mask_deg),
        _ => panic!("{text}"),
    };
    let kml =
        |mode| format!("<Point><altitudeMode>{mode}</altitudeMode><coordinates>2.5,-72,1270</coordinates></Point>");
    assert_eq!([first(&kml("absolute")), first(&kml("relativeToGround"))], [(Some(1270.0), None), (None, None)]);
    let feature = r#"{"type": "Feature", "geometry": {"type": "Point", "coordinates": [2.5, -72, 0]},
        "properties": {"lat": 0, "elevation_m": 1270, "min_elevation": 5}}"#;
    assert_eq!(first(feature), (Some(1270.0), Some(5.0)));
}

#[test]
fn text_that_is_nothing_is_told_what_is_taken() {
    for text in
        ["Dear colleague,\nplease find the file attached.", "{\"a\": 1}", "<html><body/></html>", "No GP data found"]
    {
        assert!(read(text).err().unwrap().contains("Satellites may be TLE"), "{text}");
    }
}
