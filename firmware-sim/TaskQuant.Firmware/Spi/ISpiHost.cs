using System.Device.Gpio;
using System.Device.Spi;

namespace TaskQuant.Firmware;

/// <summary>What the chip drivers stand on: a Raspberry Pi, or models of the chips.</summary>
internal interface ISpiHost
{
    SpiDevice OpenSpi(SpiConnectionSettings settings);

    /// <param name="chip">The N of /dev/gpiochipN; null for the one that has the header's pins.</param>
    GpioController OpenGpio(int? chip);

    /// <summary>Waits at least this long.</summary>
    void Wait(int microseconds);
}
