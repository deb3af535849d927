/* A discrete-event simulation of a network of queues, whose stations are objects with tables of methods. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define WHEEL 256
#define STATIONS 12

typedef struct Station Station;

typedef struct Job {
    struct Job *next;
    void (*action)(Station *, struct Job *);
    Station *station;
    uint32_t born;
    unsigned hops : 6, urgent : 1, size : 5;
} Job;

typedef struct {
    Job *head, *tail;
} Queue;

typedef struct {
    uint32_t (*service_time)(const Station *, const Job *);
    Station *(*route)(Station *, const Job *);
} Methods;

struct Station {
    const Methods *methods;
    Station *exits[2];
    Queue waiting;
    int load;
    uint32_t served;
};

static Queue wheel[WHEEL];
static uint32_t now, finished, total_delay;

static uint32_t dice(uint32_t sides) {
    static uint32_t state = 0x9e3779b9u;
    state = state * 1597334677u + 3812015801u;
    return (state >> 16) * sides >> 16;
}

static void enqueue(Queue *queue, Job *job) {
    job->next = NULL;
    if (queue->head)
        queue->tail->next = job;
    else
        queue->head = job;
    queue->tail = job;
}

static Job *dequeue(Queue *queue) {
    Job *job = queue->head;
    if (job)
        queue->head = job->next;
    return job;
}

static void schedule(uint32_t delay, void (*action)(Station *, Job *), Station *station, Job *job) {
    job->action = action;
    job->station = station;
    enqueue(&wheel[(now + delay) % WHEEL], job);
}

static uint32_t steady(const Station *self, const Job *job) { return self->load > 3 || job->urgent ? 2 : 4; }
static uint32_t by_size(const Station *self, const Job *job) { return 1 + job->size / (4u + (self->load > 2)); }
static uint32_t erratic(const Station *self, const Job *job) { return 1 + dice(job->urgent || self->load > 4 ? 3 : 8); }

static Station *alternate(Station *self, const Job *job) { return self->exits[(self->served + job->hops) & 1]; }
static Station *by_urgency(Station *self, const Job *job) { return self->exits[job->urgent]; }

static Station *least_loaded(Station *self, const Job *job) {
    return self->exits[self->exits[1]->load < self->exits[0]->load + job->urgent];
}

static void depart(Station *station, Job *job);

static void arrive(Station *station, Job *job) {
    if (station->load++ == 0)
        schedule(station->methods->service_time(station, job), depart, station, job);
    else
        enqueue(&station->waiting, job);
}

static void depart(Station *station, Job *job) {
    station->served++;
    station->load--;
    Job *next = dequeue(&station->waiting);
    if (next)
        schedule(station->methods->service_time(station, next), depart, station, next);
    if (--job->hops > 0) {
        schedule(1 + job->size % 3, arrive, station->methods->route(station, job), job);
    } else {
        finished++;
        total_delay += now - job->born;
        free(job);
    }
}

int main(int argc, char **argv) {
    static const Methods kinds[] = {{steady, alternate}, {by_size, least_loaded}, {erratic, by_urgency}};
    static Station stations[STATIONS];
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    for (int i = 0; i < STATIONS; i++) {
        stations[i].methods = &kinds[i % 3];
        stations[i].exits[0] = &stations[(i + 1) % STATIONS];
        stations[i].exits[1] = &stations[(i + 5) % STATIONS];
    }
    for (uint32_t started = 0, jobs = (uint32_t)scale * 2000; finished < jobs; now++) {
        if (started < jobs && dice(5) == 0) {
            Job *job = malloc(sizeof *job);
            *job = (Job){.born = now, .hops = 4 + started++ % 12};
            job->urgent = dice(4) == 0;
            job->size = dice(24);
            arrive(&stations[dice(STATIONS)], job);
        }
        for (Job *due; (due = dequeue(&wheel[now % WHEEL]));)
            due->action(due->station, due);
    }
    printf("%u jobs in %u ticks, total delay %u\n", finished, now, total_delay);
    return 0;
}
