namespace Drn.Lab.Devices.Buses;

internal enum OperationKind : byte
{
    /// <summary>Lowers the pin, exchanges the bytes, and raises the pin.</summary>
    Spi,

    /// <summary>Writes, then reads after a repeated start. The reply is 1 if acknowledged, else 0, then the bytes read.</summary>
    I2c,

    /// <summary>Makes the masked pins outputs, at the given levels.</summary>
    Pins,

    Delay,

    /// <summary>Inverts the masked pins for an exact time.</summary>
    Pulse,
}

internal readonly record struct SpiSettings(int Mode, int ClockHertz);

/// <summary>A run of bytes in a batch's request or reply buffer.</summary>
internal readonly record struct ByteRange(int Start, int Length);

internal readonly record struct BusOperation(OperationKind Kind)
{
    /// <summary>The select pin (SPI) or the 7-bit address (I²C).</summary>
    public int Target { get; init; }

    public int SpiMode { get; init; }

    public int ClockHertz { get; init; }

    public ByteRange Request { get; init; }

    /// <summary>For SPI, the last bytes that the chip sends back: as many as the caller has use for.</summary>
    public ByteRange Reply { get; init; }

    public uint PinMask { get; init; }

    public uint PinLevels { get; init; }

    public int Microseconds { get; init; }
}
