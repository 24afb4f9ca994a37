//! The form fields of a designed orbit's shape: its eccentricity, its local time and its repeat cycle.

use serde::{Serialize, de::DeserializeOwned};

use crate::{
    model::shape::{Node, Shape},
    view::form::{Control, Field, Form, Role, Switch, chosen_index},
};

/// The initial local time at the node of a sun-synchronous orbit, h. Imaging satellites usually have this local time.
pub const USUAL_LOCAL_TIME_H: f64 = 10.5;

const NODES: [(Option<Node>, &str); 3] =
    [(None, "No"), (Some(Node::Descending), "Yes, by LTDN"), (Some(Node::Ascending), "Yes, by LTAN")];

/// Returns the node at which a shape gives its local time, or `None` if the orbit is not sun-synchronous.
pub fn node_of(shape: &Shape) -> Option<Node> {
    shape.local_time_h.map(|_| shape.node)
}

/// Adds the menu that chooses whether an orbit is sun-synchronous, and whether by LTAN or LTDN. No option is selected
/// if `present` is `None`; `Some(None)` selects "No".
pub fn sun_synchronous_choice<'f, T: Serialize + DeserializeOwned>(
    form: &'f mut Form,
    path: &str,
    present: Option<Option<Node>>,
    choose: impl Fn(&mut T, Option<Node>) + Send + Sync + 'static,
) -> &'f mut Field {
    let chosen = NODES.iter().position(|(node, _)| Some(*node) == present);
    let labels = NODES.iter().map(|(_, label)| label.to_string()).collect();

    let field = form
        .field(&format!("{path}.node"), "Sun-synchronous", Control::Choice(chosen, labels))
        .role(Role::SunSynchronism);
    field.switch(Switch::Remembered).edits(move |scenario, choice| {
        let (node, _) = NODES[chosen_index(&choice).min(NODES.len() - 1)];
        choose(scenario, node);
        Ok(())
    })
}

/// Adds the LTAN or LTDN field of the orbit shape at `path`.
pub fn local_time<'f>(form: &'f mut Form, path: &str, node: Node, hours: Option<f64>) -> &'f mut Field {
    let help = match node {
        Node::Ascending => "Local time at the northward equator crossing, such as 22:30.",
        Node::Descending => "Local time at the southward equator crossing, such as 10:30.",
    };
    form.derived_number(&format!("{path}.local_time_h"), node.abbreviation(), hours)
        .unit("h", 1.0)
        .slider(0.0, 24.0, 0.25)
        .help(help)
}

/// Adds the eccentricity field of the orbit shape at `path`, and the argument of perigee if the orbit is not circular.
pub fn ellipse(form: &mut Form, path: &str, shape: &Shape) {
    form.number(&format!("{path}.eccentricity"), "Eccentricity")
        .slider(0.0, 0.8, 0.005)
        .help("0 is a circle. In an ellipse, the altitude is the mean of the apogee's and the perigee's.");
    if shape.eccentricity != 0.0 {
        form.number(&format!("{path}.arg_perigee_deg"), "Argument of perigee")
            .slider(0.0, 360.0, 5.0)
            .help("From the ascending node to the lowest point: 270° puts the apogee in the north.");
    }
}

/// Adds the fields of the repeat ground track of the orbit shape at `path`.
pub fn repeat(form: &mut Form, path: &str, shape: &Shape) {
    form.optional(&format!("{path}.repeat"), "Repeating ground track", r#"{"revolutions": 29, "days": 2}"#)
        .help("Sets the altitude so that the ground track repeats exactly.");
    if shape.repeat.is_some() {
        form.number(&format!("{path}.repeat.revolutions"), "Revolutions");
        form.number(&format!("{path}.repeat.days"), "Repeat cycle");
    }
}
