//! Workbooks and archives, and their limits.

use std::io::{Cursor, Read, Write};

use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use super::{into_coverage, sample};

fn zipped<'a>(members: impl IntoIterator<Item = (String, &'a [u8])>) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// An archive again, after `edit` has seen each member's name and bytes.
pub fn repacked(archive: &[u8], edit: impl Fn(&str, &mut Vec<u8>)) -> Vec<u8> {
    let mut archive = ZipArchive::new(Cursor::new(archive)).unwrap();
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let mut file = archive.by_index(index).unwrap();
        let name = String::from_utf8_lossy(file.name_raw()).into_owned();
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).unwrap();
        edit(&name, &mut bytes);
        members.push((name, bytes));
    }
    zipped(members.iter().map(|(name, bytes)| (name.clone(), bytes.as_slice())))
}

/// An OpenDocument workbook, of sheets whose cells are parted by commas and whose rows by spaces.
pub fn ods(sheets: &[(&str, &str)]) -> Vec<u8> {
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(_) => format!(r#"<table:table-cell office:value-type="float" office:value="{text}"/>"#),
        Err(_) => format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#),
    };
    let row =
        |cells: &str| format!("<table:table-row>{}</table:table-row>", String::from_iter(cells.split(',').map(cell)));
    let sheet = |(name, rows): &(&str, &str)| {
        format!(r#"<table:table table:name="{name}">{}</table:table>"#, String::from_iter(rows.split(' ').map(row)))
    };
    let content = format!(
        r#"<office:document-content xmlns:office="o" xmlns:table="t" xmlns:text="x"><office:body><office:spreadsheet>{}</office:spreadsheet></office:body></office:document-content>"#,
        String::from_iter(sheets.iter().map(sheet))
    );
    let members: [(&str, &[u8]); 3] = [
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest xmlns:manifest=\"m\"/>"),
        ("content.xml", content.as_bytes()),
    ];
    zipped(members.map(|(name, bytes)| (name.into(), bytes)))
}

#[test]
fn the_one_sheet_with_places_is_found_and_two_are_asked_about() {
    let (notes, north, south) =
        (("Notes", "Author Draft"), ("North", "lat,lon 52,4.4"), ("South", "lat,lon -33.9,18.4"));
    assert_eq!(into_coverage(&ods(&[notes, north]), &[]).places(), [[52.0, 4.4]]);
    let both = ods(&[notes, north, south]);
    into_coverage(&both, &[]).assert_refused("--sheet");
    assert_eq!(into_coverage(&both, &["--sheet", "South"]).places(), [[-33.9, 18.4]]);
}

#[test]
fn an_archive_past_a_limit_is_refused() {
    let spaces = vec![b' '; 65 << 20];
    into_coverage(&zipped([("a.kml".into(), &spaces[..])]), &[]).assert_refused("MB");
    into_coverage(&zipped((0..1001).map(|index| (format!("{index}.csv"), &b"1,100"[..]))), &[]).assert_refused("1,000");
}

#[test]
fn an_archive_that_is_cut_short_is_refused() {
    for name in ["kmz.kmz", "shapefile.zip", "workbook.xlsx"] {
        let whole = sample(name);
        into_coverage(&whole[..whole.len() / 2], &[]).assert_refused("cannot be unpacked");
    }
}

#[test]
fn a_file_whose_name_macos_decomposed_is_found_by_its_typed_name() {
    let members: [(&str, &[u8]); 2] =
        [("other.csv", b"lat,lon\n1,2"), ("\u{1107}\u{116e}\u{1109}\u{1161}\u{11ab}.csv", b"lat,lon\n35,129")];
    let archive = zipped(members.map(|(name, bytes)| (name.into(), bytes)));
    assert_eq!(into_coverage(&archive, &["--sheet", "\u{bd80}\u{c0b0}.csv"]).places(), [[35.0, 129.0]]);
}
