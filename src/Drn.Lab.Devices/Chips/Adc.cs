using Drn.Lab.Devices.Buses;

namespace Drn.Lab.Devices.Chips;

internal abstract class Adc(AdcPart part, ChipPort port)
{
    public AdcPart Part => part;

    protected ChipPort Port => port;

    /// <returns>Where the reply will be, for <see cref="Decode"/>.</returns>
    public ByteRange QueueRead(BusBatch batch, int channel)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)channel, (uint)part.Channels, nameof(channel));
        return QueueConversion(batch, channel);
    }

    public abstract int Decode(ReadOnlySpan<byte> reply);

    protected abstract ByteRange QueueConversion(BusBatch batch, int channel);
}
