//! The pipeline as a web page.
