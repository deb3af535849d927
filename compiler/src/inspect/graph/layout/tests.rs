//! Properties of whole layouts.

use super::*;

/// A graph with cycles, loops, parallel edges and labels, which depends only on the seed.
fn random_graph(mut seed: u64) -> (Vec<Point>, Vec<Link>) {
    let mut below = |limit: u64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) % limit
    };
    let count = 1 + below(20);
    let sizes =
        (0..count).map(|_| Point { x: 20.0 + below(90) as f32, y: 20.0 + below(60) as f32 });
    let sizes = sizes.collect();
    let links = (0..below(40)).map(|_| Link {
        from: below(count) as usize,
        to: below(count) as usize,
        label: if below(4) == 0 { Point { x: 40.0, y: 14.0 } } else { Point::default() },
    });
    (sizes, links.collect())
}

/// How far apart two areas are; negative if they overlap.
fn clearance(a: Area, b: Area) -> f32 {
    let across = (a.centre.x - b.centre.x).abs() - a.size.x.midpoint(b.size.x);
    across.max((a.centre.y - b.centre.y).abs() - a.size.y.midpoint(b.size.y))
}

#[test]
fn nothing_overlaps_and_edges_join_their_boxes() {
    for (seed, orientation) in
        (0..150).zip([Orientation::Down, Orientation::Right].into_iter().cycle())
    {
        let (sizes, links) = random_graph(seed);
        let Layout { boxes, routes, .. } = layout(&sizes, &links, orientation);
        let labels = links.iter().zip(&routes).filter(|(link, _)| link.label.x > 0.0);
        let labels = labels.map(|(link, route)| Area { centre: route.label, size: link.label });
        let areas: Vec<_> = boxes.iter().copied().chain(labels).collect();
        for (index, &area) in areas.iter().enumerate() {
            assert!(areas[..index].iter().all(|&it| clearance(it, area) > 0.0), "seed {seed}");
        }
        for (link, Route { points, .. }) in links.iter().zip(&routes) {
            let distance = |centre, area| clearance(Area { centre, size: Point::default() }, area);
            assert!(distance(points[0], boxes[link.from]).abs() < 0.1, "seed {seed}");
            assert!(distance(points[points.len() - 1], boxes[link.to]).abs() < 0.1, "seed {seed}");
            let mut joints = points.iter().step_by(3);
            assert!(
                joints.all(|&at| boxes.iter().all(|&it| distance(at, it) > -0.1)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_parent_stands_over_its_children_in_their_order() {
    let links =
        [(0, 1), (0, 2), (0, 3)].map(|(from, to)| Link { from, to, label: Point::default() });
    let boxes = layout(&[Point { x: 30.0, y: 20.0 }; 4], &links, Orientation::Down).boxes;
    assert!(boxes[1..].is_sorted_by(|a, b| a.centre.x < b.centre.x));
    assert_eq!(boxes[0].centre.x, boxes[2].centre.x);
}
