//! Writes a document as a Word file (Office Open XML, ECMA-376), from the few kinds of XHTML element that a brief has.

use std::io::{Cursor, Write};

use data_encoding::BASE64;
use roxmltree::{Document, Node};
use zip::{ZipWriter, write::SimpleFileOptions};

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
/// A picture is as wide as the text of an A4 page, in English Metric Units.
const PICTURE_WIDTH: f64 = 6_120_000.0;
/// The first page's map is narrower, so that the verdict fits under it.
const NARROW_SHARE: f64 = 0.6;

/// The document's body so far, with the PNG files that it refers to.
#[derive(Default)]
struct Body {
    xml: String,
    pictures: Vec<Vec<u8>>,
    /// Whether the next paragraph begins a page.
    breaks_page: bool,
}

/// Returns the runs of text within an element, with their emphasis.
fn runs(element: Node, is_bold: bool) -> String {
    let run = |text: Node| {
        let is_in = |tags: &[&str]| text.ancestors().any(|outer| tags.contains(&outer.tag_name().name()));
        let bold = if is_bold || is_in(&["b", "strong"]) { "<w:b/>" } else { "" };
        let italic = if is_in(&["em"]) { "<w:i/>" } else { "" };
        let words = text.text().unwrap_or_default().replace('&', "&amp;").replace('<', "&lt;").replace('\n', " ");
        format!(r#"<w:r><w:rPr>{bold}{italic}</w:rPr><w:t xml:space="preserve">{words}</w:t></w:r>"#)
    };
    element.descendants().filter(Node::is_text).map(run).collect()
}

impl Body {
    fn paragraph(&mut self, style: &str, content: &str) {
        let page_break = if std::mem::take(&mut self.breaks_page) { "<w:pageBreakBefore/>" } else { "" };
        self.xml += &format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/>{page_break}</w:pPr>{content}</w:p>"#);
    }

    fn add(&mut self, element: Node) {
        match element.tag_name().name() {
            "h1" => self.paragraph("Heading1", &runs(element, false)),
            "h2" => self.paragraph("Heading2", &runs(element, false)),
            "h3" => self.paragraph("Heading3", &runs(element, false)),
            "p" | "pre" => self.paragraph("Normal", &runs(element, false)),
            "small" => self.paragraph("Caption", &runs(element, false)),
            "li" => self.paragraph("Item", &format!(r#"<w:r><w:t>•</w:t><w:tab/></w:r>{}"#, runs(element, false))),
            "table" => self.table(element),
            "img" => drop(self.picture(element)),
            name => {
                self.breaks_page |= name == "section" && !self.xml.is_empty();
                element.children().filter(Node::is_element).for_each(|child| self.add(child));
            }
        }
    }

    fn table(&mut self, table: Node) {
        /// The width of the text, in twentieths of a point.
        const WIDTH: usize = 9638;
        /// A column's share of the width follows its longest text, within these numbers of characters.
        const LENGTHS: [usize; 2] = [16, 50];

        let rows: Vec<Vec<Node>> = table
            .descendants()
            .filter(|node| node.has_tag_name("tr"))
            .map(|row| row.children().filter(Node::is_element).collect())
            .collect();
        let length = |cell: &Node| {
            cell.descendants()
                .filter_map(|node| node.text().filter(|_| node.is_text()))
                .map(|text| text.chars().count())
                .sum::<usize>()
        };
        let longest = |column: usize| {
            rows.iter().filter_map(|row| row.get(column)).map(length).max().unwrap_or(0).clamp(LENGTHS[0], LENGTHS[1])
        };
        let lengths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(longest).collect();
        let grid: String = lengths
            .iter()
            .map(|own| format!(r#"<w:gridCol w:w="{}"/>"#, WIDTH * own / lengths.iter().sum::<usize>()))
            .collect();

        let line = r#"w:val="single" w:sz="4" w:color="BBBBBB""#;
        self.xml += &format!(
            r#"<w:tbl><w:tblPr><w:tblW w:w="{WIDTH}" w:type="dxa"/><w:tblBorders><w:bottom {line}/><w:insideH {line}/></w:tblBorders><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>"#
        );
        for row in rows {
            self.xml += "<w:tr>";
            for cell in row {
                self.xml += "<w:tc>";
                self.paragraph("Cell", &runs(cell, cell.has_tag_name("th")));
                self.xml += "</w:tc>";
            }
            self.xml += "</w:tr>";
        }
        // Two tables with nothing between them would be joined.
        self.xml += "</w:tbl>";
        self.paragraph("Cell", "");
    }

    /// Adds a picture whose source is a PNG file in a data URL. The file's header gives its size.
    fn picture(&mut self, image: Node) -> Option<()> {
        let png = BASE64.decode(image.attribute("src")?.strip_prefix("data:image/png;base64,")?.as_bytes()).ok()?;
        let number_at = |offset: usize| Some(f64::from(u32::from_be_bytes(*png.get(offset..)?.first_chunk()?)));
        let is_narrow = image.ancestors().any(|outer| outer.attribute("class") == Some("beside"));
        let width = PICTURE_WIDTH * if is_narrow { NARROW_SHARE } else { 1.0 };
        let size = format!(r#"cx="{width:.0}" cy="{:.0}""#, width * number_at(20)? / number_at(16)?);

        self.pictures.push(png);
        let id = self.pictures.len();
        let description = image
            .attribute("alt")
            .unwrap_or_default()
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('"', "&quot;");
        let drawing = format!(
            r#"<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr id="{id}" name="Chart {id}" descr="{description}"/><a:graphic><a:graphicData uri="{SCHEMAS}/drawingml/2006/picture"><pic:pic><pic:nvPicPr><pic:cNvPr id="{id}" name="Chart {id}"/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="chart{id}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"#
        );
        self.paragraph("Normal", &drawing);
        Some(())
    }
}

fn styles() -> String {
    // Each style has its id, its name, its paragraph's properties, and the size of its type in half points.
    let heading =
        |level: u8| format!(r#"<w:keepNext/><w:spacing w:before="160" w:after="80"/><w:outlineLvl w:val="{level}"/>"#);
    let all = [
        ("Normal", "Normal", r#"<w:spacing w:after="80"/>"#.to_string(), 20),
        ("Heading1", "heading 1", heading(0), 32),
        ("Heading2", "heading 2", heading(1), 26),
        ("Heading3", "heading 3", heading(2), 21),
        ("Caption", "caption", r#"<w:spacing w:after="60"/>"#.into(), 16),
        ("Cell", "Table cell", r#"<w:spacing w:after="0"/>"#.into(), 16),
        ("Item", "List item", r#"<w:spacing w:after="40"/><w:ind w:left="300" w:hanging="300"/>"#.into(), 20),
    ];
    let style = |(id, name, paragraph, size): (&str, &str, String, u8)| {
        let bold = if id.starts_with("Heading") { "<w:b/>" } else { "" };
        format!(
            r#"<w:style w:type="paragraph" w:styleId="{id}"><w:name w:val="{name}"/><w:pPr>{paragraph}</w:pPr><w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial"/>{bold}<w:sz w:val="{size}"/></w:rPr></w:style>"#
        )
    };
    format!(r#"<w:styles xmlns:w="{SCHEMAS}/wordprocessingml/2006/main">{}</w:styles>"#, all.map(style).concat())
}

/// Returns a list of relationships, each of which has an id, a type and a target.
fn relationships(all: impl IntoIterator<Item = (String, &'static str, String)>) -> String {
    let one = |(id, kind, target)| {
        format!(
            r#"<Relationship Id="{id}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
        )
    };
    format!(
        r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{}</Relationships>"#,
        all.into_iter().map(one).collect::<String>()
    )
}

/// Returns the bytes of the `.docx` file for a document, or `None` if its XHTML is not well formed.
pub fn file(xhtml: &str) -> Option<Vec<u8>> {
    const KIND: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml";

    let mut body = Body::default();
    body.add(Document::parse(xhtml).ok()?.root_element());

    let types = format!(
        r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="png" ContentType="image/png"/><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override PartName="/word/document.xml" ContentType="{KIND}.document.main+xml"/><Override PartName="/word/styles.xml" ContentType="{KIND}.styles+xml"/></Types>"#
    );
    let document = format!(
        r#"<w:document xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships" xmlns:wp="{SCHEMAS}/drawingml/2006/wordprocessingDrawing" xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:pic="{SCHEMAS}/drawingml/2006/picture"><w:body>{}<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="850" w:right="1134" w:bottom="850" w:left="1134" w:header="0" w:footer="0" w:gutter="0"/></w:sectPr></w:body></w:document>"#,
        body.xml
    );
    let pictures = (1..=body.pictures.len()).map(|id| (format!("chart{id}"), "image", format!("media/chart{id}.png")));
    let texts = [
        ("[Content_Types].xml", types),
        ("_rels/.rels", relationships([("document".into(), "officeDocument", "word/document.xml".into())])),
        (
            "word/_rels/document.xml.rels",
            relationships(pictures.chain([("styles".into(), "styles", "styles.xml".into())])),
        ),
        ("word/document.xml", document),
        ("word/styles.xml", styles()),
    ];

    let texts = texts.into_iter().map(|(name, text)| (name.to_string(), format!("{XML}{text}").into_bytes()));
    let pictures = body.pictures.into_iter().zip(1..).map(|(png, id)| (format!("word/media/chart{id}.png"), png));
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in texts.chain(pictures) {
        archive.start_file(name, SimpleFileOptions::default()).ok()?;
        archive.write_all(&bytes).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}
