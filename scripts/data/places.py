"""Rebuilds static/places.tsv, the countries, seas and cities that the page finds by name.

The seas are Natural Earth's marine polygons, from conda-forge's package cartopy_offlinedata 0.25.0, which has them in
share/cartopy/shapefiles/natural_earth/physical. The cities are Natural Earth's populated places, from Debian's package
libmagics++-data 4.13.0, which has them in usr/share/magics/10m. The countries are those of data/countries.tsv.

Run `pip install pyshp shapely`, then `python3 scripts/data/places.py SEAS_FOLDER CITIES_FOLDER`.
The format is described in data/README.md.
"""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapefile
import shapely
from shapely import MultiPolygon, Polygon, affinity
from shapely.geometry import shape

ROOT = Path(__file__).parents[2]
KM_PER_DEG = 111.2
CITY_COUNT = 1100
MAX_CORNERS = 70
GRID_POINTS = 70
ROUND_SPACINGS_KM = [km * scale for scale in (1, 10, 100, 1000) for km in (1, 1.5, 2, 2.5, 3, 4, 5, 7.5)]
# The page takes each edge the short way round the globe, so a longer edge is split.
MAX_EDGE_DEG = 90
# A part or an island is kept only if it has this share of the sea's area.
MIN_SHARE = 0.01
# A bay or a sound of less than this area is left out, to keep the file small. A strait of any size is kept.
MIN_BAY_KM2 = 3000

NOT_SEAS = {"generic", "inlet", "lagoon", "reef", "river"}
# These are the channels of rivers.
LEFT_OUT = {"Boca Grande", "Canal do Norte", "Canal do Sul", "Canal Perigoso", "Saint Lawrence River"}
# Natural Earth has only slivers of these, which would give a wrong area.
LEFT_OUT |= {"Bab-el-Mandeb", "Drake Passage", "Kara Strait", "La Pérouse Strait", "Luzon Strait", "Maputo Bay"}
LEFT_OUT |= {"Scotia Sea", "St. Helena Bay", "Strait of Gibraltar", "Yucatán Channel"}
# Natural Earth's local name for each of these is better known, or more exact, than its English one.
OWN_NAMES = {"Cook Inlet", "Hangzhou Bay", "Straits of Florida", "Uummannaq Fjord"}
OWN_NAMES |= {f"{half} {ocean} Ocean" for half in ("North", "South") for ocean in ("Atlantic", "Pacific")}
# Natural Earth's polygons seldom overlap, so a sea lacks the waters within it that have names of their own.
INCLUDES = {
    "Atlantic Ocean": ["North Atlantic Ocean", "South Atlantic Ocean", "Sargasso Sea"],
    "North Atlantic Ocean": ["Sargasso Sea"],
    "Pacific Ocean": ["North Pacific Ocean", "South Pacific Ocean"],
    "Baltic Sea": ["Gulf of Bothnia", "Gulf of Finland", "Gulf of Riga", "Bay of Mecklenburg"],
    "Gulf of Mexico": ["Bay of Campeche"],
    "Gulf of Guinea": ["Bight of Benin", "Bight of Biafra"],
    "Aegean Sea": ["Sea of Crete"],
    "Mediterranean Sea": [
        *("Adriatic Sea", "Aegean Sea", "Alboran Sea", "Balearic Sea", "Ionian Sea", "Ligurian Sea", "Tyrrhenian Sea"),
        *("Sea of Crete", "Gulf of Gabès", "Gulf of Lion", "Gulf of Sidra"),
    ],
}
# This release of Natural Earth has an old, local or misspelt name for each of these cities.
CITY_NAMES = {
    "Antwerpen": "Antwerp",
    "Banghazi": "Benghazi",
    "Dnipropetrovsk": "Dnipro",
    "Ft. Worth": "Fort Worth",
    "Guatemala": "Guatemala City",
    "Kiev": "Kyiv",
    "Kuwait": "Kuwait City",
    "København": "Copenhagen",
    "Lvov": "Lviv",
    "Rangoon": "Yangon",
    "Shenyeng": "Shenyang",
    "Shijianzhuang": "Shijiazhuang",
    "Ujungpandang": "Makassar",
}

Water = Polygon | MultiPolygon
Place = tuple[str, str, dict[str, object]]


def countries() -> list[list[str]]:
    return [line.split("\t") for line in (ROOT / "data/countries.tsv").read_text(encoding="utf-8").splitlines()]


def country_places() -> Iterator[Place]:
    for code, _, name, spacing_km, *_ in countries():
        yield name, "country", {"kind": "country", "code": code, "spacing_km": int(spacing_km), "every_part": True}


def area_km2(water: Water) -> float:
    """Returns the area on a sphere, by the sinusoidal projection."""
    flat = shapely.transform(water.segmentize(1), lambda x, y: (x * np.cos(np.radians(y)), y), interleaved=False)
    return float(flat.area * KM_PER_DEG**2)


