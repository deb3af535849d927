//! The allocator, driven directly.

use super::*;
use crate::library::random::Additive;
use crate::library::tab::Tab;
use crate::memory::{Memory, NULL_GUARD};
use crate::meter::Meter;

const LIMIT: u64 = 8 << 20;

fn with_heap(is_checked: bool, test: impl FnOnce(Heap, Guest)) {
    let start = NULL_GUARD + 3 * ALIGN;
    let (mut memory, mut meter) = (Memory::new(start, start + LIMIT).unwrap(), Meter::new(None));
    memory.set_logged(is_checked);
    let tab = Tab::open(&mut meter);
    let memory = Guest::new(&mut memory, &tab);
    test(Heap::new(&memory), memory);
}

#[test]
fn random_traffic_never_overlaps_and_all_of_it_comes_back() {
    with_heap(false, |mut heap, mut memory| {
        let mut random = Additive::new(7);
        let mut below = |limit: u64| random.next() as u64 % limit;
        let mut live = BTreeMap::<u64, u64>::new();
        for _ in 0..50_000 {
            let scale = 1 << below(16);
            let (size, align) = (below(scale), if below(20) == 0 { 1 << below(15) } else { ALIGN });
            let chosen = live.range(below(memory.end())..).next().map(|(&address, _)| address);
            let placed = match (chosen, below(4)) {
                (Some(address), 0 | 1) => {
                    heap.free(&memory, address).unwrap();
                    live.remove(&address);
                    None
                }
                (Some(address), 2) => {
                    let old = heap.size_of(address).unwrap();
                    heap.resize(&mut memory, address, old, size)
                        .then(|| live.remove(&address))
                        .map(|_| address)
                }
                _ => heap
                    .allocate(&mut memory, size, align)
                    .inspect(|it| assert_eq!(it % align.max(ALIGN), 0)),
            };
            let Some(address) = placed else { continue };
            let end = address + heap.size_of(address).unwrap();
            assert!(address + size.max(1) <= end && end <= memory.end());
            assert!(
                live.range(..end).next_back().is_none_or(|(_, &other_end)| other_end <= address)
            );
            live.insert(address, end);
        }
        live.into_keys().for_each(|address| heap.free(&memory, address).unwrap());
        assert_eq!(heap.allocate(&mut memory, LIMIT, ALIGN), Some(memory.heap_start()));
    });
}

#[test]
fn small_blocks_fill_the_limit_and_then_serve_another_size() {
    with_heap(false, |mut heap, mut memory| {
        for size in [16, 128, 64] {
            let blocks: Vec<_> =
                std::iter::from_fn(|| heap.allocate(&mut memory, size, ALIGN)).collect();
            assert!(blocks.len() as u64 >= LIMIT / size - 2, "{} blocks of {size}", blocks.len());
            blocks.into_iter().for_each(|address| heap.free(&memory, address).unwrap());
        }
    });
}

#[test]
fn a_block_at_the_top_grows_in_place() {
    with_heap(false, |mut heap, mut memory| {
        let address = heap.allocate(&mut memory, 8192, ALIGN).unwrap();
        assert!(heap.resize(&mut memory, address, 8192, LIMIT));
        assert!(!heap.resize(&mut memory, address, LIMIT, LIMIT + 1));
        assert!(!heap.resize(&mut memory, address, LIMIT, u64::MAX));
    });
}

#[test]
fn only_live_blocks_can_be_freed() {
    with_heap(false, |mut heap, mut memory| {
        for size in [40, 100_000] {
            let address = heap.allocate(&mut memory, size, ALIGN).unwrap();
            let mut free = |address| heap.free(&memory, address).map_err(|stop| stop.trap_kind());
            for wrong in [address + 1, address + ALIGN, 8, u64::MAX - 15] {
                assert_eq!(free(wrong), Err(Some(TrapKind::InvalidFree)));
            }
            assert_eq!(free(address), Ok(()));
            assert_eq!(free(address), Err(Some(TrapKind::InvalidFree)));
        }
    });
}

#[test]
fn checked_blocks_have_their_exact_size_and_a_gap() {
    with_heap(true, |mut heap, mut memory| {
        let [first, second] = [32, 32].map(|size| heap.allocate(&mut memory, size, ALIGN).unwrap());
        assert_eq!(heap.size_of(first), Ok(32));
        assert!(second >= first + 32 + RED_ZONE);
    });
}

#[test]
fn records_count_against_the_limit_and_come_back() {
    with_heap(false, |mut heap, mut memory| {
        let (mut count, mut first) = (0, None);
        let allocated = allocation_counter::measure(|| {
            while let Some(address) = heap.allocate(&mut memory, 1, 2 * ALIGN) {
                (count, first) = (count + 1, first.or(Some(address)));
            }
        });
        assert!(count > 50_000);
        assert!(allocated.bytes_max + memory.end() - memory.heap_start() <= LIMIT * 3 / 2);
        heap.free(&memory, first.unwrap()).unwrap();
        assert!(heap.allocate(&mut memory, 1, 2 * ALIGN).is_some());
    });
}
