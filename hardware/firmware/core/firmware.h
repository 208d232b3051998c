/* The board's side of docs/protocol.md. */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include <stdbool.h>

/*
 * Takes one byte from the host, answering the request that it ends, or else does what is due in live mode. Returns
 * false if there was nothing to do: the port may then sleep, for a millisecond or so.
 */
bool firmware_step(void);

#endif
