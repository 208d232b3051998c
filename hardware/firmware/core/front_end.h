/* The board's chips, and the order in which a frame uses them. */
#ifndef FRONT_END_H
#define FRONT_END_H

#include "program.h"

/* A frame's inputs: packed words from the host or, if there are none, the live input. */
typedef struct {
    const uint8_t *packed;
    uint16_t first_word;
    uint32_t start; /* Live input j is sampled at start + RESET_MICROSECONDS + (j + 1) * TERM_MICROSECONDS. */
} source_t;

/* One pass: each lane sums the inputs by its row of weights, lane 0 by that of the first output. */
void front_end_accumulate(const program_t *program, uint16_t first_output, const source_t *source);

/* The ADC's word for a lane, with the dither DAC at a level. */
uint16_t front_end_convert(uint8_t lane, uint16_t level);

#endif
