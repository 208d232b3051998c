#include "packet.h"

#define LONGEST_PIECE 254

#define CRC_BIT(crc) ((crc) >> 1 ^ ((crc) % 2 ? UINT32_C(0xEDB88320) : 0))
#define CRC_LOW(n) CRC_HIGH(CRC_HIGH(n))
#define CRC_HIGH(n) CRC_BIT(CRC_BIT(CRC_BIT(CRC_BIT((uint32_t)(n)))))
#define FOUR(entry, n) entry(n), entry(n + 1), entry(n + 2), entry(n + 3)
#define SIXTEEN(entry) FOUR(entry, 0), FOUR(entry, 4), FOUR(entry, 8), FOUR(entry, 12)

/* The CRC is linear, so a table for each half of a byte does the usual table's work in an eighth of the RAM. */
static uint32_t crc32(const uint8_t *bytes, uint16_t count)
{
    static const uint32_t low[] = {SIXTEEN(CRC_LOW)}, high[] = {SIXTEEN(CRC_HIGH)};
    uint32_t crc = UINT32_MAX;
    while (count-- > 0) {
        uint8_t index = (uint8_t)crc ^ *bytes++;
        crc = crc >> 8 ^ low[index % 16] ^ high[index / 16];
    }
    return ~crc;
}

static void keep(receiver_t *receiver, uint8_t byte)
{
    if (receiver->decoded < sizeof receiver->packet.bytes)
        receiver->packet.bytes[receiver->decoded++] = byte;
    else
        receiver->overflowed = true;
}

static arrival_t finish(receiver_t *receiver)
{
    packet_t *packet = &receiver->packet;
    bool whole = receiver->piece_left == 0 && !receiver->overflowed && receiver->decoded >= HEADER_BYTES + CRC_BYTES;
    packet->length = whole ? (uint16_t)(receiver->decoded - CRC_BYTES) : 0;
    receiver->decoded = receiver->piece_code = receiver->piece_left = 0;
    receiver->overflowed = false;
    if (whole && crc32(packet->bytes, packet->length) == read_u32(packet->bytes + packet->length))
        return PACKET_GOOD;
    return PACKET_DAMAGED;
}

arrival_t packet_receive(receiver_t *receiver, uint8_t byte)
{
    bool begun = receiver->piece_code != 0;
    if (byte == 0)
        return begun ? finish(receiver) : PACKET_UNFINISHED;

    if (receiver->piece_left > 0) {
        keep(receiver, byte);
        receiver->piece_left--;
    } else {
        /* Only now is it certain that the piece before was not the last, and so ended at a zero. */
        if (begun && receiver->piece_code <= LONGEST_PIECE)
            keep(receiver, 0);
        receiver->piece_code = byte;
        receiver->piece_left = (uint8_t)(byte - 1);
    }
    return PACKET_UNFINISHED;
}

void packet_begin(packet_t *packet, uint8_t type, uint16_t sequence)
{
    packet->length = 0;
    packet_put_u8(packet, type);
    packet_put_u16(packet, sequence);
}

void packet_put_u8(packet_t *packet, uint8_t value)
{
    packet->bytes[packet->length++] = value;
}

void packet_put_u16(packet_t *packet, uint16_t value)
{
    packet_put_u8(packet, (uint8_t)value);
    packet_put_u8(packet, (uint8_t)(value >> 8));
}

void packet_put_u32(packet_t *packet, uint32_t value)
{
    packet_put_u16(packet, (uint16_t)value);
    packet_put_u16(packet, (uint16_t)(value >> 16));
}

void packet_send(packet_t *packet)
{
    packet_put_u32(packet, crc32(packet->bytes, packet->length));
    port_send(0);
    for (uint16_t at = 0; at <= packet->length;) {
        uint8_t piece = 0;
        while (piece < LONGEST_PIECE && at + piece < packet->length && packet->bytes[at + piece] != 0)
            piece++;
        port_send((uint8_t)(piece + 1));
        for (uint8_t i = 0; i < piece; i++)
            port_send(packet->bytes[at++]);

        /* A short piece stands for the zero after it, or for the packet's end. */
        if (piece < LONGEST_PIECE)
            at++;
    }
    port_send(0);
}
