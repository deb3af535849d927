//! Holds every row of the tables to the limits, by counting and not by timing.
//!
//! A call's *work* is the bytes of guest memory that it was lent, of host memory that it allocated
//! and of input and output that it moved. Those are counted beneath the code that charges, so a way
//! around that shows. The arguments follow from a row's types and uses, so no row is listed here.

use std::hint::black_box;
use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::environment::Environment;
use crate::library::description::Use;
use crate::library::errno::Status;
use crate::library::function::{LibraryFunction, functions};
use crate::library::host::Trapping;
use crate::library::random::Additive;
use crate::library::tab::BYTES_PER_FUEL;
use crate::library::{State, lookup};
use crate::memory::{Memory, NULL_GUARD};
use crate::meter::Meter;
use crate::scalar::Ty;

/// The size of each text, and of the large sizes and counts.
const LARGE: u64 = 1 << 19;
/// The work and the host memory that any call gets free, for buffers of a fixed size.
const FREE_WORK: u64 = LARGE / 3;
const FREE_MEMORY: u64 = LARGE / 3;
/// How often a byte may be handled for being paid once.
const PASSES: u64 = 8;
/// The fuel and the number of calls: next to no fuel, enough for a few passes over a text, and many
/// calls, to see what they leave behind.
const TRIALS: [(u64, u64); 3] = [(100, 1), (3 * LARGE / BYTES_PER_FUEL, 1), (20_000, 4000)];

/// Each text is a start and then a part that is repeated.
const TEXTS: &[(&str, &str)] = &[
    ("", "a"),
    ("", " "),
    ("", "7"),
    ("nan(", "a"),
    ("a=", "1"),
    ("", "a\0\0\0"),
    ("%s", "%n%%"),
    ("%ls", "%Z"),
    ("%1000000d", ""),
    ("%1$.1000000f", "%1$.1000g"),
    ("%lf%ms", ""),
    ("%*[a]", "%c"),
    ("folder/.", ""),
    ("w+", ""),
];
/// Where the texts start, and after them a table of pointers to the first and a table of small
/// numbers.
const TEXTS_AT: u64 = NULL_GUARD;
const POINTERS_AT: u64 = TEXTS_AT + TEXTS.len() as u64 * LARGE;
const NUMBERS_AT: u64 = POINTERS_AT + LARGE;
const HEAP_AT: u64 = NUMBERS_AT + LARGE;
/// A large block of the heap.
const BLOCK: u64 = HEAP_AT + NULL_GUARD;
const HEAP_SIZE: u64 = 16 * LARGE;
/// The streams that [`Bench::new`] leaves open: the standard ones, then two of its own.
const STREAMS: [u64; 4] = [1, 2, 4, 5];
const DESCRIPTORS: [u64; 4] = [0, 1, 3, 4];

/// Endless white space, and an output without end. It counts the bytes that pass.
#[derive(Clone, Default)]
struct Traffic(Arc<AtomicU64>);

impl Read for Traffic {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        buffer.fill(b' ');
        // A reader that is never stopped fails the test, and does not hang it.
        let is_over = self.0.fetch_add(buffer.len() as u64, Relaxed) > 64 * LARGE;
        Ok(if is_over { 0 } else { buffer.len() })
    }
}

