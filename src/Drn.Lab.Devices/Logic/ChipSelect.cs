using Drn.Lab.Devices.Buses;

namespace Drn.Lab.Devices.Logic;

internal readonly record struct AddressBits(OutputLatch Latch, uint Mask, uint Levels)
{
    /// <returns>Whether any line had to change.</returns>
    public static bool Drive(BusBatch batch, AddressBits[] address)
    {
        int before = batch.Operations.Length;
        foreach (AddressBits bits in address)
        {
            bits.Latch.Drive(batch, bits.Mask, bits.Levels);
        }

        return batch.Operations.Length > before;
    }
}

/// <summary>
/// The way to one chip's CS: a controller pin, straight or through decoders. The address changes only
/// while that pin is high, so no chip is selected in passing.
/// </summary>
internal sealed class ChipSelect(int strobePin, params AddressBits[] address)
{
    /// <returns>The pin that now selects this chip when lowered.</returns>
    public int Route(BusBatch batch)
    {
        AddressBits.Drive(batch, address);
        return strobePin;
    }
}
