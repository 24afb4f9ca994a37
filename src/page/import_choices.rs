//! The controls by which a user corrects how a file is read.

use leptos::prelude::*;

use super::browser::chosen_index;
use crate::format::{
    horizon::convention::{Angles, Azimuths},
    import::choices::{Choices, ColumnOffer, LongEdges, Menu, Offers},
    places::role::Role,
};

/// An option of a fixed menu.
struct Named<T> {
    value: T,
    name: &'static str,
}

/// The usual code pages of spreadsheets, by their labels in the Encoding standard.
const ENCODINGS: [Named<&str>; 12] = [
    Named { value: "windows-1252", name: "Western European" },
    Named { value: "windows-1250", name: "Central European" },
    Named { value: "windows-1251", name: "Cyrillic" },
    Named { value: "windows-1253", name: "Greek" },
    Named { value: "windows-1254", name: "Turkish" },
    Named { value: "windows-1255", name: "Hebrew" },
    Named { value: "windows-1256", name: "Arabic" },
    Named { value: "euc-kr", name: "Korean" },
    Named { value: "shift_jis", name: "Japanese" },
    Named { value: "gbk", name: "Chinese, simplified" },
    Named { value: "big5", name: "Chinese, traditional" },
    Named { value: "macintosh", name: "Mac Roman" },
];

const LONG_EDGES: [Named<LongEdges>; 2] = [
    Named { value: LongEdges::Short, name: "The short way, across 180°" },
    Named { value: LongEdges::AsWritten, name: "As written, the long way round" },
];

/// The two uses of imported places in a coverage study. The value is `true` for the downlink's stations.
const PURPOSES: [Named<bool>; 2] = [
    Named { value: false, name: "Target points of the area" },
    Named { value: true, name: "Downlink ground stations" },
];

fn names<T>(options: &[Named<T>]) -> Vec<String> {
    options.iter().map(|option| option.name.into()).collect()
}

/// Returns a memo of one of the menus that the file's reader offers.
fn offered(offers: Memo<Offers>, part: fn(&Offers) -> &Menu) -> Memo<Menu> {
    Memo::new(move |_| part(&offers.read()).clone())
}

/// Draws the controls for every choice that the file offers, except the roles of its columns.
pub fn controls(offers: Memo<Offers>, choices: RwSignal<Choices>) -> impl IntoView {
    view! {
        <div class="choices">
            {encoding_menu(offers, choices)}
            {sheet_menu(offers, choices)}
            {long_edges_menu(offers, choices)}
            {name_filter(offers, choices)}
            {satellite_menu(offers, choices)}
            {station_menu(offers, choices)}
            {azimuths_menu(offers, choices)}
            {angles_menu(offers, choices)}
            {purpose_menu(offers, choices)}
        </div>
    }
}

fn encoding_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let encodings = Memo::new(move |_| Menu {
        names: if offers.read().encoding { names(&ENCODINGS) } else { Vec::new() },
        taken: ENCODINGS.iter().position(|option| choices.read().encoding.as_deref() == Some(option.value)),
    });

    let choose = move |index: usize| choices.write().encoding = Some(ENCODINGS[index].value.into());
    menu("import-encoding", "Encoding of the file", encodings, Callback::new(choose))
}

fn sheet_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let sheets = offered(offers, |offers| &offers.sheets);

    // Another sheet has other columns, so only the encoding is kept.
    let choose = move |index: usize| {
        let sheet = sheets.read_untracked().names.get(index).cloned();
        choices.update(|choices| *choices = Choices { sheet, encoding: choices.encoding.take(), ..Choices::default() });
    };
    menu("import-sheet", "Sheet or file", sheets, Callback::new(choose))
}

fn long_edges_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let readings = Memo::new(move |_| {
        let taken = LONG_EDGES.iter().position(|option| offers.read().long_edges == Some(option.value));
        let names = if taken.is_some() { names(&LONG_EDGES) } else { Vec::new() };
        Menu { names, taken }
    });

    let choose = move |index: usize| choices.write().long_edges = Some(LONG_EDGES[index].value);
    menu("import-edges", "Edges spanning over 180° of longitude", readings, Callback::new(choose))
}

fn name_filter(offers: Memo<Offers>, choices: RwSignal<Choices>) -> impl IntoView {
    let on_input = move |event| {
        choices.update(|choices| {
            choices.filter = event_target_value(&event);
            choices.satellite = None;
        });
    };

    view! {
        <div class="field" hidden=move || !offers.read().filter>
            <label for="import-filter">"Only names containing"</label>
            <input
                id="import-filter"
                type="text"
                spellcheck="false"
                prop:value=move || choices.read().filter.clone()
                on:input=on_input
            />
        </div>
    }
}

