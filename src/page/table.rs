//! Draws a table, with its caption.

use leptos::prelude::*;

use super::session::Session;
use crate::view::{sheet::Table, table_file};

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

pub fn table_view(table: Table) -> impl IntoView {
    let heading = |text: String| view! { <th scope="col">{text}</th> };

    view! {
        <div class="scroll" tabindex="0" role="group" aria-label=table.title>
            <table class:words=table.is_of_words>
                <thead>
                    <tr>{table.headings.into_iter().map(heading).collect_view()}</tr>
                </thead>
                <tbody>{table.rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
        <p class="caption">{table.caption}</p>
    }
}

/// Draws a table row, with the first cell as the row's heading.
fn row(cells: Vec<String>) -> impl IntoView {
    let mut cells = cells.into_iter();
    let heading = cells.next();

    view! {
        <tr>
            <th scope="row">{heading}</th>
            {cells.map(|cell| view! { <td>{cell}</td> }).collect_view()}
        </tr>
    }
}
