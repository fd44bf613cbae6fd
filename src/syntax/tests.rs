//! Examples and properties of reading and writing.
