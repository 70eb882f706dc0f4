namespace Drn.Lab.Simulation.Memristors;

/// <summary>How a simulated board's memristors were manufactured.</summary>
internal sealed record CellOptions
{
    public ICellModel Model { get; init; } = new MetastableSwitch();

    public double StuckShare { get; init; }

    public double UnformedShare { get; init; }

    /// <summary>Of the range and the thresholds between cells, rms; null for the rig file's.</summary>
    public double? Spread { get; init; }
}
