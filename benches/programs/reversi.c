/* Reversi on 64-bit bitboards: two alpha-beta players finish games from varied openings. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef uint64_t Squares;

#define NOT_WEST_EDGE 0xfefefefefefefefeull
#define NOT_EAST_EDGE 0x7f7f7f7f7f7f7f7full
#define CORNERS 0x8100000000000081ull
#define INFINITE 100000

static const struct {
    int shift;
    Squares up, down;
} lines[4] = {
    {1, NOT_WEST_EDGE, NOT_EAST_EDGE},
    {7, NOT_EAST_EDGE, NOT_WEST_EDGE},
    {8, ~0ull, ~0ull},
    {9, NOT_WEST_EDGE, NOT_EAST_EDGE},
};

static unsigned positions;

static int count(Squares squares) {
    squares -= squares >> 1 & 0x5555555555555555ull;
    squares = (squares & 0x3333333333333333ull) + (squares >> 2 & 0x3333333333333333ull);
    squares = (squares + (squares >> 4)) & 0x0f0f0f0f0f0f0f0full;
    return (int)(squares * 0x0101010101010101ull >> 56);
}

static Squares legal_moves(Squares own, Squares other) {
    Squares moves = 0;
    for (int i = 0; i < 4; i++) {
        int shift = lines[i].shift;
        Squares up = own << shift & lines[i].up & other, down = own >> shift & lines[i].down & other;
        for (int step = 0; step < 5; step++) {
            up |= up << shift & lines[i].up & other;
            down |= down >> shift & lines[i].down & other;
        }
        moves |= (up << shift & lines[i].up) | (down >> shift & lines[i].down);
    }
    return moves & ~(own | other);
}

static Squares flipped_by(Squares move, Squares own, Squares other) {
    Squares flipped = 0;
    for (int i = 0; i < 4; i++) {
        Squares run = 0, at = move;
        while ((at = at << lines[i].shift & lines[i].up) & other)
            run |= at;
        if (at & own)
            flipped |= run;
        run = 0, at = move;
        while ((at = at >> lines[i].shift & lines[i].down) & other)
            run |= at;
        if (at & own)
            flipped |= run;
    }
    return flipped;
}

static int search(Squares own, Squares other, int depth, int alpha, int beta, Squares *best) {
    positions++;
    Squares moves = legal_moves(own, other);
    if (depth == 0)
        return 4 * count(moves) + 30 * (count(own & CORNERS) - count(other & CORNERS)) + count(own) - count(other);
    if (!moves)
        return -search(other, own, depth - 1, -beta, -alpha, NULL);
    for (; moves && alpha < beta; moves &= moves - 1) {
        Squares move = moves & -moves, flipped = flipped_by(move, own, other);
        int score = -search(other ^ flipped, own | flipped | move, depth - 1, -beta, -alpha, NULL);
        if (score > alpha) {
            alpha = score;
            if (best)
                *best = move;
        }
    }
    return alpha;
}

/* Plays a game whose first moves are the digits of `opening`, and gives the first player's lead. */
static int play(unsigned opening) {
    Squares sides[2] = {0x0000000810000000ull, 0x0000001008000000ull};
    for (int turn = 0, passes = 0; passes < 2; turn ^= 1) {
        Squares own = sides[turn], other = sides[!turn], move = legal_moves(own, other);
        passes = move ? 0 : passes + 1;
        if (!move)
            continue;
        if (opening > 0) {
            unsigned choices = (unsigned)count(move);
            for (unsigned skip = opening % choices; skip > 0; skip--)
                move &= move - 1;
            move &= -move;
            opening /= choices + 1;
        } else {
            search(own, other, 3, -INFINITE, INFINITE, &move);
        }
        Squares flipped = flipped_by(move, own, other);
        sides[turn] = own | flipped | move;
        sides[!turn] = other ^ flipped;
    }
    return count(sides[0]) - count(sides[1]);
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    int lead = 0;
    for (int game = 0; game < scale; game++)
        lead += play(1000u + 7919u * (unsigned)game);
    printf("%u positions, total lead %d\n", positions, lead);
    return 0;
}
