/* An ordered set as an AVL tree on the heap, under a random mix of insertions, removals and queries. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Node {
    struct Node *left, *right;
    int key, height;
} Node;

static uint32_t seed = 2463534242u;

static int random_below(int bound) {
    seed ^= seed << 13;
    seed ^= seed >> 17;
    seed ^= seed << 5;
    return (int)(seed % (uint32_t)bound);
}

static int height(const Node *node) { return node ? node->height : 0; }

static Node *measure(Node *node) {
    int left = height(node->left), right = height(node->right);
    node->height = 1 + (left > right ? left : right);
    return node;
}

static Node *rotate_left(Node *node) {
    Node *top = node->right;
    node->right = top->left;
    top->left = measure(node);
    return measure(top);
}

static Node *rotate_right(Node *node) {
    Node *top = node->left;
    node->left = top->right;
    top->right = measure(node);
    return measure(top);
}

static Node *rebalance(Node *node) {
    int lean = height(node->left) - height(node->right);
    if (lean > 1) {
        if (height(node->left->left) < height(node->left->right))
            node->left = rotate_left(node->left);
        return rotate_right(node);
    }
    if (lean < -1) {
        if (height(node->right->right) < height(node->right->left))
            node->right = rotate_right(node->right);
        return rotate_left(node);
    }
    return measure(node);
}

static Node *insert(Node *node, int key) {
    if (!node) {
        node = malloc(sizeof *node);
        *node = (Node){.key = key, .height = 1};
        return node;
    }
    if (key < node->key)
        node->left = insert(node->left, key);
    else if (key > node->key)
        node->right = insert(node->right, key);
    return rebalance(node);
}

static Node *erase(Node *node, int key) {
    if (!node)
        return NULL;
    if (key < node->key) {
        node->left = erase(node->left, key);
    } else if (key > node->key) {
        node->right = erase(node->right, key);
    } else if (node->left && node->right) {
        const Node *next = node->right;
        while (next->left)
            next = next->left;
        node->key = next->key;
        node->right = erase(node->right, node->key);
    } else {
        Node *child = node->left ? node->left : node->right;
        free(node);
        return child;
    }
    return rebalance(node);
}

/* The least key that is at least `key`, or -1. */
static int ceiling(const Node *node, int key) {
    int best = -1;
    while (node) {
        if (node->key >= key) {
            best = node->key;
            node = node->left;
        } else {
            node = node->right;
        }
    }
    return best;
}

/* Frees a tree and gives its size. */
static int destroy(Node *node) {
    if (!node)
        return 0;
    int size = 1 + destroy(node->left) + destroy(node->right);
    free(node);
    return size;
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    Node *root = NULL;
    uint32_t answers = 0;
    for (int step = 0; step < scale * 5000; step++) {
        int key = random_below(20000);
        switch (random_below(4)) {
        case 0: root = insert(root, key); break;
        case 1: root = erase(root, key); break;
        default: answers = answers * 33 + (uint32_t)ceiling(root, key);
        }
    }
    printf("height %d, answers %08x\n", height(root), answers);
    printf("size %d\n", destroy(root));
    return 0;
}
