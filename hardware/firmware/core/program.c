#include "program.h"

#include <string.h>

#include "board.h"

enum { REGION_WEIGHTS, REGION_OUTPUTS, REGION_TABLES };

bool program_resize(program_t *program, uint16_t inputs, uint16_t outputs, uint32_t table_entries)
{
    if (inputs == 0 || inputs > MOST_INPUTS || outputs == 0 || outputs > MOST_OUTPUTS ||
        (uint32_t)inputs * outputs > MOST_WEIGHTS || table_entries > MOST_TABLE_ENTRIES)
        return false;
    memset(program, 0, sizeof *program);
    program->inputs = inputs;
    program->outputs = outputs;
    program->table_entries = (uint16_t)table_entries;
    return true;
}

static uint16_t *within(uint16_t *words, uint32_t size, uint32_t offset, uint16_t count)
{
    return count > 0 && offset < size && count <= size - offset ? words + offset : NULL;
}

uint16_t *program_words(program_t *program, uint8_t region, uint32_t offset, uint16_t count)
{
    switch (region) {
    case REGION_WEIGHTS:
        return within(program->weights, (uint32_t)program->outputs * program->inputs, offset, count);
    case REGION_OUTPUTS:
        return within(program->settings.words, (uint32_t)program->outputs * OUTPUT_WORDS, offset, count);
    case REGION_TABLES:
        return within(program->tables, program->table_entries, offset, count);
    default:
        return NULL;
    }
}

static bool never_falls(const uint16_t *table, uint16_t entries)
{
    for (uint16_t i = 1; i < entries; i++) {
        if (table[i] < table[i - 1])
            return false;
    }
    return true;
}

bool program_is_valid(const program_t *program)
{
    for (uint16_t i = 0; i < program->outputs * program->inputs; i++) {
        if (program->weights[i] > LARGEST_WORD)
            return false;
    }

    uint16_t used = 0;
    for (uint16_t i = 0; i < program->outputs; i++) {
        const output_t *output = &program->settings.of[i];
        uint16_t entries = table_entries(output);
        if (output->last_code == 0 || output->last_code > LARGEST_WORD || output->zero > LARGEST_WORD ||
            entries > program->table_entries - used || !never_falls(program->tables + used, entries))
            return false;
        used += entries;
    }
    return used == program->table_entries;
}
