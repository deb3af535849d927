//! Sets `cfg(native_engine)` where the feature `native` is on and the platform has that engine.

fn main() {
    let setting = |name: &str| std::env::var(name).unwrap_or_default();
    let is_supported = setting("CARGO_CFG_TARGET_FAMILY") == "unix"
        && setting("CARGO_CFG_TARGET_POINTER_WIDTH") == "64"
        && ["x86_64", "aarch64"].contains(&&*setting("CARGO_CFG_TARGET_ARCH"));
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(native_engine)");
    if is_supported && cfg!(feature = "native") {
        println!("cargo::rustc-cfg=native_engine");
    }
}
