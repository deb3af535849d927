//! What the host's functions do through their arguments.

use weir_passes::ir::{Declarations, Effects, FunctionDecl, Intrinsic, Ty};

use super::{Interface, Root, Touch};

const IN: Touch = Touch::READ.or(Touch::WIDE);
const OUT: Touch = Touch::WRITE.or(Touch::WIDE);
const BOTH: Touch = IN.or(OUT);
const KEPT: Touch = BOTH.or(Touch::KEEP);

/// The touch of each argument; the last goes for the rest. Other functions may read and write all.
const ARGUMENTS: &[(&str, &[Touch])] = &[
    ("printf puts perror remove rename getenv atoi atol atoll atof fopen strdup", &[IN]),
    ("fprintf", &[Touch::NONE, IN]),
    ("fputs fwrite", &[IN, Touch::NONE]),
    ("putchar fputc putc getc fgetc fflush fclose malloc calloc exit", &[Touch::NONE]),
    ("sprintf snprintf strcpy strncpy strftime", &[OUT, IN]),
    ("strcat strncat", &[BOTH, IN]),
    ("fgets fread time", &[OUT, Touch::NONE]),
    ("scanf", &[IN, OUT]),
    ("fscanf sscanf", &[IN, IN, OUT]),
    ("strtok strtok_r setbuf setvbuf putenv", &[KEPT]),
    ("strtod strtof strtol strtoll strtoul strtoull", &[IN.or(Touch::KEEP), OUT]),
    ("__assert_fail __while_write __while_start __while_print", &[Touch::NONE]),
];

pub(super) fn of_import(import: &FunctionDecl, decls: &Declarations) -> Interface {
    let name = &*import.name;
    let is_unknown = weir_vm::library::lookup(name).is_none();
    let listed = ARGUMENTS.iter().find(|row| row.0.split(' ').any(|it| it == name));
    let touches = match (import.effects, listed) {
        (Effects::None, _) => &[Touch::NONE],
        (Effects::ReadsArguments, _) => &[IN],
        (_, Some(row)) => row.1,
        (_, None) if is_unknown => &[KEPT],
        (_, None) => &[BOTH],
    };
    // Like `strchr`, it may return a pointer into its first argument.
    let returns_first = import.signature.result == Some(Ty::I64) && touches[0].accesses();
    let params = import.signature.params.iter().enumerate().filter(|it| *it.1 == Ty::I64);
    let params = params.map(|(index, _)| {
        let touch = touches[index.min(touches.len() - 1)];
        let keeps = touch.keeps || returns_first && index == 0;
        (Root::Parameter(index), Touch { keeps, ..touch })
    });
    let globals = decls.globals.iter().filter(|it| !it.1.constant).map(|it| it.0.into());
    let others = globals.chain([Root::Unknown]).take_while(|_| is_unknown);
    params.chain(others.map(|root| (root, BOTH))).collect()
}

pub(super) fn of_intrinsic(intrinsic: Intrinsic) -> Interface {
    let touches: &[Touch] = match intrinsic {
        Intrinsic::CopyMemory => &[OUT, IN],
        Intrinsic::FillMemory | Intrinsic::SetJump => &[OUT],
        Intrinsic::LongJump => &[IN],
        _ => &[],
    };
    touches.iter().enumerate().map(|(index, &touch)| (Root::Parameter(index), touch)).collect()
}
