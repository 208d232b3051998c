/* Packets on the line: fields, the CRC and COBS. */
#ifndef PACKET_H
#define PACKET_H

#include "port.h"

#define HEADER_BYTES 3
#define CRC_BYTES 4

/* The length counts the type, the sequence number and the body. */
typedef struct {
    uint16_t length;
    uint8_t bytes[HEADER_BYTES + BODY_BYTES + CRC_BYTES];
} packet_t;

typedef enum { PACKET_UNFINISHED, PACKET_GOOD, PACKET_DAMAGED } arrival_t;

/* Starts as all zeros. */
typedef struct {
    packet_t packet;
    uint16_t decoded;
    uint8_t piece_code, piece_left;
    bool overflowed;
} receiver_t;

/* Takes one byte from the line. A good packet stays in the receiver until the next call. */
arrival_t packet_receive(receiver_t *receiver, uint8_t byte);

void packet_begin(packet_t *packet, uint8_t type, uint16_t sequence);
void packet_put_u8(packet_t *packet, uint8_t value);
void packet_put_u16(packet_t *packet, uint16_t value);
void packet_put_u32(packet_t *packet, uint32_t value);
void packet_send(packet_t *packet);

static inline uint16_t read_u16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | (uint16_t)bytes[1] << 8);
}

static inline uint32_t read_u32(const uint8_t *bytes)
{
    return read_u16(bytes) | (uint32_t)read_u16(bytes + 2) << 16;
}

#endif
