/* What the board says of itself. */
#ifndef HANDSHAKE_H
#define HANDSHAKE_H

#include "packet.h"

void handshake_write(packet_t *reply);

#endif
