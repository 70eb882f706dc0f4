using Drn.Lab.Devices.Buses;
using Drn.Lab.Devices.Chips;
using Drn.Lab.Devices.Logic;

namespace Drn.Lab.Tests.Devices;

/// <summary>Expected bytes in the driver tests are worked from the datasheets' frame layouts, never taken from the code.</summary>
public abstract class DriverTest
{
    internal BusBatch Batch { get; } = new();

    internal static ChipPort Spi { get; } = new SpiPort("chip7", new ChipSelect(10), new SpiSettings(0, 1_000_000));

    internal void AssertSent(params string[] transfers) => Assert.Equal(transfers, Batch.Drain());
}