fn satellite_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let satellites = offered(offers, |offers| &offers.satellites);

    let choose = move |index: usize| choices.write().satellite = satellites.read_untracked().names.get(index).cloned();
    menu("import-satellite", "Satellite to import", satellites, Callback::new(choose))
}

fn station_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let stations = offered(offers, |offers| &offers.stations);

    // The station is chosen by its number, because two stations may share a name.
    let choose = move |index: usize| choices.write().station = Some((index + 1).to_string());
    menu("import-station", "Station for this horizon", stations, Callback::new(choose))
}

fn azimuths_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let choose = move |index: usize| choices.write().azimuths = Azimuths::ALL.get(index).copied();
    menu("import-azimuths", "Azimuths in the file", offered(offers, |offers| &offers.azimuths), Callback::new(choose))
}

fn angles_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let choose = move |index: usize| choices.write().angles = Angles::ALL.get(index).copied();
    menu("import-angles", "Angles in the file", offered(offers, |offers| &offers.angles), Callback::new(choose))
}

fn purpose_menu(offers: Memo<Offers>, choices: RwSignal<Choices>) -> AnyView {
    let purposes = Memo::new(move |_| Menu {
        names: if offers.read().downlink { names(&PURPOSES) } else { Vec::new() },
        taken: PURPOSES.iter().position(|option| option.value == choices.read().as_downlink),
    });

    let choose = move |index: usize| choices.write().as_downlink = PURPOSES[index].value;
    menu("import-purpose", "Use the places as", purposes, Callback::new(choose))
}

/// Draws a labelled menu, which is hidden while it has no options.
fn menu(id: &'static str, label: &'static str, menu: Memo<Menu>, choose: Callback<usize>) -> AnyView {
    let on_change = move |event| {
        if let Some(index) = chosen_index(&event) {
            choose.run(index);
        }
    };

    view! {
        <div class="field" hidden=move || menu.read().names.is_empty()>
            <label for=id>{label}</label>
            <select id=id on:change=on_change>{move || options(menu.get())}</select>
        </div>
    }
    .into_any()
}

/// Draws a menu's options, with a prompt if none is chosen.
fn options(Menu { names, taken }: Menu) -> impl IntoView {
    let option = move |(index, name): (usize, String)| {
        view! { <option value=index.to_string() selected=taken == Some(index)>{name}</option> }
    };

    view! {
        {taken.is_none().then(|| view! { <option value="" selected>"Choose…"</option> })}
        {names.into_iter().enumerate().map(option).collect_view()}
    }
}

/// Draws an imported table's first rows, with a menu of roles above each column.
pub fn columns(offers: Memo<Offers>, choices: RwSignal<Choices>) -> impl IntoView {
    // The memo leaves out the roles, so that changing a role does not rebuild the table and take the focus from its
    // menu.
    let cells =
        Memo::new(move |_| offers.read().columns.clone().map(|offer| ColumnOffer { roles: Vec::new(), ..offer }));

    move || cells.get().map(|cells| first_rows(offers, choices, cells))
}

fn first_rows(offers: Memo<Offers>, choices: RwSignal<Choices>, cells: ColumnOffer) -> impl IntoView {
    let head = |(column, heading)| column_head(offers, choices, column, heading);
    let cell = |text: String| view! { <td>{text}</td> };
    let row = |texts: Vec<String>| view! { <tr>{texts.into_iter().map(cell).collect_view()}</tr> };

    view! {
        <div class="data columns">
            <div class="scroll" tabindex="0" role="group" aria-label="The file's first rows">
                <table>
                    <thead>
                        <tr>{cells.headings.into_iter().enumerate().map(head).collect_view()}</tr>
                    </thead>
                    <tbody>{cells.rows.into_iter().map(row).collect_view()}</tbody>
                </table>
            </div>
        </div>
    }
}

/// Draws a column's heading with its menu of roles. `column` counts from 0.
fn column_head(offers: Memo<Offers>, choices: RwSignal<Choices>, column: usize, heading: String) -> impl IntoView {
    let number = column + 1;
    let label = format!("Role of column {number}: {heading}");
    let present_role = move || offers.read().columns.as_ref()?.roles.get(column).copied();

    let choose = move |event| {
        if let Some(role) = chosen_index(&event).and_then(|index| Role::ALL.get(index)) {
            choices.write().roles.push((number.to_string(), *role));
        }
    };
    let option = move |(index, role): (usize, Role)| {
        let name = role.label();
        view! { <option value=index.to_string() prop:selected=move || present_role() == Some(role)>{name}</option> }
    };

    view! {
        <th scope="col" class:unused=move || present_role() == Some(Role::Unused)>
            <select aria-label=label on:change=choose>
                {Role::ALL.into_iter().enumerate().map(option).collect_view()}
            </select>
            {heading}
        </th>
    }
}
