/* Sorts random data with quicksort, heapsort, merge sort, radix sort, and the library's qsort. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT 2500

static void swap(int *a, int *b) {
    int held = *a;
    *a = *b;
    *b = held;
}

static void insertion_sort(int *keys, int count) {
    for (int i = 1; i < count; i++) {
        int key = keys[i], j = i;
        for (; j > 0 && keys[j - 1] > key; j--)
            keys[j] = keys[j - 1];
        keys[j] = key;
    }
}

static void quicksort(int *keys, int count) {
    while (count > 12) {
        int pivot = keys[count / 2], low = 0, high = count - 1;
        while (low <= high) {
            while (keys[low] < pivot)
                low++;
            while (keys[high] > pivot)
                high--;
            if (low <= high)
                swap(&keys[low++], &keys[high--]);
        }
        quicksort(keys, high + 1);
        keys += low;
        count -= low;
    }
    insertion_sort(keys, count);
}

static void sift_down(int *heap, int parent, int count) {
    for (int child; (child = 2 * parent + 1) < count; parent = child) {
        if (child + 1 < count && heap[child + 1] > heap[child])
            child++;
        if (heap[parent] >= heap[child])
            break;
        swap(&heap[parent], &heap[child]);
    }
}

static void heap_sort(int *keys, int count) {
    for (int i = count / 2 - 1; i >= 0; i--)
        sift_down(keys, i, count);
    while (--count > 0) {
        swap(&keys[0], &keys[count]);
        sift_down(keys, 0, count);
    }
}

static int scratch[COUNT];

static void merge_sort(int *keys, int count) {
    if (count < 2)
        return;
    int half = count / 2, left = 0, right = half, out = 0;
    merge_sort(keys, half);
    merge_sort(keys + half, count - half);
    while (left < half && right < count)
        scratch[out++] = keys[left] <= keys[right] ? keys[left++] : keys[right++];
    while (left < half)
        scratch[out++] = keys[left++];
    memcpy(keys, scratch, out * sizeof *keys);
}

static void radix_sort(int *keys, int count) {
    for (int shift = 0; shift < 24; shift += 8) {
        int starts[257] = {0};
        for (int i = 0; i < count; i++)
            starts[(keys[i] >> shift & 255) + 1]++;
        for (int digit = 0; digit < 256; digit++)
            starts[digit + 1] += starts[digit];
        for (int i = 0; i < count; i++)
            scratch[starts[keys[i] >> shift & 255]++] = keys[i];
        memcpy(keys, scratch, count * sizeof *keys);
    }
}

static int compare(const void *left, const void *right) {
    int a = *(const int *)left, b = *(const int *)right;
    return (a > b) - (a < b);
}

static void library_sort(int *keys, int count) { qsort(keys, count, sizeof *keys, compare); }

int main(int argc, char **argv) {
    static void (*const sorts[])(int *, int) = {quicksort, heap_sort, merge_sort, radix_sort, library_sort};
    static int keys[COUNT];
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    uint32_t seed = 42, checksum = 0;
    for (int round = 0; round < scale * 5; round++) {
        for (int i = 0; i < COUNT; i++) {
            seed = seed * 214013u + 2531011u;
            keys[i] = (int)(seed >> 8);
        }
        sorts[round % 5](keys, COUNT);
        for (int i = 1; i < COUNT; i++) {
            if (keys[i - 1] > keys[i]) {
                printf("sort %d failed\n", round % 5);
                return 1;
            }
            checksum = checksum * 7 + (uint32_t)keys[i];
        }
    }
    printf("checksum %08x\n", checksum);
    return 0;
}
