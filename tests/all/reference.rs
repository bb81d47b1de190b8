//! Keeps docs/builtins.md equal to what the declarations say.

use crate::support::project;

#[test]
fn the_page_is_current() {
    let (path, page) = (project("docs/builtins.md"), andor_runtime::reference::page());
    if std::env::var_os("ANDOR_UPDATE").is_some() {
        std::fs::write(&path, &page).expect("a writable page");
    }
    let found = std::fs::read_to_string(&path).expect("a readable page");
    let stale = page.lines().zip(found.lines()).find(|(wanted, found)| wanted != found);
    assert!(page == found, "{stale:?}\nTo refresh the page: ANDOR_UPDATE=1 cargo test --test all reference");
}
