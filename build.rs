//! Stamps the build, so that a page only accepts its own workers; lists the lessons and reference
//! cases; and turns each study's "Method and limits" from the manual into HTML for the page.

use std::{
    env, fs,
    hash::{DefaultHasher, Hash, Hasher},
    io,
    path::{Path, PathBuf},
};

use pulldown_cmark::{Options, Parser, html};

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_dir() {
        for entry in sorted_entries(path)? {
            hash_tree(&entry, hasher)?;
        }
    } else {
        fs::read(path)?.hash(hasher);
    }
    Ok(())
}

/// Writes the lists as Rust, so that a new file needs no new code.
fn list_lessons_and_cases(out: &Path) -> io::Result<()> {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();

    let mut lessons = Vec::new();
    for path in sorted_entries(Path::new("lessons"))? {
        lessons.push(format!("File {{ name: {:?}, json: {:?} }}", stem(&path), fs::read_to_string(&path)?));
    }

    let mut cases = Vec::new();
    for folder in sorted_entries(Path::new("tests/reference"))?.iter().filter(|path| path.is_dir()) {
        cases.extend(sorted_entries(folder)?.iter().map(|case| format!("{}/{}.json", stem(folder), stem(case))));
    }
    fs::write(out.join("lessons.rs"), format!("[{}]", lessons.join(", ")))?;
    fs::write(out.join("cases.rs"), format!("{cases:?}"))
}

fn main() -> io::Result<()> {
    let mut hasher = DefaultHasher::new();
    for path in ["src", "data", "presets", "lessons", "tests/reference", "Cargo.toml"] {
        println!("cargo::rerun-if-changed={path}");
        hash_tree(Path::new(path), &mut hasher)?;
    }
    println!("cargo::rustc-env=PHASE_ZERO_BUILD={:016x}", hasher.finish());

    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    list_lessons_and_cases(&out)?;
    for page in sorted_entries(Path::new("docs"))?.iter().filter(|path| path.extension().is_some_and(|end| end == "md"))
    {
        let text = fs::read_to_string(page)?.replace("\r\n", "\n");
        let Some((_, rest)) = text.split_once("\n## Method and limits\n") else { continue };
        println!("cargo::rerun-if-changed={}", page.display());
        let mut markup = String::new();
        html::push_html(
            &mut markup,
            Parser::new_ext(rest.split("\n## ").next().unwrap_or(rest), Options::ENABLE_TABLES),
        );
        fs::write(out.join(page.with_extension("html").file_name().unwrap_or_default()), markup)?;
    }
    Ok(())
}
