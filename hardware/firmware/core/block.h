/* Blocks of codes: what happens to a frame between its inputs and the line. */
#ifndef BLOCK_H
#define BLOCK_H

#include "front_end.h"
#include "packet.h"

#define BLOCK_HEADER_BYTES 8

/* What Start fixes for every block until the next. */
typedef struct {
    const program_t *program;
    uint32_t seed;
    uint16_t configuration, frame_bits;
    bool raw;
} run_t;

/* The program must be valid. */
run_t run_prepare(const program_t *program, uint16_t configuration, uint32_t seed, bool raw);

/* Whether there are any frames, and their codes fit a packet. */
bool block_fits(const run_t *run, uint16_t frames);

/* Starts a block of no frames in a packet that has just been begun. */
void block_begin(const run_t *run, packet_t *block, uint32_t first_frame);

/* Converts the block's next frame, and adds its codes. */
void block_add_frame(const run_t *run, packet_t *block, const source_t *source);

#endif
