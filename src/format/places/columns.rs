//! Gives each column its role: by the user's choice, or where the heading says so and the cells agree.

use super::{
    cells,
    grid::Grid,
    heading::{self, Claim, LengthUnit, Part},
    role::{AngleRoles, LATITUDE, LONGITUDE, Role},
};
use crate::format::{
    angle::{self, Kind},
    error::{listed, quoted},
    number,
};

/// Two columns of angles that lie this close, °, say the same.
const AGREEMENT: f64 = 0.01;
/// No place on the ground is higher, km.
const HIGHEST_KM: f64 = 9.0;
const RADIANS: &str = "rad radian radians";
const OTHER_LENGTHS: &str = "ft feet foot km kilometre kilometres kilometer kilometers";

pub struct Columns<'a> {
    grid: &'a Grid,
    claims: Vec<Claim>,
    /// `None` until it is decided.
    roles: Vec<Option<Role>>,
    /// Why a column that might be a height or a mask is not used.
    pub doubts: Vec<String>,
    /// Why the position cannot be read without the user's word.
    pub question: Option<String>,
}

impl<'a> Columns<'a> {
    pub fn new(grid: &'a Grid, chosen: &[(usize, Role)]) -> Self {
        let width = grid.width();
        let claim = |column| {
            if grid.filled(column).next().is_some() { Claim::of(grid.heading(column)) } else { Claim::Nothing }
        };
        let claims = (0..width).map(claim).collect();
        let mut columns = Self { grid, claims, roles: vec![None; width], doubts: Vec::new(), question: None };

        for &(column, role) in chosen {
            for earlier in
                columns.roles.iter_mut().filter(|earlier| earlier.is_some_and(|earlier| earlier.rivals(role)))
            {
                *earlier = Some(Role::Unused);
            }
            columns.roles[column] = Some(role);
        }
        if grid.headings.is_empty() {
            columns.find_without_headings();
        }
        for angle in [&LATITUDE, &LONGITUDE] {
            columns.find_degrees(angle);
            columns.find_parts(angle);
        }
        columns.find_position();
        columns.find_mask();
        columns.find_height();
        columns.find_name();

        let is_in_radians = |title: &str| heading::mentions(title, RADIANS) && heading::mentions(title, "lat latitude");
        let has_radians = (0..width).any(|column| {
            is_in_radians(grid.heading(column)) && (columns.roles[column].is_some() || !columns.has(Role::Latitude))
        });
        if has_radians || grid.mentions(RADIANS) && chosen.is_empty() {
            columns.question = Some("the file speaks of radians, but angles must be in degrees".into());
        }
        if columns.question.is_none() && !(columns.has(Role::Latitude) && columns.has(Role::Longitude)) {
            columns.question = Some("nothing tells which columns are the latitude and the longitude".into());
        }
        columns
    }

    pub fn roles(&self) -> Vec<Role> {
        self.roles.iter().map(|role| role.unwrap_or(Role::Unused)).collect()
    }

    /// A column by its heading, or else by its place.
    pub fn title(&self, column: usize) -> String {
        match self.grid.heading(column) {
            "" => format!("column {}", column + 1),
            heading => quoted(heading),
        }
    }

