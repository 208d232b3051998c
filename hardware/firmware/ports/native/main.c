/*
 * The core as an ordinary program, so that tests can run it under sanitizers. The test plays the host, the clock and
 * the chips, through standard input and output.
 *
 *   in    u32 the time, u16 count, and that many bytes from the host
 *   out   events, until nothing is left to do:
 *           'S' byte                 sent to the host
 *           'L' line high            a line is driven
 *           'D' microseconds         a delay
 *           'T' chip count bytes     a transfer; the ADC's is answered on standard input
 *           '.'                      idle
 */
#include <stdio.h>
#include <stdlib.h>

#include "firmware.h"
#include "packet.h"

static uint32_t now;
static uint8_t from_host[UINT16_MAX];
static uint16_t received, taken;

static void take(uint8_t *bytes, size_t count)
{
    if (fread(bytes, 1, count, stdin) != count)
        exit(EXIT_SUCCESS);
}

bool port_receive(uint8_t *byte)
{
    if (taken == received)
        return false;
    *byte = from_host[taken++];
    return true;
}

void port_send(uint8_t byte)
{
    printf("S%c", byte);
}

void port_transfer(chip_t chip, uint8_t *bytes, uint8_t count)
{
    printf("T%c%c", chip, count);
    fwrite(bytes, 1, count, stdout);
    if (chip == CHIP_ADC) {
        fflush(stdout);
        take(bytes, count);
    }
}

void port_drive(line_t line, bool high)
{
    printf("L%c%c", line, high);
}

void port_raise_phase_at(uint32_t moment)
{
    (void)moment;
    port_drive(LINE_PHASE, true);
}

void port_delay(uint8_t microseconds)
{
    printf("D%c", microseconds);
}

uint32_t port_microseconds(void)
{
    return now;
}

int main(void)
{
    for (;;) {
        uint8_t header[6];
        take(header, sizeof header);
        now = read_u32(header);
        received = read_u16(header + 4);
        taken = 0;
        take(from_host, received);
        while (firmware_step()) {
        }
        putchar('.');
        fflush(stdout);
    }
}
