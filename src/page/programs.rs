//! Loads the studies' programs when they are first needed, and calls their forms on the page's own thread.
//!
//! A scenario can be shown only once its study's program is loaded, so all code that opens a scenario goes through
//! [`when_loaded`].

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
    time::Duration,
};

use js_sys::{Function, Promise, Uint8Array};
use leptos::prelude::set_timeout;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::{
    format::bytes::{pack, unpack},
    view::editor::remote::{Call, PAGE_CONNECTION},
    worker::protocol::{Reply, Request},
};

/// The name of the program that holds every study and the mission.
const ALL: &str = "all";
/// After a program has failed to load, the page waits this long and tries again. Each further wait is twice as long.
pub const FIRST_RETRY: Duration = Duration::from_millis(500);
pub const LONGEST_RETRY: Duration = Duration::from_secs(8);

// `static/programs.js` defines these functions.
#[wasm_bindgen(js_namespace = programs)]
extern "C" {
    #[derive(Clone)]
    type Loaded;

    #[wasm_bindgen(js_name = isWorthLoadingAlone)]
    fn is_worth_loading_alone(name: &str) -> bool;

    #[wasm_bindgen(js_name = load)]
    fn load_by_script(name: &str, on_progress: &Function) -> Promise;

    /// Starts caching the site for offline use. The page calls this once its first answer no longer needs the network.
    #[wasm_bindgen(js_name = keepOffline)]
    pub fn keep_offline();
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(method, getter)]
    fn module(this: &Loaded) -> JsValue;

    #[wasm_bindgen(method)]
    fn answer(this: &Loaded, request: &Uint8Array) -> Uint8Array;
}

/// The state of the download of a study's program.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Loading {
    /// Nothing is waiting for a program.
    #[default]
    Idle,
    /// This percentage of a program has been downloaded.
    Downloading(u32),
    /// An attempt has failed, and the page is trying again.
    Failing,
}

type Listener = Rc<dyn Fn(Loading)>;

thread_local! {
    static LOADED: RefCell<HashMap<&'static str, Loaded>> = RefCell::default();
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
    /// Counts the calls of [`when_loaded`], so that each can tell whether a later one has replaced it.
    static REQUESTS: Cell<u32> = const { Cell::new(0) };
}

/// Installs the function through which the views call a loaded program for its study's form.
pub fn connect() {
    _ = PAGE_CONNECTION.set(call);
}

/// Sets the listener for changes in the loading state, replacing any earlier listener.
pub fn listen(listener: impl Fn(Loading) + 'static) {
    LISTENER.set(Some(Rc::new(listener)));
}

fn report(loading: Loading) {
    if let Some(listener) = LISTENER.with_borrow(Clone::clone) {
        listener(loading);
    }
}

/// Returns a loaded program that holds a study, with the program's name.
fn holding(study: &'static str) -> Option<(&'static str, Loaded)> {
    LOADED.with_borrow(|loaded| [study, ALL].into_iter().find_map(|name| Some((name, loaded.get(name)?.clone()))))
}

/// Returns the name and the compiled module of a loaded program that holds a study, for a worker to run.
pub fn module_of(study: &'static str) -> Option<(&'static str, JsValue)> {
    holding(study).map(|(name, program)| (name, program.module()))
}

fn call(study: &'static str, call: Call) -> Option<Vec<u8>> {
    let (_, program) = holding(study)?;
    let request = pack(&Request::Edit { study: study.into(), call: call.into() });
    match unpack(&program.answer(&Uint8Array::from(&request[..])).to_vec()) {
        Reply::Edited(answer) => Some(answer.into_vec()),
        _ => None,
    }
}

/// Calls `then` once the programs of `studies` are loaded, or at once if they already are. A later call of this
/// function cancels a `then` that is still waiting.
pub fn when_loaded(studies: impl IntoIterator<Item = &'static str>, then: impl FnOnce() + 'static) {
    let request = REQUESTS.get() + 1;
    REQUESTS.set(request);

    let mut missing: Vec<&str> = studies.into_iter().filter(|study| holding(study).is_none()).collect();
    missing.sort_unstable();
    missing.dedup();
    let name = match missing[..] {
        [] => {
            report(Loading::Idle);
            return then();
        }
        [only] if is_worth_loading_alone(only) => only,
        _ => ALL,
    };

    spawn_local(async move {
        let is_wanted = move || REQUESTS.get() == request;
        if load(name, is_wanted).await && is_wanted() {
            report(Loading::Idle);
            then();
        }
    });
}

/// Loads a program, and tries again for as long as it `is_wanted`. Returns whether it has loaded.
async fn load(name: &'static str, is_wanted: impl Fn() -> bool + Copy + 'static) -> bool {
    let on_progress = Closure::<dyn Fn(f64)>::new(move |share: f64| {
        if is_wanted() {
            report(Loading::Downloading((100.0 * share) as u32));
        }
    });
    report(Loading::Downloading(0));

    let mut delay = FIRST_RETRY;
    loop {
        if let Ok(program) = JsFuture::from(load_by_script(name, on_progress.as_ref().unchecked_ref())).await {
            LOADED.with_borrow_mut(|loaded| loaded.insert(name, program.unchecked_into()));
            return true;
        }
        if !is_wanted() {
            return false;
        }

        report(Loading::Failing);
        let pause = Promise::new(&mut |resume, _| set_timeout(move || _ = resume.call0(&JsValue::NULL), delay));
        _ = JsFuture::from(pause).await;
        delay = (2 * delay).min(LONGEST_RETRY);
    }
}
