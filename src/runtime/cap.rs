//! The bounds that cutset sets on its own work, as against the limits that the user sets on a run.
//!
//! No cap may change which clause a verdict blames. A cap only orders questions, shortens what is shown, or
//! makes the outcome inconclusive. A test checks that by setting `ARE_TINY`, which selects each `test_value`.

#[derive(Clone, Copy)]
pub struct Cap<T> {
    usual: T,
    #[cfg_attr(not(test), expect(dead_code))]
    test_value: T,
}

#[cfg(test)]
thread_local! {
    pub static ARE_TINY: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

impl<T: Copy> Cap<T> {
    pub const fn with_test_value(usual: T, test_value: T) -> Cap<T> {
        Cap { usual, test_value }
    }

    pub fn get(self) -> T {
        #[cfg(test)]
        if ARE_TINY.get() {
            return self.test_value;
        }
        self.usual
    }
}
