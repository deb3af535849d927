//! The file that `weir cc` links: a shell script that starts weir, and then the bytecode.

use weir_vm::bytecode::MAGIC;

/// How every such file starts. Stored ones do too, so it cannot change.
const HEADING: &str = "#!/bin/sh\n# weir executable\n";

/// The bytecode in a file, if it is a `.wbc` file or an executable.
pub(crate) fn bytecode_in(file: &[u8]) -> Option<&[u8]> {
    if file.starts_with(HEADING.as_bytes()) {
        // The magic number starts with a byte that no script has.
        let start = file.iter().position(|&byte| byte == MAGIC[0]);
        return Some(&file[start.unwrap_or(file.len())..]);
    }
    file.starts_with(&MAGIC).then_some(file)
}

/// The script must end in `exec`, so that the shell reads no further.
#[cfg(feature = "cli")]
pub(crate) fn executable(script: &str, bytecode: &[u8]) -> Vec<u8> {
    [HEADING.as_bytes(), script.as_bytes(), bytecode].concat()
}