    /// The column that has this role, or one that says the same.
    fn holder(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|own| own.is_some_and(|own| own.rivals(role)))
    }

    fn has(&self, role: Role) -> bool {
        self.holder(role).is_some()
    }

    /// The undecided columns whose claim is of some kind.
    fn open(&self, is_wanted: impl Fn(Claim) -> bool) -> Vec<usize> {
        (0..self.roles.len()).filter(|&column| self.roles[column].is_none() && is_wanted(self.claims[column])).collect()
    }

    /// The cells in rows that have several: a lone cell is a remark.
    fn values(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let is_remark = |cells: &[String]| cells.iter().filter(|cell| !cell.is_empty()).nth(1).is_none();
        let is_narrow = self.roles.len() == 1;
        let rows = self.grid.rows.iter().filter(move |row| is_narrow || !is_remark(&row.cells));
        rows.map(move |row| row.cell(column)).filter(|cell| !cells::is_missing(cell))
    }

    fn all(&self, column: usize, holds: impl Fn(&str) -> bool) -> bool {
        self.values(column).next().is_some() && self.values(column).all(holds)
    }

    fn is_side(&self, column: usize, kind: Kind) -> bool {
        self.all(column, |cell| cells::side(cell) == Some(kind))
    }

    /// With no headings there must be just two columns of angles, which show by themselves which is which.
    fn find_without_headings(&mut self) {
        let (numeric, texts): (Vec<usize>, Vec<usize>) =
            (0..self.roles.len()).partition(|&column| self.all(column, |cell| angle::parse(cell).is_some()));
        if let [only] = texts[..]
            && !self.all(only, |cell| cells::side(cell).is_some() || cells::position(cell).is_some())
            && !self.has(Role::Name)
        {
            self.roles[only].get_or_insert(Role::Name);
        }
        // A further column might be a hemisphere.
        let has_sides = texts.iter().any(|&column| self.all(column, |cell| cells::side(cell).is_some()));
        let ([first, second], false) = (&numeric[..], has_sides) else { return };

        let is_longitude = |column: usize| {
            let shows_it = |(degrees, kind): (f64, Option<Kind>)| degrees.abs() > 90.0 || kind == Some(Kind::Longitude);
            self.values(column).filter_map(angle::parse).any(shows_it)
        };
        let [lat, lon] = match (is_longitude(*first), is_longitude(*second)) {
            (false, true) => [*first, *second],
            (true, false) => [*second, *first],
            _ => return,
        };
        for (column, role) in [(lat, Role::Latitude), (lon, Role::Longitude)] {
            if !self.has(role) {
                self.roles[column].get_or_insert(role);
            }
        }
    }

    fn find_degrees(&mut self, angle: &AngleRoles) {
        if self.has(angle.degrees) {
            return;
        }
        let is_whole_angle = |claim| matches!(claim, Claim::Angle(kind, Part::Degrees | Part::Opposite | Part::Side) if kind == angle.kind);
        let mut found = self.open(is_whole_angle);
        found.retain(|&column| !self.is_side(column, angle.kind));
        if found.is_empty() && !self.claims.iter().any(|claim| matches!(claim, Claim::Angle(..))) {
            found = self.open(|claim| claim == Claim::Axis(angle.kind));
        }
        // Of several that agree, the heading and not the place decides, so that the order of columns changes nothing.
        found.sort_by_key(|&column| self.grid.heading(column));
        let Some(&first) = found.first() else {
            if let Some(&column) = self.open(|claim| claim == Claim::Angle(angle.kind, Part::SecondsOrSouth)).first() {
                self.question = Some(format!("the S in {} may mean the south, or seconds", self.title(column)));
            }
            return;
        };

        let agrees = |other: &usize| {
            let angles = |column| self.values(column).map(|cell| angle::of_kind(cell, angle.kind));
            let is_close =
                |(a, b): (Option<f64>, Option<f64>)| a.zip(b).is_some_and(|(a, b)| (a - b).abs() < AGREEMENT);
            self.claims[*other] == self.claims[first] && angles(first).zip(angles(*other)).all(is_close)
        };
        let is_opposite = self.claims[first] == Claim::Angle(angle.kind, Part::Opposite);
        if !found[1..].iter().all(agrees) {
            let titles = listed(found.iter().take(5).map(|&column| self.title(column)), "and");
            self.question = Some(format!("{titles} may each be the {}", angle.name));
        } else if angle.kind == Kind::Longitude && self.grid.mentions("west") && self.grid.mentions("positive") {
            let title = self.title(first);
            self.question =
                Some(format!("the text above the table speaks of the west, so the sign of {title} is in doubt"));
        } else if is_opposite && self.all(first, |cell| cell.starts_with(['-', '−'])) {
            let title = self.title(first);
            self.question = Some(format!("{title} names a side and its values are negative, so its sign is in doubt"));
        } else {
            self.roles[first] = Some(if is_opposite { angle.opposite } else { angle.degrees });
        }
    }

    /// Minutes follow only whole degrees, and seconds only whole minutes. A heading that does not name
    /// its angle, or a blank one under a merged heading, must stand right after the part before.
    fn find_parts(&mut self, angle: &AngleRoles) {
        let Some(mut last) = self.holder(angle.degrees) else { return };
        let is_whole =
            |cell: &str| number::decimal(cell.trim_end_matches(['°', '\''])).is_some_and(|value| value.fract() == 0.0);
        let is_sixtieths = |cell: &str| angle::parse(cell).is_some_and(|(value, _)| (0.0..=60.0).contains(&value));
        // `lat_min` beside `lat_max` is a minimum.
        let has_maximum = self.grid.headings.iter().any(|heading| {
            let heading = heading.to_lowercase();
            heading.contains("max")
                && Claim::of(&heading.replace("max", "min")) == Claim::Angle(angle.kind, Part::Minutes)
        });

        for (role, part) in [(angle.minutes, Part::Minutes), (angle.seconds, Part::Seconds)] {
            let is_named = |claim| match claim {
                Claim::Angle(kind, Part::SecondsOrSouth) => kind == angle.kind && part == Part::Seconds,
                _ => claim == Claim::Angle(angle.kind, part),
            };
            let is_bare =
                |claim| claim == Claim::BarePart(part) || claim == Claim::Blank && last + 1 < self.grid.headings.len();
            let next = self.open(is_bare).into_iter().find(|&column| column == last + 1);
            let found = self.open(is_named).first().copied().or(next);
            let found =
                found.filter(|&column| !has_maximum && self.all(last, is_whole) && self.all(column, is_sixtieths));
            let Some(column) = self.holder(role).or(found) else { break };
            self.roles[column] = Some(role);
            last = column;
        }

        let is_headed = |claim| {
            claim == Claim::BarePart(Part::Side) || matches!(claim, Claim::Angle(kind, _) if kind == angle.kind)
        };
        let mut sides = self.open(is_headed);
        sides.extend(self.open(|claim| claim == Claim::Blank).into_iter().filter(|&column| column == last + 1));
        if let Some(&column) = sides.iter().find(|&&column| self.is_side(column, angle.kind) && !self.has(angle.side)) {
            self.roles[column] = Some(angle.side);
        }
    }

    /// Both angles in one column. Letters, or else the heading, must give their order.
    fn find_position(&mut self) {
        if self.has(Role::LatLon) {
            return;
        }
        for column in self.open(|claim| matches!(claim, Claim::Position(_) | Claim::Name(_) | Claim::Blank)) {
            let is_lettered = |cell: &str| cells::position(cell).is_some_and(|angles| angles[0].1.is_some());
            self.roles[column] = Some(match self.claims[column] {
                Claim::Position(Some(Kind::Latitude)) => Role::LatLon,
                Claim::Position(Some(Kind::Longitude)) => Role::LonLat,
                _ if self.all(column, is_lettered) => Role::LatLon,
                _ => continue,
            });
            return;
        }
    }

    /// The one column of these, or a doubt if there are several.
    fn only(&mut self, found: &[usize], what: &str) -> Option<usize> {
        if found.len() > 1 {
            let titles = listed(found.iter().take(5).map(|&column| self.title(column)), "and");
            self.doubts.push(format!("{titles} may each be the {what}, so none is used."));
        }
        found.first().copied().filter(|_| found.len() == 1)
    }

    fn find_mask(&mut self) {
        let mut found = self.open(|claim| claim == Claim::Mask);
        if found.is_empty() {
            found = self.open(|claim| claim == Claim::ElevationAngle);
        }
        if !self.has(Role::Mask)
            && let Some(column) = self.only(&found, "mask")
        {
            self.roles[column] = Some(Role::Mask);
        }
    }

    fn find_height(&mut self) {
        let mut found = self.open(|claim| matches!(claim, Claim::Height(_)));
        if found.is_empty() {
            found = self.open(|claim| matches!(claim, Claim::Elevation | Claim::ShortHeight(_)));
        }
        if self.has(Role::HeightMetres) {
            return;
        }
        let Some(column) = self.only(&found, "height") else { return };
        let sizes = self.values(column).filter_map(|cell| number::decimal(&cell.replace(' ', "")));
        let has_units = self.values(column).any(|cell| cells::split_unit(cell).1.is_some());
        let title = self.title(column);
        let is_other_length =
            |cell: &str| LengthUnit::of(&cell.to_lowercase()).is_some_and(|unit| unit != LengthUnit::Metres);
        let has_unit_elsewhere = self.grid.mentions(OTHER_LENGTHS)
            || (0..self.roles.len()).any(|other| {
                heading::mentions(self.grid.heading(other), "unit units uom") && self.values(other).any(is_other_length)
            });

        self.roles[column] = Some(match self.claims[column] {
            Claim::Height(Some(unit)) | Claim::ShortHeight(Some(unit)) => match unit {
                LengthUnit::Metres => Role::HeightMetres,
                LengthUnit::Kilometres => Role::HeightKilometres,
                LengthUnit::Feet => Role::HeightFeet,
            },
            _ if has_units => Role::HeightMetres,
            _ if has_unit_elsewhere => {
                return self.doubts.push(format!(
                    "{title} has no unit, and the file names one other than metres, so it is not used."
                ));
            }
            Claim::Elevation if !self.has(Role::Mask) && sizes.clone().all(|size| (0.0..=90.0).contains(&size)) => {
                return self.doubts.push(format!("{title} may be a height or a mask, so it is not used."));
            }
            _ if sizes.clone().all(|size| size.abs() < HIGHEST_KM) && sizes.clone().any(|size| size.fract() != 0.0) => {
                return self.doubts.push(format!("{title} has no unit, and may be in kilometres, so it is not used."));
            }
            _ => Role::HeightMetres,
        });
    }

    fn find_name(&mut self) {
        let rank = |&column: &usize| match self.claims[column] {
            Claim::Name(rank) => (rank, self.grid.heading(column)),
            _ => (usize::MAX, ""),
        };
        let best = self.open(|claim| matches!(claim, Claim::Name(_))).into_iter().min_by_key(rank);
        if let Some(column) = best.filter(|_| !self.has(Role::Name)) {
            self.roles[column] = Some(Role::Name);
        }
    }
}
