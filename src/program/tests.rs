//! Examples and properties of loading.
