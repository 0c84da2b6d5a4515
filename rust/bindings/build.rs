fn main() {
    // Tuples are recycled only on the interpreters where that is sound.
    pyo3_build_config::use_pyo3_cfgs();
}
