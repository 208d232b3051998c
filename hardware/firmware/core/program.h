/* The three regions that the host writes. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include "port.h"

#define OUTPUT_WORDS 5

typedef struct {
    uint16_t last_code, zero, dither_span, first_threshold, step;
} output_t;

typedef struct {
    uint16_t inputs, outputs, table_entries;
    uint16_t weights[MOST_WEIGHTS];
    union {
        output_t of[MOST_OUTPUTS];
        uint16_t words[MOST_OUTPUTS * OUTPUT_WORDS];
    } settings;
    uint16_t tables[MOST_TABLE_ENTRIES];
} program_t;

/* Sizes and clears the regions, or changes nothing if they would not fit. */
bool program_resize(program_t *program, uint16_t inputs, uint16_t outputs, uint32_t table_entries);

/* A stretch of a region; NULL if it is empty, or not all inside. */
uint16_t *program_words(program_t *program, uint8_t region, uint32_t offset, uint16_t count);

bool program_is_valid(const program_t *program);

static inline uint16_t table_entries(const output_t *output)
{
    return output->step == 0 ? output->last_code : 0;
}

#endif
