/* The binary trees of <search.h>. The heights of a node's two subtrees differ by at most one. */

#include <search.h>
#include <stdlib.h>

/* Programs read the key through a pointer to the node, so it comes first. */
struct node {
    const void *key;
    struct node *children[2];
    int height;
};

static int height(const struct node *node) { return node ? node->height : 0; }
static int lean(const struct node *node) { return height(node->children[1]) - height(node->children[0]); }
static void measure(struct node *node) { node->height = 1 + height(node->children[lean(node) > 0]); }

/* Makes the child on one side the root of the subtree. */
static void lift(struct node **link, int side) {
    struct node *old = *link, *new = old->children[side];
    old->children[side] = new->children[!side], new->children[!side] = old, *link = new;
    measure(old), measure(new);
}

static void balance(struct node **link) {
    int difference = lean(*link), side = difference > 0;
    if (difference >= -1 && difference <= 1) return measure(*link);
    if (lean((*link)->children[side]) * difference < 0) lift(&(*link)->children[side], !side);
    lift(link, side);
}

void *tfind(const void *key, void *const *root, __compar_fn_t compare) {
    struct node *node = root ? *root : NULL;
    for (int order; node && (order = compare(key, node->key));) node = node->children[order > 0];
    return node;
}

void *tsearch(const void *key, void **root, __compar_fn_t compare) {
    if (!root) return NULL;
    struct node *node = *root;
    if (!node) {
        if ((node = malloc(sizeof *node))) *node = (struct node){key, .height = 1};
        return *root = node;
    }
    int order = compare(key, node->key);
    if (order) node = tsearch(key, (void **)&node->children[order > 0], compare), balance((struct node **)root);
    return node;
}

static struct node *detach_least(struct node **link) {
    struct node *least = *link;
    if (!least->children[0]) *link = least->children[1];
    else least = detach_least(&least->children[0]), balance(link);
    return least;
}

/* Gives the parent of the deleted node, or for the root, something else that is not null. */
void *tdelete(const void *key, void **root, __compar_fn_t compare) {
    struct node **link = (struct node **)root, *node = root ? *link : NULL;
    if (!node) return NULL;
    int order = compare(key, node->key);
    void *parent = root;
    if (order) {
        void **below = (void **)&node->children[order > 0];
        if ((parent = tdelete(key, below, compare)) == below) parent = node;
    } else if (node->children[1]) {
        *link = detach_least(&node->children[1]);
        (*link)->children[0] = node->children[0], (*link)->children[1] = node->children[1];
    } else {
        *link = node->children[0];
    }
    if (!order) free(node);
    if (*link) balance(link);
    return parent;
}

static void walk(const struct node *node, void (*visit)(const void *, VISIT, int), int depth) {
    if (!node) return;
    if (node->height == 1) return visit(node, leaf, depth);
    visit(node, preorder, depth), walk(node->children[0], visit, depth + 1);
    visit(node, postorder, depth), walk(node->children[1], visit, depth + 1);
    visit(node, endorder, depth);
}

void twalk(const void *root, void (*visit)(const void *, VISIT, int)) { walk(root, visit, 0); }

void tdestroy(void *root, void (*free_key)(void *)) {
    struct node *node = root;
    if (!node) return;
    tdestroy(node->children[0], free_key), tdestroy(node->children[1], free_key);
    free_key((void *)node->key), free(node);
}
