//! The controls by which a user corrects how a file is read.

use leptos::prelude::*;

use crate::format::{
    import::choices::{Choices, ColumnOffer, LongEdges, Menu, Offers},
    places::role::Role,
};

/// The usual code pages of spreadsheets, by their labels in the Encoding standard.
const ENCODINGS: [(&str, &str); 12] = [
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("euc-kr", "Korean"),
    ("shift_jis", "Japanese"),
    ("gbk", "Chinese, simplified"),
    ("big5", "Chinese, traditional"),
    ("macintosh", "Mac Roman"),
];
const LONG_EDGES: [(LongEdges, &str); 2] =
    [(LongEdges::Short, "The short way, across 180°"), (LongEdges::AsWritten, "As written, the long way round")];

/// A menu's options, with a prompt if none is taken.
fn options(names: Vec<String>, taken: Option<usize>) -> impl IntoView {
    let option = move |(index, name): (usize, String)| {
        view! { <option value=index.to_string() selected=taken == Some(index)>{name}</option> }
    };
    view! {
        {taken.is_none().then(|| view! { <option value="" selected>"Choose…"</option> })}
        {names.into_iter().enumerate().map(option).collect_view()}
    }
}

fn chosen(event: &web_sys::Event) -> Option<usize> {
    event_target_value(event).parse().ok()
}

/// A labelled menu, which is hidden while it has nothing to offer.
fn menu(id: &'static str, label: &'static str, menu: Memo<Menu>, choose: Callback<usize>) -> AnyView {
    view! {
        <div class="field" hidden=move || menu.read().names.is_empty()>
            <label for=id>{label}</label>
            <select id=id on:change=move |event| chosen(&event).into_iter().for_each(|index| choose.run(index))>
                {move || options(menu.get().names, menu.get().taken)}
            </select>
        </div>
    }
    .into_any()
}

/// The controls for what the file offers, but for its columns.
pub fn controls(offers: Memo<Offers>, choices: RwSignal<Choices>) -> impl IntoView {
    let encodings = Memo::new(move |_| Menu {
        names: ENCODINGS.iter().filter(|_| offers.read().encoding).map(|(_, name)| name.to_string()).collect(),
        taken: ENCODINGS.iter().position(|(label, _)| choices.read().encoding.as_deref() == Some(label)),
    });
    let sheets = Memo::new(move |_| offers.read().sheets.clone());
    let satellites = Memo::new(move |_| offers.read().satellites.clone());
    let edges = Memo::new(move |_| {
        let taken = LONG_EDGES.iter().position(|(reading, _)| offers.read().long_edges == Some(*reading));
        Menu { names: LONG_EDGES.iter().filter(|_| taken.is_some()).map(|(_, name)| name.to_string()).collect(), taken }
    });

    let choose_encoding = move |index: usize| choices.write().encoding = Some(ENCODINGS[index].0.into());
    // Another sheet has other columns.
    let choose_sheet = move |index: usize| {
        let sheet = sheets.read_untracked().names.get(index).cloned();
        choices.update(|choices| *choices = Choices { sheet, encoding: choices.encoding.take(), ..Choices::default() });
    };
    let choose_edges = move |index: usize| choices.write().long_edges = Some(LONG_EDGES[index].0);
    let choose_satellite =
        move |index: usize| choices.write().satellite = satellites.read_untracked().names.get(index).cloned();
    let filter = move |event| {
        choices.update(|choices| {
            choices.filter = event_target_value(&event);
            choices.satellite = None;
        });
    };
    view! {
        <div class="choices">
            {menu("import-encoding", "Encoding of the file", encodings, Callback::new(choose_encoding))}
            {menu("import-sheet", "Sheet or file", sheets, Callback::new(choose_sheet))}
            {menu("import-edges", "Edges of over 180°", edges, Callback::new(choose_edges))}
            <div class="field" hidden=move || !offers.read().filter>
                <label for="import-filter">"Only names with"</label>
                <input id="import-filter" type="text" spellcheck="false" prop:value=move || choices.read().filter.clone() on:input=filter />
            </div>
            {menu("import-satellite", "Satellite to take", satellites, Callback::new(choose_satellite))}
        </div>
    }
}

/// A table's first rows, with a menu of roles over each column.
pub fn columns(offers: Memo<Offers>, choices: RwSignal<Choices>) -> impl IntoView {
    let role_of = move |column: usize| offers.read().columns.as_ref()?.roles.get(column).copied();
    // The roles are left out, so that a menu keeps the focus when it is changed.
    let cells =
        Memo::new(move |_| offers.read().columns.clone().map(|offer| ColumnOffer { roles: Vec::new(), ..offer }));

    let head = move |(column, heading): (usize, String)| {
        let label = format!("Role of column {}: {heading}", column + 1);
        let choose = move |event| {
            if let Some((role, ..)) = chosen(&event).and_then(|index| Role::ALL.get(index)) {
                choices.write().roles.push(((column + 1).to_string(), *role));
            }
        };
        let option = move |(index, (role, _, name)): (usize, (Role, &str, &'static str))| {
            view! { <option value=index.to_string() prop:selected=move || role_of(column) == Some(role)>{name}</option> }
        };
        view! {
            <th scope="col" class:unused=move || role_of(column) == Some(Role::Unused)>
                <select aria-label=label on:change=choose>{Role::ALL.into_iter().enumerate().map(option).collect_view()}</select>
                {heading}
            </th>
        }
    };
    let row = |cells: Vec<String>| view! { <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> };
    move || {
        cells.get().map(|ColumnOffer { headings, rows, .. }| {
            view! {
                <div class="data columns">
                    <div class="scroll" tabindex="0" role="group" aria-label="The file's first rows">
                        <table>
                            <thead><tr>{headings.into_iter().enumerate().map(head).collect_view()}</tr></thead>
                            <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
                        </table>
                    </div>
                </div>
            }
        })
    }
}
