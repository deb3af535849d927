//! What intrinsics and the [library's functions](crate::inspect::library) do to memory.

use weir_passes::ir::{Declarations, FunctionDecl, Intrinsic, Ty};

use super::{Interface, Root, Touch, include};
use crate::inspect::library::{Features, Gives, Model, Use};

const IN: Touch = Touch::READ.or(Touch::WIDE);
const OUT: Touch = Touch::WRITE.or(Touch::WIDE);
const BOTH: Touch = IN.or(OUT);

pub(super) fn of_import(
    import: &FunctionDecl,
    decls: &Declarations,
    features: Features,
) -> Interface {
    let (model, mut interface) = (Model::of(import), Interface::new());
    let uses = model.args.iter().zip(&import.signature.params).enumerate();
    for (index, (&usage, _)) in uses.filter(|(_, (_, ty))| **ty == Ty::I64) {
        include(&mut interface, Root::Parameter(index), touch_of(usage, features));
    }
    // Like `strchr` or `strtol`, it may hand back a pointer into its first argument.
    if matches!(model.gives, Gives::Within | Gives::Resized) || model.args.contains(&Use::End) {
        include(&mut interface, Root::Parameter(0), Touch::KEEP);
    }
    let follows_pointers = model.args.iter().any(|it| matches!(it, Use::NewBlock | Use::Any));
    if follows_pointers || model.is_foreign {
        include(&mut interface, Root::Unknown, BOTH);
    }
    if model.is_foreign {
        let variables = decls.globals.iter().filter(|(_, global)| !global.constant);
        interface.extend(variables.map(|(id, _)| (id.into(), BOTH)));
    }
    interface
}

fn touch_of(usage: Use, features: Features) -> Touch {
    match usage {
        Use::Value | Use::Sink | Use::Stream | Use::Descriptor => Touch::NONE,
        Use::Read | Use::Source => IN,
        Use::Write | Use::End => OUT,
        Use::Update | Use::NewBlock => BOTH,
        Use::Printed if features.conversions.has_n => BOTH.or(Touch::LIST),
        Use::Printed => IN.or(Touch::LIST),
        Use::Scanned => OUT.or(Touch::LIST),
        Use::Any => BOTH.or(Touch::KEEP),
    }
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
