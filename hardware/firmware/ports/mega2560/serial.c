#include "serial.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>

#include "port.h"

/* Powers of two. One place in a ring stays empty. The outbound one takes a whole packet, so sending need not wait. */
#define INBOUND_SIZE (RECEIVE_BYTES + 1)
#define OUTBOUND_SIZE 512

/* At double speed a bit lasts 8 * DIVISOR clocks: 117,647 baud, as near as 16 MHz gets. */
#define BAUD 115200
#define DIVISOR ((F_CPU + 4 * BAUD) / (8 * BAUD))

static volatile uint8_t inbound[INBOUND_SIZE], outbound[OUTBOUND_SIZE];
static volatile uint16_t inbound_head, inbound_tail, outbound_head, outbound_tail;

void serial_open(void)
{
    UCSR0A = _BV(U2X0);
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UBRR0 = DIVISOR - 1;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
}

/* A byte that finds no room is dropped, and its packet then fails the CRC. */
ISR(USART0_RX_vect)
{
    uint16_t head = inbound_head, next = (head + 1) % INBOUND_SIZE;
    inbound[head] = UDR0;
    if (next != inbound_tail)
        inbound_head = next;
}

ISR(USART0_UDRE_vect)
{
    uint16_t tail = outbound_tail;
    if (tail == outbound_head) {
        UCSR0B &= (uint8_t)~_BV(UDRIE0);
        return;
    }
    UDR0 = outbound[tail];
    outbound_tail = (tail + 1) % OUTBOUND_SIZE;
}

bool port_receive(uint8_t *byte)
{
    bool waiting = false;
    ATOMIC_BLOCK(ATOMIC_FORCEON)
    {
        uint16_t tail = inbound_tail;
        waiting = tail != inbound_head;
        if (waiting) {
            *byte = inbound[tail];
            inbound_tail = (tail + 1) % INBOUND_SIZE;
        }
    }
    return waiting;
}

void port_send(uint8_t byte)
{
    uint16_t head = outbound_head, next = (head + 1) % OUTBOUND_SIZE;
    outbound[head] = byte;
    for (bool queued = false; !queued;) {
        ATOMIC_BLOCK(ATOMIC_FORCEON)
        {
            queued = next != outbound_tail;
            if (queued)
                outbound_head = next;
            UCSR0B |= _BV(UDRIE0);
        }
    }
}
