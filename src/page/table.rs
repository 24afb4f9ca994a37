//! Draws a table, with its caption.

use leptos::prelude::*;

use super::session::Session;
use crate::view::{
    sheet::{Offer, Table},
    table_file,
};

/// Draws the button that saves the sheet's table with this title as CSV. A worker writes the file, since the sheet may
/// not hold every row.
pub fn table_csv_button(session: Session, title: &str) -> impl IntoView + use<> {
    let name = table_file::name(title);
    let label = format!("Save the table “{title}” as CSV");
    view! {
        <div class="tools">
            <button aria-label=label on:click=move |_| session.export(name.clone())>"CSV"</button>
        </div>
    }
}

/// Returns a memo of the sheet's table with this title.
fn table_of(session: Session, title: String) -> Memo<Table> {
    session
        .runs
        .sheet_part(move |sheet| sheet.all_tables().find(|table| table.title == title).cloned().unwrap_or_default())
}

/// Draws the sheet's table with this title, under a heading that folds it away.
pub fn folded_table(session: Session, title: String) -> impl IntoView {
    let Table { leading, open, .. } = table_of(session, title.clone()).get_untracked();

    view! {
        <details class="fold" class:leading=leading open=open>
            <summary>{title.clone()}</summary>
            {table_csv_button(session, &title)}
            {offering_table(session, title.clone())}
        </details>
    }
}

/// Draws the sheet's table with this title, with the button of each row that offers a change.
pub fn offering_table(session: Session, title: String) -> impl IntoView {
    let table = table_of(session, title);
    // An offer was run on the inputs of its sheet, and holds for no others.
    let button = move |offer: Offer| {
        let label = format!("Adopt: {}", offer.name);
        let adopt = move |_| session.adopt(&offer);
        view! { <td class="offer"><button aria-label=label disabled=move || session.is_stale() on:click=adopt>"Adopt"</button></td> }
            .into_any()
    };
    move || with_cells(table.get(), table.read().offers.iter().cloned().map(button).collect())
}

pub fn table_view(table: Table) -> impl IntoView {
    with_cells(table, Vec::new())
}

/// Draws a table, with one of `last_cells` at the end of each row.
fn with_cells(table: Table, last_cells: Vec<AnyView>) -> impl IntoView {
    let heading = |text: String| view! { <th scope="col">{text}</th> };
    let last_heading = (!last_cells.is_empty()).then(|| view! { <td></td> });
    let mut last_cells = last_cells.into_iter();

    view! {
        <div class="scroll" tabindex="0" role="group" aria-label=table.title>
            <table class:words=table.is_of_words>
                <thead>
                    <tr>{table.headings.into_iter().map(heading).collect_view()} {last_heading}</tr>
                </thead>
                <tbody>{table.rows.into_iter().map(|cells| row(cells, last_cells.next())).collect_view()}</tbody>
            </table>
        </div>
        <p class="caption">{table.caption}</p>
    }
}

/// Draws a table row, with the first cell as the row's heading.
fn row(cells: Vec<String>, last_cell: Option<AnyView>) -> impl IntoView {
    let mut cells = cells.into_iter();
    let heading = cells.next();
    let cell = |text: String| {
        let [is_met, is_missed] = ['✓', '✕'].map(|mark| text.starts_with(mark));
        view! { <td class:met=is_met class:missed=is_missed>{text}</td> }
    };

    view! {
        <tr>
            <th scope="row">{heading}</th>
            {cells.map(cell).collect_view()}
            {last_cell}
        </tr>
    }
}
