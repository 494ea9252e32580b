//! What all views share. `view` says what one is, `content` what it can show, `page` fits that to the
//! window, and `sheet` scrolls and draws whichever is open.

pub mod content;
mod page;
pub mod sheet;
pub mod step;
pub mod view;
