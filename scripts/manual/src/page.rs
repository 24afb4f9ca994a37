//! Turns one page of Markdown into HTML whose links work on the site.

use std::collections::BTreeSet;

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, html};

use crate::GLOSSARY;

#[derive(Default)]
pub struct Page {
    pub title: String,
    /// The page's content, as HTML.
    pub body: String,
    pub sections: Vec<Section>,
    /// The paths of the pictures that the page shows, relative to `docs/`.
    pub pictures: Vec<String>,
}

/// The part of a page under a heading of the second level.
pub struct Section {
    pub title: String,
    pub anchor: String,
    /// The section's links to whole pages of the manual.
    pub links: Vec<Link>,
}

pub struct Link {
    pub text: String,
    pub address: String,
}

pub fn escaped(text: &str) -> String {
    let mut html = String::new();
    pulldown_cmark_escape::escape_html(&mut html, text).expect("a string accepts any text");
    html
}

/// Returns the anchor that GitHub gives a heading, so that one link works both there and on the site.
pub fn anchor(heading: &str) -> String {
    heading.to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
}

/// Returns the address on the site of a link in `docs/`, or `None` if its file is not on the site.
fn address_on_site(link: &str, pages: &BTreeSet<String>) -> Option<String> {
    let (file, fragment) = link.split_at(link.find('#').unwrap_or(link.len()));
    if file.is_empty() || file.contains("://") {
        return Some(link.into());
    }
    if file.strip_prefix("../") == Some(GLOSSARY) {
        return Some(format!("glossary.html{fragment}"));
    }
    file.strip_suffix(".md").filter(|name| pages.contains(*name)).map(|name| format!("{name}.html{fragment}"))
}

/// Returns the plain text of the events that come before `end`.
fn text_until(events: &[Event], end: TagEnd) -> String {
    let inside = events.iter().take_while(|event| **event != Event::End(end));
    inside
        .map(|event| match event {
            Event::Text(text) | Event::Code(text) => text,
            Event::SoftBreak => " ",
            _ => "",
        })
        .collect()
}

impl Page {
    /// Converts a page. `pages` holds the names of all the pages to which it may link.
    pub fn from_markdown(markdown: &str, pages: &BTreeSet<String>) -> Self {
        let events: Vec<_> = Parser::new_ext(markdown, Options::ENABLE_TABLES).collect();
        let mut page = Self::default();
        let mut anchors = BTreeSet::new();
        let mut link_is_kept = false;
        let mut output = Vec::new();
        let markup = |html: String| Event::Html(html.into());

        for (index, event) in events.iter().enumerate() {
            match event {
                Event::Start(Tag::Heading { level, .. }) => {
                    let title = text_until(&events[index..], TagEnd::Heading(*level));
                    let anchor = unused_anchor(&title, &mut anchors);
                    output.push(markup(format!("<{level} id=\"{anchor}\"><a href=\"#{anchor}\">")));
                    match level {
                        HeadingLevel::H1 => page.title = title,
                        HeadingLevel::H2 => page.sections.push(Section { title, anchor, links: Vec::new() }),
                        _ => {}
                    }
                }
                Event::End(TagEnd::Heading(level)) => output.push(markup(format!("</a></{level}>\n"))),
                Event::Start(Tag::Link { dest_url, .. }) => {
                    let address = address_on_site(dest_url, pages);
                    link_is_kept = address.is_some();
                    let Some(address) = address else { continue };
                    output.push(markup(format!("<a href=\"{}\">", escaped(&address))));
                    if let Some(section) = page.sections.last_mut().filter(|_| address.ends_with(".html")) {
                        section.links.push(Link { text: text_until(&events[index..], TagEnd::Link), address });
                    }
                }
                Event::End(TagEnd::Link) if !link_is_kept => {}
                Event::Start(Tag::Image { dest_url, .. }) => {
                    page.pictures.push(dest_url.to_string());
                    output.push(event.clone());
                }
                // A wide table or a long line scrolls sideways, which a keyboard can do only once it has the focus.
                Event::Start(Tag::Table(_)) => {
                    // The site's security policy forbids the inline styles that would align a column.
                    let table = Event::Start(Tag::Table(Vec::new()));
                    output.extend([markup("<div class=\"scrolls\" tabindex=\"0\">".into()), table]);
                }
                Event::End(TagEnd::Table) => output.extend([event.clone(), markup("</div>\n".into())]),
                Event::Start(Tag::CodeBlock(_)) => output.push(markup("<pre tabindex=\"0\"><code>".into())),
                _ => output.push(event.clone()),
            }
        }
        html::push_html(&mut page.body, output.into_iter());
        page
    }
}

/// Returns a heading's anchor, with a number after it if an earlier heading has taken it.
fn unused_anchor(heading: &str, taken: &mut BTreeSet<String>) -> String {
    let plain = anchor(heading);
    let mut candidate = plain.clone();
    let mut repeats = 0;
    while !taken.insert(candidate.clone()) {
        repeats += 1;
        candidate = format!("{plain}-{repeats}");
    }
    candidate
}
