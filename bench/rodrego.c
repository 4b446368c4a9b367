// The yardstick for long RodRego runs: a plain switch loop.
//
//   cc -O2 -o rodrego-c rodrego.c
//   rodrego-c FILE MAX_STEPS
//
// FILE is in strict form, with upper-case opcodes, and with numbers below 4096 for
// labels and registers. Registers start at 0 and have 64 bits. The result is
// printed as "tarpit run --json" prints it.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = 4096 };
enum op { END, INC, DEB };

static struct line {
    uint32_t op, reg, next, other;
} lines[SIZE];
static uint64_t registers[SIZE];

// load puts each line at its label, and returns the first label.
static uint32_t load(FILE *file) {
    uint32_t start = SIZE;
    for (char text[512], word[8]; fgets(text, sizeof text, file);) {
        uint32_t label, reg = 0, next = 0, other = 0;
        if (sscanf(text, "%u %7s %u %u %u", &label, word, &reg, &next, &other) < 2) continue;
        if ((label | reg | next | other) >= SIZE) return SIZE;
        lines[label] = (struct line){!strcmp(word, "INC") ? INC : !strcmp(word, "DEB") ? DEB : END, reg, next, other};
        if (start == SIZE) start = label;
    }
    return start;
}

int main(int argc, char **argv) {
    FILE *file = argc > 2 ? fopen(argv[1], "r") : NULL;
    uint32_t at = file ? load(file) : SIZE;
    if (at == SIZE) {
        fputs("usage: rodrego-c FILE MAX_STEPS\n", stderr);
        return 2;
    }
    uint64_t limit = strtoull(argv[2], NULL, 10), steps = 0;
    const char *status = "step-limit";

    while (steps < limit) {
        const struct line *line = &lines[at];
        steps++;
        switch (line->op) {
        case INC:
            registers[line->reg]++;
            at = line->next;
            break;
        case DEB:
            if (registers[line->reg] > 0) {
                registers[line->reg]--;
                at = line->next;
            } else {
                at = line->other;
            }
            break;
        default:
            status = "halted";
            goto done;
        }
    }
done:
    printf("{\"status\":\"%s\",\"steps\":%llu,\"state\":{\"line\":\"%u\",\"registers\":{", status, (unsigned long long)steps, at);
    for (uint32_t i = 0, listed = 0; i < SIZE; i++)
        if (registers[i]) printf("%s\"%u\":%llu", listed++ ? "," : "", i, (unsigned long long)registers[i]);
    puts("}}}");
    return 0;
}
