// The yardstick for long Wentel runs: a plain switch loop.
//
//   cc -O2 -o wentel-c wentel.c
//   wentel-c FILE MAX_STEPS [WORD_SIZE]
//
// FILE holds bits, with white space and # comments. The result is printed as
// "tarpit run --json" prints it.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint8_t output[1 << 24];

// load reads the program against the right end of memory, and returns its first address.
static uint32_t load(FILE *file, uint8_t *memory, uint32_t n) {
    uint32_t bits = 0;
    for (int c, comment = 0; (c = getc(file)) != EOF;) {
        comment = c == '#' || (comment && c != '\n');
        if (!comment && (c == '0' || c == '1') && bits / 4 < n) {
            memory[bits / 4] = memory[bits / 4] << 1 | (c - '0');
            bits++;
        }
    }
    uint32_t origin = n - bits / 4;
    memmove(memory + origin, memory, bits / 4);
    memset(memory, 0, origin);
    return origin;
}

static inline uint32_t address(const uint8_t *cells, uint32_t k, uint32_t n) {
    uint32_t word = 0;
    for (uint32_t i = 0; i < k; i++) word = word << 4 | cells[i];
    return word < n ? word : word % n;
}

int main(int argc, char **argv) {
    FILE *file = argc > 2 ? fopen(argv[1], "r") : NULL;
    if (!file) {
        fputs("usage: wentel-c FILE MAX_STEPS [WORD_SIZE]\n", stderr);
        return 2;
    }
    uint64_t limit = strtoull(argv[2], NULL, 10), steps = 0, bits = 0;
    uint32_t k = argc > 3 ? atoi(argv[3]) / 4 : 2, n = 1u << 4 * k;
    uint8_t *memory = calloc(n, 1);
    uint32_t ep = load(file, memory, n), mp = 0;
    const char *status = "fault";

    for (; ep < n && steps < limit; steps++) {
        switch (memory[ep]) {
        case 0: ep++; break;
        case 1:
            if (ep + 2 * k >= n) goto done;
            if (memory[mp] == memory[address(memory + ep + 1, k, n)]) ep = address(memory + ep + 1 + k, k, n);
            else ep += 1 + 2 * k;
            break;
        case 2:
            if (ep + k >= n) goto done;
            mp = address(memory + ep + 1, k, n);
            ep += 1 + k;
            break;
        case 3:
            for (uint32_t i = 0; i < k; i++) memory[mp + i < n ? mp + i : mp + i - n] = ep >> 4 * (k - 1 - i) & 15;
            ep++;
            break;
        case 4: memory[mp] = (memory[mp] + 1) & 15; ep++; break;
        case 5: memory[mp] = (memory[mp] - 1) & 15; ep++; break;
        case 6: mp = mp ? mp - 1 : n - 1; ep++; break;
        case 7: mp = mp + 1 < n ? mp + 1 : 0; ep++; break;
        case 8:
        case 9: {
            uint8_t *byte = &output[bits++ / 8 % sizeof output];
            *byte = *byte << 1 | (memory[ep++] & 1);
            break;
        }
        default: goto done;
        }
    }
    status = ep < n ? "step-limit" : "halted";
done:
    printf("{\"status\":\"%s\",\"steps\":%llu,\"output_hex\":\"", status, (unsigned long long)steps);
    for (uint64_t i = 0; i < bits / 8 && i < sizeof output; i++) printf("%02x", output[i]);
    printf("\",\"state\":{\"ep\":%u,\"mp\":%u,\"memory\":{", ep, mp);
    for (uint32_t i = 0, listed = 0; i < n; i++)
        if (memory[i]) printf("%s\"%u\":%d", listed++ ? "," : "", i, memory[i]);
    puts("}}}");
    return 0;
}
