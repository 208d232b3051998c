#include "block.h"

#include "board.h"

enum { FIRST_FRAME_AT = HEADER_BYTES + 2, FRAMES_AT = FIRST_FRAME_AT + 4, CODES_AT = FRAMES_AT + 2 };

/* A frame's codes as one number, least significant byte first, with no leading zeros. */
typedef struct {
    uint16_t length;
    uint8_t bytes[(MOST_OUTPUTS * WORD_BITS + 7) / 8];
} number_t;

static uint32_t mix(uint32_t x)
{
    x = (x ^ x >> 16) * UINT32_C(0x85EBCA6B);
    x = (x ^ x >> 13) * UINT32_C(0xC2B2AE35);
    return x ^ x >> 16;
}

static uint16_t dither_level(const output_t *output, uint32_t key)
{
    uint32_t draw = mix(key) >> 16;
    int32_t level = (int32_t)output->zero + (int32_t)(draw * output->dither_span >> 16) - (output->dither_span >> 1);
    return level < 0 ? 0 : level > LARGEST_WORD ? LARGEST_WORD : (uint16_t)level;
}

static uint16_t requantize(const output_t *output, const uint16_t *table, uint16_t word)
{
    if (output->step != 0) {
        if (word < output->first_threshold)
            return 0;
        uint16_t steps = (uint16_t)(word - output->first_threshold) / output->step;
        return steps < output->last_code ? steps + 1 : output->last_code;
    }

    uint16_t least = 0, most = output->last_code;
    while (least < most) {
        uint16_t middle = (uint16_t)(least + most) / 2;
        if (table[middle] <= word)
            least = middle + 1;
        else
            most = middle;
    }
    return least;
}

static uint16_t last_code(const run_t *run, uint16_t output)
{
    return run->raw ? LARGEST_WORD : run->program->settings.of[output].last_code;
}

/* c0 + L0 * (c1 + L1 * (...)), from the inside out. */
static void join(const run_t *run, const uint16_t *codes, number_t *number)
{
    number->length = 0;
    for (uint16_t output = run->program->outputs; output-- > 0;) {
        uint16_t levels = last_code(run, output) + 1, carry = codes[output];
        for (uint16_t i = 0; i < number->length; i++) {
            uint32_t sum = (uint32_t)number->bytes[i] * levels + carry;
            number->bytes[i] = (uint8_t)sum;
            carry = (uint16_t)(sum >> 8);
        }
        for (; carry != 0; carry >>= 8)
            number->bytes[number->length++] = (uint8_t)carry;
    }
}

run_t run_prepare(const program_t *program, uint16_t configuration, uint32_t seed, bool raw)
{
    run_t run = {.program = program, .seed = seed, .configuration = configuration, .raw = raw};
    uint16_t codes[MOST_OUTPUTS] = {0};
    number_t largest;
    for (uint16_t output = 0; output < program->outputs; output++)
        codes[output] = last_code(&run, output);
    join(&run, codes, &largest);

    run.frame_bits = (uint16_t)(8 * (largest.length - 1));
    for (uint8_t top = largest.bytes[largest.length - 1]; top != 0; top >>= 1)
        run.frame_bits++;
    return run;
}

static uint32_t code_bytes(const run_t *run, uint16_t frames)
{
    return ((uint32_t)frames * run->frame_bits + 7) / 8;
}

bool block_fits(const run_t *run, uint16_t frames)
{
    return frames > 0 && code_bytes(run, frames) <= BODY_BYTES - BLOCK_HEADER_BYTES;
}

void block_begin(const run_t *run, packet_t *block, uint32_t first_frame)
{
    packet_put_u16(block, run->configuration);
    packet_put_u32(block, first_frame);
    packet_put_u16(block, 0);
}

static void convert(const run_t *run, uint32_t frame, const source_t *source, uint16_t *codes)
{
    const uint16_t *table = run->program->tables;
    uint32_t key = mix(frame ^ run->seed);
    for (uint16_t i = 0; i < run->program->outputs; i++, key += UINT32_C(0x9E3779B9)) {
        const output_t *output = &run->program->settings.of[i];
        if (i % LANES == 0)
            front_end_accumulate(run->program, i, source);
        uint16_t word = front_end_convert(i % LANES, dither_level(output, key));
        codes[i] = run->raw ? word : requantize(output, table, word);
        table += table_entries(output);
    }
}

static void append(const run_t *run, packet_t *block, uint16_t frames_before, const number_t *number)
{
    uint32_t first_bit = (uint32_t)frames_before * run->frame_bits;
    uint8_t *place = block->bytes + CODES_AT + first_bit / 8;
    for (uint32_t end = CODES_AT + code_bytes(run, frames_before + 1); block->length < end;)
        packet_put_u8(block, 0);

    /* The last pair may reach one byte past the codes, into the room for the CRC. It adds only zeros there. */
    for (uint16_t i = 0; i < number->length; i++) {
        uint16_t pair = (uint16_t)(number->bytes[i] << first_bit % 8);
        place[i] |= (uint8_t)pair;
        place[i + 1] |= (uint8_t)(pair >> 8);
    }
}

void block_add_frame(const run_t *run, packet_t *block, const source_t *source)
{
    uint16_t frames = read_u16(block->bytes + FRAMES_AT), codes[MOST_OUTPUTS];
    number_t number;
    convert(run, read_u32(block->bytes + FIRST_FRAME_AT) + frames, source, codes);
    join(run, codes, &number);
    append(run, block, frames++, &number);
    block->bytes[FRAMES_AT] = (uint8_t)frames;
    block->bytes[FRAMES_AT + 1] = (uint8_t)(frames >> 8);
}