impl Write for Traffic {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.fetch_add(bytes.len() as u64, Relaxed);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// What all calls share.
struct Fixture {
    /// The guest's memory below the heap.
    image: Vec<u8>,
    home: tempfile::TempDir,
}

impl Fixture {
    fn new() -> Self {
        let mut image = Vec::new();
        let mut add = |start: &str, part: &[u8]| {
            let end = image.len() + LARGE as usize;
            image.extend(start.as_bytes());
            image.extend(part.repeat((LARGE as usize - 16) / part.len().max(1)));
            image.resize(end, 0);
        };
        TEXTS.iter().for_each(|(start, part)| add(start, part.as_bytes()));
        add("", &TEXTS_AT.to_le_bytes());
        add("", &3u64.to_le_bytes());
        let home = tempfile::tempdir().unwrap();
        std::fs::create_dir(home.path().join("folder")).unwrap();
        for number in 0..1500 {
            std::fs::write(home.path().join(format!("folder/{number:0200}")), "").unwrap();
        }
        Self { image, home }
    }
}

/// A guest that is ready to be called.
struct Bench {
    memory: Memory,
    state: State,
    traffic: Traffic,
    held_at_first: u64,
}

impl Bench {
    /// To save time, it fills only the memory that `args` lead to.
    fn new(fixture: &Fixture, args: &[u64]) -> Self {
        let mut memory = Memory::new(HEAP_AT, HEAP_AT + HEAP_SIZE).unwrap();
        let pointed = args.contains(&POINTERS_AT).then_some(TEXTS_AT);
        for address in args.iter().copied().chain(pointed) {
            if (TEXTS_AT..HEAP_AT).contains(&address) && address % LARGE == TEXTS_AT {
                let part = &fixture.image[(address - TEXTS_AT) as usize..][..LARGE as usize];
                memory.write(address, part).unwrap();
            }
        }
        let home = fixture.home.path();
        let traffic = Traffic::default();
        let environment = Environment {
            stdin: Some(Box::new(traffic.clone())),
            stdout: Some(Box::new(traffic.clone())),
            stderr: Some(Box::new(traffic.clone())),
            directories: vec![home.into()],
            working_directory: Some(home.into()),
            max_output: Some(64 * LARGE),
            ..Environment::default()
        };
        let state = State::new(environment, &mut memory).unwrap();
        let mut bench = Self { memory, state, traffic, held_at_first: 0 };
        // One temporary file is long and is read from its start. The other stands far past its end.
        let [full, empty] = [(); 2].map(|()| bench.prepare("tmpfile", &[]));
        bench.prepare("ftruncate", &[DESCRIPTORS[2], 4 * LARGE]);
        bench.prepare("fseek", &[empty, 4 * LARGE, 0]);
        bench.prepare("setvbuf", &[empty, 0, 2, 0]);
        assert_eq!([full, empty], STREAMS[2..]);
        assert_eq!(bench.prepare("aligned_alloc", &[NULL_GUARD, LARGE]), BLOCK);
        bench.held_at_first = bench.held();
        bench
    }

    /// The most that the ledger has held, apart from the heap.
    fn held(&self) -> u64 {
        self.memory.ledger().peak() - (self.memory.end() - HEAP_AT)
    }

    fn prepare(&mut self, name: &str, args: &[u64]) -> u64 {
        let function = lookup(name).unwrap().call;
        self.state.call(function, args, &mut self.memory, &mut Meter::new(None)).unwrap()
    }

