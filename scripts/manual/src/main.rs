//! Writes the site's manual: the users' pages of `docs/` as HTML, their pictures, and the glossary.
//!
//! Run it in the repository's root. Its argument is the folder to write, which lies beside the site's `style/`.

mod page;

use std::{collections::BTreeSet, env, error::Error, fs, path::Path};

use page::{Page, escaped};

const DOCS: &str = "docs";
const GLOSSARY: &str = "data/glossary.tsv";
/// These pages are for contributors, and stay off the site.
const LEFT_OUT: [&str; 1] = ["architecture"];

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn read(path: &str) -> Result<String> {
    Ok(fs::read_to_string(path).map_err(|error| format!("{path} cannot be read: {error}"))?)
}

/// Returns the names of the pages in `docs/` that go on the site, without their `.md`.
fn page_names() -> Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    for entry in fs::read_dir(DOCS)? {
        let file = entry?.file_name().to_string_lossy().into_owned();
        names.extend(file.strip_suffix(".md").filter(|name| !LEFT_OUT.contains(name)).map(String::from));
    }
    Ok(names)
}

/// Makes a page of the glossary, whose lines hold a term, its other spellings and its meaning.
fn glossary(table: &str) -> Result<Page> {
    let mut entries = String::new();
    for line in table.lines() {
        let [term, _, meaning] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(format!("This line of {GLOSSARY} needs three columns: {line}").into());
        };
        entries += &format!("<dt id=\"{}\">{}</dt><dd>{}</dd>\n", page::anchor(term), escaped(term), escaped(meaning));
    }
    let body = format!(
        "<h1>Glossary</h1>\n<p>These are the field's terms, as Phase Zero uses them.</p>\n<dl>\n{entries}</dl>\n"
    );
    Ok(Page { title: "Glossary".into(), body, ..Page::default() })
}

/// Lists the pages in the order and the groups of the index. The current page also lists its own sections.
fn navigation(index: &Page, name: &str, current: &Page) -> String {
    let mut html = String::new();
    for group in index.sections.iter().filter(|section| !section.links.is_empty()) {
        html += &format!("<p>{}</p>\n<ul>\n", escaped(&group.title));
        for link in &group.links {
            let is_current = link.address == format!("{name}.html");
            let mark = if is_current { " aria-current=\"page\"" } else { "" };
            html += &format!("<li><a href=\"{}\"{mark}>{}</a>", escaped(&link.address), escaped(&link.text));
            if is_current && !current.sections.is_empty() {
                html += "<ul>";
                for section in &current.sections {
                    html += &format!("<li><a href=\"#{}\">{}</a></li>", section.anchor, escaped(&section.title));
                }
                html += "</ul>";
            }
            html += "</li>\n";
        }
        html += "</ul>\n";
    }
    html
}

fn document(page: &Page, navigation: &str) -> String {
    format!(include_str!("frame.html"), title = escaped(&page.title), body = page.body, navigation = navigation)
}

/// A missing picture does not stop the build, because `scripts/pictures.js` needs a built site to make it.
fn copy_picture(picture: &str, folder: &Path) -> Result<()> {
    let (from, to) = (Path::new(DOCS).join(picture), folder.join(picture));
    if !from.is_file() {
        eprintln!("The manual shows {}, which is missing. scripts/pictures.js makes the pictures.", from.display());
        return Ok(());
    }
    fs::create_dir_all(to.parent().unwrap_or(folder))?;
    fs::copy(from, to)?;
    Ok(())
}

fn main() -> Result<()> {
    let folder = env::args_os().nth(1).ok_or("Give the folder in which to write the manual.")?;
    let folder = Path::new(&folder);

    let names = page_names()?;
    let mut pages = vec![("glossary", glossary(&read(GLOSSARY)?)?)];
    for name in &names {
        pages.push((name, Page::from_markdown(&read(&format!("{DOCS}/{name}.md"))?, &names)));
    }
    let (_, index) = pages.iter().find(|(name, _)| *name == "index").ok_or("The manual needs docs/index.md.")?;

    fs::create_dir_all(folder)?;
    for (name, page) in &pages {
        fs::write(folder.join(format!("{name}.html")), document(page, &navigation(index, name, page)))?;
        for picture in &page.pictures {
            copy_picture(picture, folder)?;
        }
    }
    Ok(())
}
