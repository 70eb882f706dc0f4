using Drn.Lab.Common;
using Drn.Lab.Devices.Buses;
using Drn.Lab.Devices.Logic;

namespace Drn.Lab.Devices.Chips;

/// <summary>Where one chip is on the bus.</summary>
internal abstract class ChipPort(string chipName)
{
    public abstract void Write(BusBatch batch, params ReadOnlySpan<byte> bytes);

    /// <summary>Queues a request whose reply is wanted. On SPI the reply is as long as the request.</summary>
    public abstract ByteRange Ask(BusBatch batch, ReadOnlySpan<byte> bytes, int replyLength);

    public RigFaultException Fault(string symptom) =>
        new($"{chipName} {symptom}. Check its power, its select or address pins, and the data lines.");
}

internal sealed class SpiPort(string chipName, ChipSelect select, SpiSettings settings) : ChipPort(chipName)
{
    public override void Write(BusBatch batch, params ReadOnlySpan<byte> bytes) => batch.Spi(select.Route(batch), settings, bytes, wantReply: false);

    public override ByteRange Ask(BusBatch batch, ReadOnlySpan<byte> bytes, int replyLength) => batch.Spi(select.Route(batch), settings, bytes, wantReply: true);
}