    /// Makes some calls, and says what is out of proportion in them.
    fn fault(
        &mut self,
        row: &LibraryFunction,
        args: &[u64],
        fuel: u64,
        calls: u64,
    ) -> Option<String> {
        let moved = |bench: &Self| bench.memory.lent.get() + bench.traffic.0.load(Relaxed);
        let moved_before = moved(self);
        let mut meter = Meter::new(Some(fuel));
        let allocated = allocation_counter::measure(|| {
            let call = |_| self.state.call(row.call, args, &mut self.memory, &mut meter).map(drop);
            _ = (0..calls).try_for_each(call);
        });
        let work = moved(self) - moved_before + allocated.bytes_total;
        let (paid, held) = (meter.spent(), self.held().saturating_sub(self.held_at_first));
        // A list that grows holds its old room and its new one at once.
        if allocated.bytes_max > FREE_MEMORY + 2 * held {
            return Some(format!(
                "memory: it took {} bytes and paid for {held}",
                allocated.bytes_max
            ));
        }
        (work > calls * FREE_WORK + PASSES * BYTES_PER_FUEL * paid)
            .then(|| format!("work: it handled {work} bytes for {paid} of {fuel} fuel"))
    }
}

/// The values worth passing for a parameter.
fn choices(ty: Ty, usage: Use) -> Vec<u64> {
    let reals = [0.0, 1e-30, 1.5, 1e9, 3e38, f64::NAN];
    match (ty, usage) {
        (Ty::F32, _) => reals.map(|x| (x as f32).to_bits().into()).into(),
        (Ty::F64, _) => reals.map(f64::to_bits).into(),
        (_, Use::Descriptor) => DESCRIPTORS.into(),
        (Ty::I32, _) => {
            [&DESCRIPTORS[..], &[b'a'.into(), LARGE, i32::MAX as u64, u64::MAX]].concat()
        }
        (_, Use::Value) => vec![1, 32, LARGE - 16, LARGE - 16, 4 * LARGE, u64::MAX],
        (_, Use::Sink | Use::Stream) => STREAMS.into(),
        (_, Use::Freed) => vec![0, BLOCK],
        (_, Use::Printed | Use::Scanned) => vec![POINTERS_AT],
        (_, Use::Write) => vec![BLOCK, NUMBERS_AT],
        _ => (TEXTS_AT..HEAP_AT).step_by(LARGE as usize).chain([BLOCK]).collect(),
    }
}

/// Lists of arguments: all there are if they are few, and else a sample.
fn argument_lists(row: &LibraryFunction) -> Vec<Vec<u64>> {
    const SAMPLE: usize = 64;
    let uses = row.params.iter().zip(row.description.args);
    let choices: Vec<_> = uses.map(|(&ty, &usage)| choices(ty, usage)).collect();
    let (count, mut random) = (choices.iter().map(Vec::len).product(), Additive::new(1));
    let list = |index| {
        let mut number = if count <= SAMPLE { index } else { random.next() as usize };
        let pick = |values: &Vec<u64>| {
            let value = values[number % values.len()];
            number /= values.len();
            value
        };
        choices.iter().map(pick).collect()
    };
    (0..SAMPLE.min(count)).map(list).collect()
}

/// For each row that has calls out of proportion, the first of them.
fn faults<'a>(rows: impl Iterator<Item = &'a LibraryFunction>) -> Vec<String> {
    let fixture = Fixture::new();
    let folder = fixture.home.path().join("folder");
    let permissions = folder.metadata().unwrap().permissions();
    let first_fault = |row: &LibraryFunction| {
        // An earlier row may have locked it.
        _ = std::fs::set_permissions(&folder, permissions.clone());
        argument_lists(row).iter().find_map(|args| {
            let mut bench = Bench::new(&fixture, args);
            TRIALS.into_iter().find_map(|(fuel, calls)| {
                let fault = bench.fault(row, args, fuel, calls)?;
                Some(format!("{} {fault}, in {calls} calls with {args:x?}", row.names[0]))
            })
        })
    };
    rows.filter_map(first_fault).collect()
}

#[test]
fn every_function_works_and_takes_memory_in_proportion_to_what_it_pays() {
    let faults = faults(super::all());
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn planted_faults_are_found() {
    let planted: &[LibraryFunction] = functions! {
        never_pays(host, text: Read) -> Trapping<u64> =
            Ok(host.memory.unguarded().c_string(text)?.len() as u64);
        pays_late(host, text: Read) -> Trapping<()> =
            host.tab.charge_bytes(host.memory.unguarded().c_string(text)?.len() as u64);
        clears_for_free(_, size: u64) -> () =
            (0..size.min(LARGE) / 4096).for_each(|_| drop(black_box(vec![0u8; 4096])));
        reads_for_free(host) -> Status = (0..100).try_for_each(|_| {
            host.state.files.read_descriptor(0, &mut [0; 4096], host.tab).map(drop)
        });
        copies(host, text: Read) -> Trapping<u64> =
            Ok(black_box(host.string(text)?.to_vec()).len() as u64);
        hoards(host) -> () = host.state.program_name.extend([0; 64]);
    };
    let found = faults(planted.iter());
    let kinds: Vec<_> = found.iter().filter_map(|fault| fault.split(':').next()).collect();
    let work = ["never_pays work", "pays_late work", "clears_for_free work", "reads_for_free work"];
    assert_eq!(kinds, [&work[..], &["copies memory", "hoards memory"]].concat());
}
