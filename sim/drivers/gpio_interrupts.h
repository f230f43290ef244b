/* What gpio.c tells of a pin, so that its interrupt can follow. */
#ifndef ESPSIM_GPIO_INTERRUPTS_H
#define ESPSIM_GPIO_INTERRUPTS_H

/* Call it once the direction or the pulls of a pin that exists have changed. */
void espsim_check_pin_interrupt(int gpio);

#endif
