//! The live page's script, but for the part that reaches the workbench. The playground's builder reads this file too.

pub const SHARED: &str = concat!(
    include_str!("../picture/assets/stored.js"),
    include_str!("../picture/assets/camera.js"),
    include_str!("../picture/assets/stage.js"),
    include_str!("assets/codemirror.js"),
    include_str!("assets/gestures.js"),
    include_str!("assets/prolog.js"),
    include_str!("assets/editor.js"),
    include_str!("assets/drafts.js"),
    include_str!("assets/source.js"),
    include_str!("assets/panes.js"),
    include_str!("assets/live.js")
);
