/* Counts the words of a generated text in a chained hash table, and lists the most frequent. */
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PAGE_SIZE = 40000, LONGEST_WORD = 31, TOP = 5 };

struct entry {
    struct entry *next;
    uint32_t hash;
    int count;
    char word[];
};

struct table {
    struct entry **buckets;
    size_t capacity, size;
};

static uint32_t seed = 12345;

static uint32_t next_random(void) {
    seed = seed * 1664525u + 1013904223u;
    return seed >> 16;
}

static void write_page(char *page) {
    static const char *const syllables[] = {"an", "be",  "cor", "da", "el",  "fin", "go",  "hu",
                                            "is", "jor", "ka",  "le", "mon", "nu",  "ost", "pra"};
    char *out = page;
    while (out < page + PAGE_SIZE - LONGEST_WORD) {
        char *start = out;
        for (uint32_t left = 1 + next_random() % 4; left > 0; left--)
            for (const char *in = syllables[next_random() % 16]; *in; in++)
                *out++ = *in;
        if (next_random() % 8 == 0)
            *start = (char)toupper(*start);
        *out++ = "     ,.\n"[next_random() % 8];
    }
    *out = '\0';
}

static uint32_t hash_word(const char *word) {
    uint32_t hash = 2166136261u;
    while (*word)
        hash = (hash ^ (unsigned char)*word++) * 16777619u;
    return hash;
}

static void grow(struct table *table) {
    size_t capacity = table->capacity ? table->capacity * 2 : 64;
    struct entry **buckets = calloc(capacity, sizeof *buckets);
    for (size_t i = 0; i < table->capacity; i++) {
        for (struct entry *entry = table->buckets[i], *next; entry; entry = next) {
            next = entry->next;
            entry->next = buckets[entry->hash & (capacity - 1)];
            buckets[entry->hash & (capacity - 1)] = entry;
        }
    }
    free(table->buckets);
    table->buckets = buckets;
    table->capacity = capacity;
}

static struct entry *find_or_add(struct table *table, const char *word) {
    if (table->size >= table->capacity)
        grow(table);
    uint32_t hash = hash_word(word);
    struct entry **link = &table->buckets[hash & (table->capacity - 1)];
    for (; *link; link = &(*link)->next)
        if ((*link)->hash == hash && strcmp((*link)->word, word) == 0)
            return *link;
    struct entry *entry = calloc(1, sizeof *entry + strlen(word) + 1);
    entry->hash = hash;
    strcpy(entry->word, word);
    table->size++;
    return *link = entry;
}

static void count_words(struct table *table, const char *text) {
    while (*text) {
        char word[LONGEST_WORD + 1];
        int length = 0;
        while (isalpha((unsigned char)*text) && length < LONGEST_WORD)
            word[length++] = (char)tolower((unsigned char)*text++);
        word[length] = '\0';
        if (length > 0)
            find_or_add(table, word)->count++;
        else
            text++;
    }
}

static void print_most_frequent(const struct table *table) {
    const struct entry *top[TOP + 1] = {0};
    for (size_t i = 0; i < table->capacity; i++) {
        for (const struct entry *entry = table->buckets[i]; entry; entry = entry->next) {
            int place = TOP;
            for (; place > 0 && (!top[place - 1] || top[place - 1]->count < entry->count); place--)
                top[place] = top[place - 1];
            top[place] = entry;
        }
    }
    for (int i = 0; i < TOP && top[i]; i++)
        printf("%-8s %d\n", top[i]->word, top[i]->count);
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    static char page[PAGE_SIZE];
    static struct table table;
    for (int round = 0; round < scale; round++) {
        write_page(page);
        count_words(&table, page);
    }
    printf("%zu distinct words\n", table.size);
    print_most_frequent(&table);
    return 0;
}
