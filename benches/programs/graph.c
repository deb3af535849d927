/* On random sparse graphs: Dijkstra's shortest paths, breadth-first search, and a spanning forest by union-find. */
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { VERTICES = 3000, EDGES = 4 * VERTICES };

typedef struct { int to, weight, next; } Arc;
typedef struct { int distance, vertex; } Candidate;

typedef struct {
    int first[VERTICES];
    Arc arcs[2 * EDGES];
    int arc_count;
} Graph;

typedef struct {
    Candidate items[2 * EDGES + 1];
    int size;
} Heap;

static int pick(int bound) {
    static uint64_t state = 0x2545f4914f6cdd1dull;
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return (int)((state >> 32) * (uint64_t)bound >> 32);
}

static void add_arc(Graph *graph, int from, int to, int weight) {
    graph->arcs[graph->arc_count] = (Arc){to, weight, graph->first[from]};
    graph->first[from] = graph->arc_count++;
}

/* Arcs 2k and 2k + 1 are the two directions of edge k, and the weights ascend. */
static void generate(Graph *graph) {
    graph->arc_count = 0;
    for (int v = 0; v < VERTICES; v++)
        graph->first[v] = -1;
    for (int edge = 0; edge < EDGES; edge++) {
        int a = pick(VERTICES), b = pick(VERTICES);
        add_arc(graph, a, b, 1 + edge / 16);
        add_arc(graph, b, a, 1 + edge / 16);
    }
}

static void heap_push(Heap *heap, Candidate candidate) {
    int hole = heap->size++;
    for (; hole > 0 && heap->items[(hole - 1) / 2].distance > candidate.distance; hole = (hole - 1) / 2)
        heap->items[hole] = heap->items[(hole - 1) / 2];
    heap->items[hole] = candidate;
}

static Candidate heap_pop(Heap *heap) {
    Candidate least = heap->items[0], last = heap->items[--heap->size];
    int hole = 0;
    for (int child = 1; child < heap->size; hole = child, child = 2 * child + 1) {
        if (child + 1 < heap->size && heap->items[child + 1].distance < heap->items[child].distance)
            child++;
        if (last.distance <= heap->items[child].distance)
            break;
        heap->items[hole] = heap->items[child];
    }
    heap->items[hole] = last;
    return least;
}

static uint32_t sum_of_distances(const Graph *graph, int source) {
    static Heap heap;
    static int distance[VERTICES];
    uint32_t sum = 0;
    for (int v = 0; v < VERTICES; v++)
        distance[v] = v == source ? 0 : INT_MAX;
    heap_push(&heap, (Candidate){0, source});
    while (heap.size > 0) {
        Candidate nearest = heap_pop(&heap);
        if (nearest.distance > distance[nearest.vertex])
            continue;
        sum += (uint32_t)nearest.distance;
        for (int a = graph->first[nearest.vertex]; a >= 0; a = graph->arcs[a].next) {
            const Arc *arc = &graph->arcs[a];
            if (nearest.distance + arc->weight < distance[arc->to]) {
                distance[arc->to] = nearest.distance + arc->weight;
                heap_push(&heap, (Candidate){distance[arc->to], arc->to});
            }
        }
    }
    return sum;
}

static uint32_t sum_of_hops(const Graph *graph, int source) {
    int level[VERTICES] = {0}, queue[VERTICES], head = 0, tail = 0;
    uint32_t sum = 0;
    queue[tail++] = source;
    level[source] = 1;
    while (head < tail) {
        int v = queue[head++];
        sum += (uint32_t)level[v] - 1;
        for (int a = graph->first[v]; a >= 0; a = graph->arcs[a].next) {
            int to = graph->arcs[a].to;
            if (level[to] == 0) {
                level[to] = level[v] + 1;
                queue[tail++] = to;
            }
        }
    }
    return sum;
}

static int find_root(int *parent, int v) {
    for (; parent[v] != v; v = parent[v])
        parent[v] = parent[parent[v]];
    return v;
}

static uint32_t forest_weight(const Graph *graph) {
    int parent[VERTICES];
    uint32_t weight = 0;
    for (int v = 0; v < VERTICES; v++)
        parent[v] = v;
    for (int a = 0; a < graph->arc_count; a += 2) {
        int left = find_root(parent, graph->arcs[a].to), right = find_root(parent, graph->arcs[a + 1].to);
        if (left != right) {
            parent[left] = right;
            weight += (uint32_t)graph->arcs[a].weight;
        }
    }
    return weight;
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    static Graph graph;
    uint32_t distances = 0, hops = 0, weight = 0;
    for (int round = 0; round < scale; round++) {
        generate(&graph);
        distances += sum_of_distances(&graph, pick(VERTICES));
        hops += sum_of_hops(&graph, pick(VERTICES));
        weight += forest_weight(&graph);
    }
    printf("distances %u, hops %u, forests %u\n", distances, hops, weight);
    return 0;
}
