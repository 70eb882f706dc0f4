using Drn.Lab.Devices.Buses;
using Drn.Lab.Devices.Logic;

namespace Drn.Lab.Devices.Chips;

/// <summary>An ADC channel, and the multiplexer address in front of it if there is one.</summary>
internal sealed record AdcInput(Adc Chip, int Channel, AddressBits[] Multiplexer, int MultiplexerMicroseconds)
{
    public ByteRange QueueRead(BusBatch batch)
    {
        if (AddressBits.Drive(batch, Multiplexer))
        {
            batch.Delay(MultiplexerMicroseconds);
        }

        return Chip.QueueRead(batch, Channel);
    }
}
