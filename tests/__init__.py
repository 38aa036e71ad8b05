"""The tests that need Jupyter; `cargo test` runs the rest."""
