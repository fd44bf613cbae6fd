//! The bounds that cutset sets on its own work, as against the limits that the user sets on a run.
//!
//! No cap may change whom a verdict blames. Each only orders questions, shortens what is shown, or makes the
//! outcome inconclusive. A test diagnoses with all of them tiny.

#[derive(Clone, Copy)]
pub struct Cap<T> {
    usual: T,
    #[cfg_attr(not(test), expect(dead_code))]
    tiny: T,
}

#[cfg(test)]
thread_local! {
    pub static ARE_TINY: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

impl<T: Copy> Cap<T> {
    pub const fn with_test_value(usual: T, tiny: T) -> Cap<T> {
        Cap { usual, tiny }
    }

    pub fn get(self) -> T {
        #[cfg(test)]
        if ARE_TINY.get() {
            return self.tiny;
        }
        self.usual
    }
}
