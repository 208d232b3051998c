/* USART0, which the Mega's USB bridge is on. It supplies port_receive() and port_send(). */
#ifndef SERIAL_H
#define SERIAL_H

void serial_open(void);

#endif