def read_waters(path: Path) -> dict[str, Water]:
    """Returns the seas of one shapefile by their English names."""
    waters = {}
    for feature in shapefile.Reader(path):
        record = feature.record
        name = record["name"] if record["name"] in OWN_NAMES else record["name_en"]
        if record["featurecla"] not in NOT_SEAS and name not in LEFT_OUT:
            waters[name] = shape(feature.shape).buffer(0)
    return waters


def joined(waters: list[Water]) -> Water:
    """Returns the union of waters, without the seams between them. Its longitudes may run past 180° east."""
    seam_deg = 0.002
    parts = shapely.get_parts(waters)
    west, _, east, _ = shapely.total_bounds(parts)
    if east - west > 359 and len(parts) > 1:
        parts = [affinity.translate(part, 360) if part.centroid.x < 0 else part for part in parts]
    return shapely.union_all(shapely.buffer(parts, seam_deg, join_style="mitre")).buffer(-seam_deg, join_style="mitre")


def without_specks(water: Water) -> MultiPolygon:
    """Returns the large parts, largest first, each with only its large islands."""
    least = MIN_SHARE * water.area
    parts = [part for part in shapely.get_parts(water) if part.area > least]
    parts.sort(key=lambda part: -part.area)
    return MultiPolygon([(part.exterior, [r for r in part.interiors if Polygon(r).area > least]) for part in parts])


def simplified(water: Water) -> MultiPolygon:
    """Returns an outline of at most MAX_CORNERS corners, with one decimal of a degree, or two for a small sea."""
    water = without_specks(water)
    width_deg = math.sqrt(water.area)
    step_deg = 0.1 if width_deg > 2.5 else 0.01
    tolerance_deg = min(width_deg / 30, 0.3)
    while True:
        outline = without_specks(shapely.set_precision(water.simplify(tolerance_deg), step_deg))
        outline = outline.segmentize(MAX_EDGE_DEG)
        if shapely.get_num_coordinates(outline) <= MAX_CORNERS:
            return outline
        tolerance_deg *= 1.1


def rounded(value: float) -> float:
    """Rounds to two decimals. A whole number becomes an integer, which JSON writes without a decimal point."""
    value = round(value, 2)
    return int(value) if value == int(value) else value


def corners_of(ring: shapely.LinearRing) -> list[list[float]]:
    return [[rounded(lon - 360 if lon > 180 else lon), rounded(lat)] for lon, lat in ring.coords[:-1]]


def sea_places(folder: Path) -> Iterator[Place]:
    waters = read_waters(folder / "ne_10m_geography_marine_polys.shp")
    for name in sorted(waters.keys() | INCLUDES.keys()):
        members = [waters[member] for member in INCLUDES.get(name, [])]
        outline = simplified(joined([*members, waters[name]] if name in waters else members))
        size_km2 = area_km2(outline)
        if size_km2 < MIN_BAY_KM2 and any(word in name for word in ("Bay", "Sound", "Inlet", "Basin", "Seno", "Guba")):
            continue

        spacing_km = rounded(min(ROUND_SPACINGS_KM, key=lambda km: abs(math.log(size_km2 / km**2 / GRID_POINTS))))
        parts = [[corners_of(ring) for ring in shapely.get_rings(part)] for part in shapely.get_parts(outline)]
        area = {"kind": "polygon", "name": name, "parts_deg": parts, "spacing_km": spacing_km, "every_part": True}
        yield name, "sea", area


def city_places(folder: Path) -> Iterator[Place]:
    """Yields the most populous cities and every capital, largest first."""
    country_names = {code: name for code, _, name, *_ in countries()}
    features = shapefile.Reader(folder / "ne_10m_populated_places_simple.shp", encoding="cp1252")
    seen = set()
    for rank, feature in enumerate(sorted(features, key=lambda feature: -feature.record["pop_max"])):
        record = feature.record
        name = " ".join(record["name"].split())
        name = CITY_NAMES.get(name, name)
        country = country_names.get(record["adm0_a3"], record["adm0name"])
        if (rank < CITY_COUNT or record["adm0cap"]) and (name, country) not in seen:
            seen.add((name, country))
            lon, lat = feature.shape.points[0]
            point = {"lat_deg": rounded(lat), "lon_deg": rounded(lon), "name": name}
            yield name, country, {"kind": "points", "points": [point]}


def main() -> None:
    seas_folder, cities_folder = map(Path, sys.argv[1:])
    places = [*country_places(), *sea_places(seas_folder), *city_places(cities_folder)]
    with (ROOT / "static/places.tsv").open("w", encoding="utf-8", newline="\n") as file:
        for name, detail, area in places:
            print(name, detail, json.dumps(area, ensure_ascii=False, separators=(",", ":")), sep="\t", file=file)


if __name__ == "__main__":
    main()
